package io.chirpwatch.radio.phy;

import java.util.Arrays;

/** Small sums that several stages need. */
final class Statistics {
  private Statistics() {}

  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  static double square(double value) {
    return value * value;
  }
}
