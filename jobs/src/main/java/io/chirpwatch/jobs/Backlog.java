package io.chirpwatch.jobs;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Tells a quiet sensor from one whose blocks are waiting in the broker, or cannot reach it.
 *
 * <p>It notes where the IQ topic ends, and waits for the job's checkpoints to pass that. It asks
 * the broker only while it is itself being asked, and never waits for an answer.
 */
final class Backlog {
  /** Looks at the IQ topic. */
  interface Source extends Serializable {
    /** Fails, or takes long, if the broker is away. */
    CompletableFuture<Offsets> look();

    default void close() {}
  }

  /** For each partition, where it ends, and how far the job's last checkpoint had read. */
  record Offsets(Map<Integer, Long> ends, Map<Integer, Long> checkpointed) {}

  /** How long the broker must have been answering: sensors need some time to find it again. */
  private static final long STEADY_MS = 10_000;

  /** A longer wait between two answers is an outage. */
  private static final long OUTAGE_MS = 8000;

  // Offsets that stand still for this long are at the end, but for what no reader sees.
  private static final long STILL_MS = 10_000;
  private static final int STILL_CHECKPOINTS = 5;

  /** Before this many, the group's offsets may be those of a run that had read further. */
  private static final int CHECKPOINTS_UNTIL_TRUSTED = 2;

  private static final long LOOK_EVERY_MS = 500;
  private static final long NEVER = Long.MIN_VALUE / 2;

  private final Source source;
  private @Nullable CompletableFuture<Offsets> look;
  private long lookedAtMs = NEVER;
  private long answeredAtMs = NEVER;
  private long steadySinceMs;
  private long readUpToMs = NEVER;
  private long checkpoints;

  // The ends that the job must pass, and when they were the ends.
  private @Nullable Map<Integer, Long> goal;
  private long goalAtMs;

  // The partitions that are short of the goal, at their offsets, and the ends when they got there.
  private Map<Integer, Long> behind = Map.of();
  private Map<Integer, Long> laterEnds = Map.of();

  // Those short of the later ends, and since when none of them has moved.
  private Map<Integer, Long> unread = Map.of();
  private long stillSinceMs;
  private long stillSinceCheckpoint;

  Backlog(Source source) {
    this.source = source;
  }

  void checkpointCompleted() {
    checkpoints++;
  }

  /** All that reached the broker before this time has been heard. Ask about once a second. */
  long readUpToMs(long nowMs) {
    collect(nowMs);
    if (look == null && nowMs - lookedAtMs >= LOOK_EVERY_MS) {
      lookedAtMs = nowMs;
      look = source.look();
      collect(nowMs);
    }
    return nowMs - answeredAtMs > OUTAGE_MS ? NEVER : readUpToMs;
  }

  private void collect(long nowMs) {
    if (look != null && look.isDone()) {
      if (!look.isCompletedExceptionally()) {
        weigh(look.join(), nowMs);
      }
      look = null;
    }
  }

  private void weigh(Offsets offsets, long nowMs) {
    if (nowMs - answeredAtMs > OUTAGE_MS) {
      steadySinceMs = nowMs;
      readUpToMs = NEVER;
      goal = null;
    }
    answeredAtMs = nowMs;
    if (nowMs - steadySinceMs < STEADY_MS || checkpoints < CHECKPOINTS_UNTIL_TRUSTED) {
      return;
    }
    if (goal == null) {
      goal = offsets.ends();
      goalAtMs = lookedAtMs;
      behind = Map.of();
      unread = Map.of();
    }
    Map<Integer, Long> nowBehind = shortOf(goal, offsets);
    if (!nowBehind.equals(behind)) {
      behind = nowBehind;
      laterEnds = offsets.ends();
    }
    // While the job is behind on other partitions, one that stands still may be waiting its turn.
    Map<Integer, Long> nowUnread = shortOf(laterEnds, offsets);
    if (!nowUnread.equals(unread)) {
      unread = nowUnread;
      stillSinceMs = nowMs;
      stillSinceCheckpoint = checkpoints;
    }
    if (behind.isEmpty()
        || (nowMs - stillSinceMs >= STILL_MS
            && checkpoints - stillSinceCheckpoint >= STILL_CHECKPOINTS)) {
      readUpToMs = goalAtMs;
      goal = null;
    }
  }

  /** The partitions that have not been read to these ends, with how far they have. */
  private static Map<Integer, Long> shortOf(Map<Integer, Long> ends, Offsets offsets) {
    Map<Integer, Long> partitions = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          long read = offsets.checkpointed().getOrDefault(partition, 0L);
          if (read < end) {
            partitions.put(partition, read);
          }
        });
    return partitions;
  }
}
