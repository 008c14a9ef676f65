package io.chirpwatch.jobs;

/** A sensor's monitor, and what its operator knows of it besides. None of that is saved. */
final class Watched {
  final String key;
  final SensorMonitor monitor;

  // What the roster last counted.
  long heldBytes;
  long workingBytes;

  /** Whether Flink's state is behind the monitor. */
  boolean changed;

  /** When its timer is due; 0 until the timer of a restored sensor has fired. */
  long tickAtMs;

  /** When its last block came, or it was restored. */
  long heardAtMs;

  /** Ticks since then. Negative after a long block, whose successor will take as long. */
  int quietTicks;

  /** In how many different ticks a newcomer has sent something. */
  int busyTicks;

  /** When it had been quiet for long enough to be silent, if the job proves to be up to date. */
  long overdueAtMs;

  Watched(String key, SensorMonitor monitor) {
    this.key = key;
    this.monitor = monitor;
  }
}
