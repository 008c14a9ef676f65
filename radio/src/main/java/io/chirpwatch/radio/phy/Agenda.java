package io.chirpwatch.radio.phy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The tasks that wait for their samples, in the order in which those arrive. */
final class Agenda {
  private final long blockSamples;
  private final List<Waiting> waiting = new ArrayList<>();

  private record Waiting(Task task, Patch patch, long due) {}

  /** Makes an agenda for tuners that read whole blocks, of this size or of their own. */
  Agenda(long blockSamples) {
    this.blockSamples = blockSamples;
  }

  void add(Task task) {
    if (task instanceof Task.ReadBody body) {
      waiting.removeIf(each -> reads(each.task(), body.sync()));
    }
    Patch patch = task.patch();
    long due =
        patch.to() + Math.max(blockSamples, Tuner.blockSize(task.modulation().samplesPerChip()));
    int at = waiting.size();
    while (at > 0 && waiting.get(at - 1).due() > due) {
      at--;
    }
    waiting.add(at, new Waiting(task, patch, due));
  }

  /** Takes the next task whose samples lie before {@code now}. */
  Optional<Task> take(long now) {
    return waiting.isEmpty() || waiting.get(0).due() > now
        ? Optional.empty()
        : Optional.of(waiting.remove(0).task());
  }

  List<Patch> patches() {
    return waiting.stream().map(Waiting::patch).toList();
  }

  /** The frames whose headers have been read. */
  List<Footprint> footprints() {
    List<Footprint> footprints = new ArrayList<>();
    for (Waiting each : waiting) {
      if (each.task() instanceof Task.ReadBody body) {
        footprints.add(body.footprint());
      }
    }
    return footprints;
  }

  /** Whether this very frame is waiting for its body, with as much room for its preamble. */
  boolean isReading(Sync sync) {
    return waiting.stream()
        .anyMatch(each -> reads(each.task(), sync) && each.patch().from() <= sync.patch(0).from());
  }

  private static boolean reads(Task task, Sync sync) {
    return task instanceof Task.ReadBody body && body.sync().matches(sync);
  }
}
