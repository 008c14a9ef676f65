package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Saved.Counter;
import io.chirpwatch.jobs.Saved.Mark;
import io.chirpwatch.schemas.IqBlock;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Tells a sample counter that was reset, or has wrapped, from blocks that are repeated.
 *
 * <p>A stream leaves a checksum of a few samples each time its index doubles. A repeat matches
 * those. A block that does not may only have a wrong index, so it waits for the next to follow it.
 * Then the stream is renumbered to go on where it was. To hear it at its own indices would lay two
 * stretches of air on one hour, and blame transmitters for both.
 */
final class Counters {
  /** Receives the blocks, renumbered. */
  interface Output {
    void block(IqBlock block);

    void reject(IqBlock block, String reason);

    /** Reports all that this block's stream has sent, and gives the index at which it goes on. */
    long reopen(IqBlock block);
  }

  private static final int MAX_STREAMS = 4;
  private static final int MARK_BYTES = 256;

  /** The latest stream's is last. */
  private final List<Counter> counters = new ArrayList<>();

  private @Nullable IqBlock suspect;

  Counters() {}

  Counters(@Nullable List<Counter> saved, @Nullable IqBlock suspect) {
    if (saved != null) {
      counters.addAll(saved);
    }
    this.suspect = suspect;
  }

  List<Counter> save() {
    return new ArrayList<>(counters);
  }

  /** The block that waits to be followed. */
  @Nullable IqBlock suspect() {
    return suspect;
  }

  void dropSuspect() {
    suspect = null;
  }

  long heldBytes() {
    return suspect == null ? 0 : suspect.getSamples().remaining();
  }

  /**
   * Takes a block as its sensor numbered it.
   *
   * @param reached how far its stream has come, renumbered; null if the stream is new
   */
  void accept(IqBlock block, @Nullable IqBlock reached, Output out) {
    Counter counter = takeCounterOf(block);
    IqBlock before = suspect;
    suspect = null;
    long heardTo = reached == null ? 0 : reached.getFirstSample() - counter.offset();
    if (block.getFirstSample() >= heardTo) {
      counter = pass(counter, block, out);
    } else if (before != null && follows(block, before)) {
      counter = pass(pass(restart(counter, before, out), before, out), block, out);
    } else if (counter.marks().stream()
        .noneMatch(mark -> mark.sample() < heardTo && contradicts(block, mark))) {
      counter = pass(counter, block, out);
    } else {
      out.reject(
          block,
          "other samples have come at its index, as when a sensor counts afresh without a new"
              + " stream; if it goes on from there, it is timed as if it had never stopped");
      if (reached != null && reached.getEndOfStream()) {
        counter = pass(restart(counter, block, out), block, out);
      } else {
        suspect = block;
      }
    }
    counters.add(counter);
    if (counters.size() > MAX_STREAMS) {
      counters.remove(0);
    }
  }

  private Counter takeCounterOf(IqBlock block) {
    for (int i = counters.size() - 1; i >= 0; i--) {
      if (Blocks.sameStream(counters.get(i).stream(), block)) {
        return counters.remove(i);
      }
    }
    return new Counter(Blocks.empty(block, 0), 0, List.of());
  }

  private static boolean follows(IqBlock block, IqBlock before) {
    return Blocks.sameStream(block, before) && block.getFirstSample() == Blocks.end(before);
  }

  private static Counter restart(Counter counter, IqBlock first, Output out) {
    return new Counter(counter.stream(), out.reopen(first) - first.getFirstSample(), List.of());
  }

  /** Hands the block on, and gives the counter with the block's mark, if one is due. */
  private static Counter pass(Counter counter, IqBlock block, Output out) {
    if (counter.offset() == 0) {
      out.block(block);
    } else {
      IqBlock moved =
          Blocks.with(block, block.getFirstSample() + counter.offset(), block.getSamples());
      moved.setEndOfStream(block.getEndOfStream());
      Admission.problemWith(moved)
          .ifPresentOrElse(problem -> out.reject(block, problem), () -> out.block(moved));
    }
    long first = block.getFirstSample();
    int bytes = Math.min(MARK_BYTES, block.getSamples().remaining());
    if (bytes == 0
        || counter.marks().stream()
            .anyMatch(mark -> Long.highestOneBit(mark.sample()) == Long.highestOneBit(first))) {
      return counter;
    }
    List<Mark> marks = new ArrayList<>(counter.marks());
    marks.add(new Mark(first, bytes, checksum(block.getSamples(), 0, bytes)));
    return new Counter(counter.stream(), counter.offset(), marks);
  }

  private static boolean contradicts(IqBlock block, Mark mark) {
    long at = (mark.sample() - block.getFirstSample()) * Blocks.format(block).bytesPerSample();
    return at >= 0
        && at + mark.bytes() <= block.getSamples().remaining()
        && checksum(block.getSamples(), (int) at, mark.bytes()) != mark.crc32();
  }

  private static long checksum(ByteBuffer samples, int at, int bytes) {
    CRC32 crc = new CRC32();
    crc.update(samples.slice(samples.position() + at, bytes));
    return crc.getValue();
  }
}
