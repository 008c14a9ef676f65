package io.chirpwatch.radio.compliance;

/** Power ratios to and from decibels. */
final class Decibels {
  private static final double PER_NEPER = 10 / Math.log(10);

  /** What no power at all reads as, so that every level is finite. */
  private static final double LEAST_RATIO = 1e-20;

  private Decibels() {}

  static double of(double ratio) {
    return PER_NEPER * Math.log(Math.max(ratio, LEAST_RATIO));
  }

  static double toRatio(double decibels) {
    return Math.exp(decibels / PER_NEPER);
  }
}
