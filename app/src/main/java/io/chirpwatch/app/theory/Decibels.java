package io.chirpwatch.app.theory;

/** Power ratios in decibels. */
final class Decibels {
  private Decibels() {}

  static double of(double ratio) {
    return 10 * Math.log10(ratio);
  }
}
