package io.chirpwatch.jobs;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.radio.capture.Segment;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Position;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A capture as a sensor would publish it, without the end marks: a new stream at each retune, and
 * indices skipped at each gap. Where a stream ends in a gap, an empty block marks the gap's end.
 */
public final class CaptureBlocks {
  private final Capture capture;
  private final CaptureReader reader;
  private final List<Segment> segments;
  private final int endSegment;
  private int segment;
  private long next;
  private IqBlock stream;

  /** Gives the whole capture. The reader stays the caller's. */
  public CaptureBlocks(Capture capture, CaptureReader reader) {
    this(capture, reader, 0, capture.segments().size(), Long.MIN_VALUE);
  }

  /** Gives a range of its segments, from the first of their samples at or after {@code from}. */
  CaptureBlocks(
      Capture capture, CaptureReader reader, int firstSegment, int endSegment, long from) {
    this.capture = capture;
    this.reader = reader;
    this.segments = capture.segments();
    this.endSegment = endSegment;
    segment = firstSegment;
    while (segment + 1 < endSegment && segments.get(segment).endSample() <= from) {
      segment++;
    }
    next = Math.max(from, segments.get(segment).firstSample());
    stream = describe(capture, segments.get(segment));
  }

  /** The next block, of at most {@code count} samples, or null at the end. */
  public @Nullable IqBlock next(int count) throws IOException {
    return next(count, Long.MAX_VALUE);
  }

  /** The same, but no block crosses a multiple of {@code count} or of {@code period}. */
  @Nullable IqBlock next(int count, long period) throws IOException {
    Segment current = segments.get(segment);
    if (next >= current.endSample()) {
      Segment following = segment + 1 < segments.size() ? segments.get(segment + 1) : null;
      if (following != null
          && following.firstSample() > next
          && !following.tuning().equals(current.tuning())) {
        next = following.firstSample();
        return position();
      } else if (following == null || segment + 1 == endSegment) {
        return null;
      }
      segment++;
      current = following;
      next = current.firstSample();
      stream = describe(capture, current);
    }
    long room = Math.min(count - next % count, period - next % period);
    int wanted = (int) Math.min(room, current.endSample() - next);
    byte[] samples = reader.read(current.before() + next - current.firstSample(), wanted);
    IqBlock block = Blocks.with(stream, next, ByteBuffer.wrap(samples));
    next = Blocks.end(block);
    return samples.length == 0 ? null : block;
  }

  /** An empty block where the last one ended. */
  IqBlock position() {
    return Blocks.empty(stream, next);
  }

  /** An empty block at a segment's start, to the precision that Kafka's records keep. */
  static IqBlock describe(Capture capture, Segment segment) {
    Segment.Tuning tuning = segment.tuning();
    var place = segment.position();
    return IqBlock.newBuilder()
        .setSensor(capture.name())
        .setStream(tuning.stream() == 0 ? capture.name() : "part " + (tuning.stream() + 1))
        .setFirstSample(segment.firstSample())
        .setOriginTime(tuning.origin().truncatedTo(ChronoUnit.MICROS))
        .setRateHz(capture.rateHz())
        .setCenterHz(tuning.centerHz())
        .setFormat(capture.format().label())
        .setSamples(ByteBuffer.allocate(0))
        .setFullScaleDbm(tuning.fullScaleDbm())
        .setPosition(
            place == null
                ? null
                : new Position(place.latitudeDeg(), place.longitudeDeg(), place.altitudeM()))
        .build();
  }
}
