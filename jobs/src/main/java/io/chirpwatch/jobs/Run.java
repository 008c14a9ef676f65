package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.IqBlock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken run of a sensor's samples. Awake, it has a {@link Listener}, which takes megabytes.
 * Asleep, it has only the blocks from which one is built, as a checkpoint has. The results are the
 * same.
 */
final class Run {
  /** No LoRa frame is as short. */
  private static final double SHORTEST_S = 1e-3;

  // Building a listener and finishing it is as much work as hearing this long, and this many more.
  private static final double START_S = 0.1;
  private static final int START_SAMPLES = 16_384;

  private final Span span;
  private final Overloads overloads;
  private Setup setup;
  private @Nullable Listener listener;

  /** The latest block, less its samples, where they end. */
  private IqBlock position;

  // While asleep: what the listener left, and the blocks that it held or that have come since.
  private Saved.Run left;
  private long waitingBytes;

  /** Starts a run, asleep, at this block, which must then be given to {@link #add}. */
  Run(Setup setup, Span span, Overloads overloads, IqBlock first) {
    this(
        setup,
        span,
        overloads,
        new Saved.Run(
            Blocks.empty(first, first.getFirstSample()),
            List.of(),
            Long.MIN_VALUE,
            span.from() > first.getFirstSample() ? span.from() : Long.MIN_VALUE,
            List.of(),
            List.of()));
  }

  Run(Setup setup, Span span, Overloads overloads, Saved.Run saved) {
    this.setup = setup;
    this.span = span;
    this.overloads = overloads;
    left = with(saved, saved.stream(), List.of());
    position = saved.stream();
    saved.blocks().forEach(this::keep);
  }

  /** A snapshot that later calls leave alone. */
  Saved.Run save() {
    return listener == null ? with(left, position, left.blocks()) : listener.save();
  }

  /** An empty block where the samples end. */
  IqBlock position() {
    return position;
  }

  /** Takes the samples that follow the last ones. Asleep, it only keeps them. */
  void add(IqBlock block, Results out) {
    if (listener == null) {
      keep(block);
    } else {
      position = Blocks.empty(block, Blocks.end(block));
      listener.accept(block, out);
    }
  }

  /** Whether it sleeps on too few samples to be worth a listener. */
  boolean isTooShort() {
    return listener == null && keptSamples() < SHORTEST_S * position.getRateHz();
  }

  boolean isAwake() {
    return listener != null;
  }

  /** Whether a live run has never had a listener. */
  boolean isUnheard() {
    return listener == null && left.windowCursor() == Long.MIN_VALUE;
  }

  /** The work of waking, beyond that of hearing each sample once, in samples. */
  double wakingSamples() {
    return START_S * position.getRateHz() + START_SAMPLES + (isUnheard() ? 0 : keptSamples());
  }

  /** Its listener, which has reported what the samples so far allow. */
  Listener wake(Results out) {
    if (listener == null) {
      listener = new Listener(setup, span, overloads, save());
      left.blocks().clear();
      waitingBytes = 0;
      listener.advance(out);
    }
    return listener;
  }

  void sleep() {
    if (listener != null) {
      Saved.Run saved = listener.save();
      listener = null;
      left = with(saved, saved.stream(), List.of());
      saved.blocks().forEach(this::keep);
    }
  }

  void follow(Setup next) {
    setup = next;
    if (listener != null) {
      listener.follow(next);
    }
  }

  boolean hasReportedAllBefore(long sample) {
    return listener != null && listener.hasReportedAllBefore(sample);
  }

  int heldBlocks() {
    return listener == null ? left.blocks().size() : listener.heldBlocks();
  }

  /** The memory that its blocks take. */
  long heldBytes() {
    return (listener == null ? waitingBytes : listener.heldBytes())
        + (long) heldBlocks() * Blocks.OVERHEAD_BYTES;
  }

  /** The memory that sleep would free. */
  long workingBytes() {
    return listener == null ? 0 : listener.workingBytes();
  }

  private long keptSamples() {
    return position.getFirstSample() - left.stream().getFirstSample();
  }

  private void keep(IqBlock block) {
    left.blocks().add(block);
    waitingBytes += block.getSamples().remaining();
    position = Blocks.empty(block, Blocks.end(block));
  }

  /**
   * The same cursors, with this description of the stream and a list of its own of these blocks.
   */
  private static Saved.Run with(Saved.Run run, IqBlock stream, List<IqBlock> blocks) {
    return new Saved.Run(
        Blocks.empty(stream, run.stream().getFirstSample()),
        new ArrayList<>(blocks),
        run.reportedBefore(),
        run.windowCursor(),
        new ArrayList<>(run.sightings()),
        new ArrayList<>(run.channels()));
  }
}
