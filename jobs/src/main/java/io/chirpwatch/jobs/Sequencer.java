package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.IqBlock;
import java.util.ArrayList;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Puts one stream's blocks in order, so that each sample comes out once.
 *
 * <p>Repeats are dropped and overlaps trimmed. A block that comes early waits for those before it,
 * until a second of later samples has come too; then what is missing is a gap. A stream that is
 * first seen past sample 0 waits likewise, but its missing beginning is no gap: the sensor may
 * simply be older than the job, or than the topic's retention.
 *
 * <p>One block with a wrong index must not take the stream with it. So a far jump that little has
 * followed is taken back if the stream goes on where it was.
 */
final class Sequencer {
  /** Receives the stream, in order. */
  interface Output {
    /** Samples that follow the last ones, unless a gap came between. */
    void samples(IqBlock block);

    /** These samples are lost. */
    void gap(IqBlock stream, Span missing);

    /** A block with samples that can no longer be used. */
    void late(IqBlock block);

    /** A block that lies past the end mark. */
    default void pastEnd(IqBlock block) {
      late(block);
    }

    /** The last jump, to this place, was a mistake. The next samples lie before it. */
    default void misled(IqBlock place) {}
  }

  private static final double PATIENCE_S = 1;
  private static final double FAR_S = 10;
  private static final long MAX_EARLY_BYTES = 64 << 20;
  private static final int MAX_EARLY_BLOCKS = 16_384;
  private static final long OPEN = Long.MAX_VALUE;
  private static final Span NOTHING = new Span(0, 0);

  private final IqBlock stream;
  private final TreeMap<Long, IqBlock> early = new TreeMap<>();
  private long earlyBytes;
  private long next;
  private long end = OPEN;
  private Span skipped = NOTHING;

  /** Starts on this block's stream, expecting sample {@code next}. */
  Sequencer(IqBlock block, long next) {
    this.stream = Blocks.empty(block, 0);
    this.next = next;
  }

  Sequencer(Saved.Order saved) {
    this(saved.stream(), saved.next());
    end = saved.end();
    skipped = saved.skipped();
    saved.early().forEach(this::hold);
  }

  Saved.Order save() {
    return new Saved.Order(stream, next, end, skipped, new ArrayList<>(early.values()));
  }

  /** An empty block at the next sample, with the end mark if the stream has reached it. */
  IqBlock position() {
    IqBlock position = Blocks.empty(stream, next);
    position.setEndOfStream(hasEnded());
    return position;
  }

  /** The memory that the waiting blocks take. */
  long heldBytes() {
    return earlyBytes + (long) early.size() * Blocks.OVERHEAD_BYTES;
  }

  IqBlock stream() {
    return stream;
  }

  /** Whether the end mark has come, with or without all the blocks before it. */
  boolean hasEndMark() {
    return end != OPEN;
  }

  /** Whether everything up to the end mark has come out. */
  boolean hasEnded() {
    return next >= end;
  }

  void accept(IqBlock block, Output out) {
    if (block.getEndOfStream()) {
      end = Blocks.end(block);
    }
    if (block.getSamples().hasRemaining()) {
      if (block.getFirstSample() < skipped.to() && Blocks.end(block) > skipped.from()) {
        if (isJumpInDoubt(block)) {
          out.misled(Blocks.empty(stream, skipped.to()));
          next = skipped.from();
          skipped = NOTHING;
        } else {
          out.late(block);
        }
      }
      hold(block);
    }
    release(out);
    while (hasWaitedEnough()) {
      skipTo(early.firstKey(), out);
    }
  }

  /** Gives up on whatever is missing, and lets every waiting block out. */
  void flush(Output out) {
    while (!early.isEmpty() && early.lastKey() >= end) {
      out.pastEnd(take(early.lastKey()));
    }
    for (boolean first = true; !early.isEmpty(); first = false) {
      // Several strays in a row are one jump.
      long from = !first && isJumpInDoubt(early.firstEntry().getValue()) ? skipped.from() : next;
      skipTo(early.firstKey(), out);
      skipped = new Span(from, skipped.to());
    }
    if (hasEndMark() && next < end) {
      skipTo(end, out);
    }
  }

  private void hold(IqBlock block) {
    IqBlock rival = early.get(block.getFirstSample());
    int more =
        block.getSamples().remaining() - (rival == null ? 0 : rival.getSamples().remaining());
    if (more > 0) {
      early.put(block.getFirstSample(), block);
      earlyBytes += more;
    }
  }

  private IqBlock take(long firstSample) {
    IqBlock block = Objects.requireNonNull(early.remove(firstSample));
    earlyBytes -= block.getSamples().remaining();
    return block;
  }

  private void release(Output out) {
    while (!early.isEmpty() && early.firstKey() <= next) {
      IqBlock block = take(early.firstKey());
      long blockEnd = Blocks.end(block);
      if (blockEnd > next) {
        IqBlock fresh = Blocks.from(block, next);
        next = blockEnd;
        out.samples(fresh);
      }
    }
  }

  /**
   * Goes by how many samples wait, not by how far they reach, which one wrong index would spoil.
   */
  private boolean hasWaitedEnough() {
    if (early.isEmpty()) {
      return false;
    }
    long bytes = earlyBytes - early.lastEntry().getValue().getSamples().remaining();
    return bytes >= PATIENCE_S * stream.getRateHz() * Blocks.format(stream).bytesPerSample()
        || earlyBytes > MAX_EARLY_BYTES
        || early.size() > MAX_EARLY_BLOCKS;
  }

  /** Whether the last jump was far, and no more than a second, or a block like this, followed. */
  private boolean isJumpInDoubt(IqBlock like) {
    double rateHz = stream.getRateHz();
    return skipped.to() - skipped.from() > FAR_S * rateHz
        && (next - skipped.to()) / rateHz <= Math.max(PATIENCE_S, Blocks.seconds(like));
  }

  private void skipTo(long sample, Output out) {
    skipped = new Span(next, sample);
    if (next > 0) {
      out.gap(stream, skipped);
    }
    next = sample;
    release(out);
  }
}
