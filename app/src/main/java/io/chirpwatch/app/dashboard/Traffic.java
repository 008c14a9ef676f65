package io.chirpwatch.app.dashboard;

import java.util.ArrayList;
import java.util.List;

/** Counts frames over the last half hour. */
final class Traffic {
  private static final int MINUTES = 30;
  private static final int STEPS_A_MINUTE = 12;
  private static final long STEP_MS = 60_000 / STEPS_A_MINUTE;

  /** A ring, whose newest step is {@link #latest}. */
  private final int[] counts = new int[MINUTES * STEPS_A_MINUTE];

  private long latest;

  void count(long millis) {
    long step = millis / STEP_MS;
    for (long old = Math.max(latest, step - counts.length) + 1; old <= step; old++) {
      counts[index(old)] = 0;
    }
    latest = Math.max(latest, step);
    if (isHeld(step)) {
      counts[index(step)]++;
    }
  }

  /** The count in each minute, oldest first. */
  List<Integer> minutesUntil(long millis) {
    List<Integer> minutes = new ArrayList<>(MINUTES);
    long step = millis / STEP_MS - counts.length + 1;
    while (minutes.size() < MINUTES) {
      int sum = 0;
      for (int i = 0; i < STEPS_A_MINUTE; i++, step++) {
        sum += isHeld(step) ? counts[index(step)] : 0;
      }
      minutes.add(sum);
    }
    return minutes;
  }

  private boolean isHeld(long step) {
    return step <= latest && step > latest - counts.length;
  }

  private int index(long step) {
    return Math.floorMod(step, counts.length);
  }
}
