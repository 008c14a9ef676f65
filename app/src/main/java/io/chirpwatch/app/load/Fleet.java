package io.chirpwatch.app.load;

import io.chirpwatch.app.sensor.Sensor;
import java.util.ArrayList;
import java.util.List;

/**
 * Sensors that each play a loop from a place of their own, and when they take each sample. They
 * start one after another within a block's time, so that their blocks come evenly.
 *
 * @param blocks how many each sends
 * @param speed the pace, where 1 is real time
 */
record Fleet(Loop loop, int sensors, long blocks, double speed) {
  static final int BLOCK_SAMPLES = Sensor.DEFAULT_BLOCK_SAMPLES;

  private static final String PREFIX = "sensor-";

  static Fleet running(Loop loop, int sensors, double seconds, double speed) {
    long blocks = (long) Math.ceil(seconds * speed * loop.tuning().rateHz() / BLOCK_SAMPLES);
    return new Fleet(loop, sensors, blocks, speed);
  }

  static String name(int sensor) {
    return PREFIX + sensor;
  }

  static int number(String name) {
    return Integer.parseInt(name.substring(PREFIX.length()));
  }

  double rateHz() {
    return loop.tuning().rateHz();
  }

  /** How many samples each sends. */
  long samples() {
    return blocks * BLOCK_SAMPLES;
  }

  /** Where in the loop a sensor's sample 0 is. */
  long offset(int sensor) {
    return (long) loop.length() * sensor / sensors;
  }

  /** When a sensor takes a sample, in seconds into the run. */
  double timeOf(int sensor, double sample) {
    return (sample + (double) BLOCK_SAMPLES * sensor / sensors) / rateHz() / speed;
  }

  /** The frames that a sensor plays whole, given those in one turn of the loop. */
  List<Heard> played(int sensor, List<Heard> oneTurn) {
    List<Heard> played = new ArrayList<>();
    for (long turn = -offset(sensor); turn < samples(); turn += loop.length()) {
      for (Heard frame : oneTurn) {
        Heard placed = frame.shifted(turn);
        if (placed.startSample() >= 0 && placed.endSample(rateHz()) <= samples()) {
          played.add(placed);
        }
      }
    }
    return played;
  }
}
