package io.chirpwatch.jobs;

import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.schemas.IqBlock;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;

/** Arithmetic on blocks that {@link Admission} has let in. */
final class Blocks {
  /** About what a held block takes on the heap besides its samples, so that tiny ones count. */
  static final int OVERHEAD_BYTES = 512;

  private Blocks() {}

  static SampleFormat format(IqBlock block) {
    return SampleFormat.parse(block.getFormat());
  }

  /** One past the block's last sample. */
  static long end(IqBlock block) {
    return block.getFirstSample() + block.getSamples().remaining() / format(block).bytesPerSample();
  }

  /** How long the block lasts. */
  static double seconds(IqBlock block) {
    return (end(block) - block.getFirstSample()) / block.getRateHz();
  }

  /** When a sample of the block's stream was taken, to the microsecond. */
  static Instant timeOf(IqBlock block, long sample) {
    long micros = Math.round(sample * 1e6 / block.getRateHz());
    return block
        .getOriginTime()
        .plusSeconds(micros / 1_000_000)
        .plusNanos(micros % 1_000_000 * 1000);
  }

  /** Whether two blocks lie on one sample clock, at one tuning. */
  static boolean sameStream(IqBlock a, IqBlock b) {
    return a.getStream().equals(b.getStream())
        && a.getOriginTime().equals(b.getOriginTime())
        && a.getRateHz() == b.getRateHz()
        && Objects.equals(a.getCenterHz(), b.getCenterHz())
        && format(a) == format(b);
  }

  /** Other samples of the same stream, without an end mark. */
  static IqBlock with(IqBlock stream, long firstSample, ByteBuffer samples) {
    return new IqBlock(
        stream.getSensor(),
        stream.getStream(),
        firstSample,
        stream.getOriginTime(),
        stream.getRateHz(),
        stream.getCenterHz(),
        stream.getFormat(),
        samples,
        false,
        stream.getFullScaleDbm(),
        stream.getPosition());
  }

  /** A block with no samples, which describes the stream and marks a place in it. */
  static IqBlock empty(IqBlock stream, long firstSample) {
    return with(stream, firstSample, ByteBuffer.allocate(0));
  }

  /**
   * The block from one of its samples on. A small rest is copied, so that it pins no large array.
   */
  static IqBlock from(IqBlock block, long sample) {
    int skipped = Math.toIntExact(sample - block.getFirstSample()) * format(block).bytesPerSample();
    ByteBuffer all = block.getSamples();
    ByteBuffer rest = all.slice(all.position() + skipped, all.remaining() - skipped);
    return with(
        block,
        sample,
        skipped > rest.remaining() ? ByteBuffer.allocate(rest.remaining()).put(rest).flip() : rest);
  }
}
