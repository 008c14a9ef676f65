package io.chirpwatch.radio.dsp;

import java.util.Objects;

/** The scalar odds and ends of the vector loops, kept apart so that they may be inlined. */
final class Lanes {
  private Lanes() {}

  static void check(float[] values, int from, int count) {
    Objects.checkFromIndexSize(from, count, values.length);
  }

  static void check(float[] first, float[] second, int from, int count) {
    Objects.checkFromIndexSize(from, count, Math.min(first.length, second.length));
  }

  /** Sums a spilled vector in a fixed order. Four divides its length. */
  static float sum(float[] lanes, int from, int count) {
    float total = 0;
    for (int i = from; i < from + count; i += 4) {
      total += (lanes[i] + lanes[i + 1]) + (lanes[i + 2] + lanes[i + 3]);
    }
    return total;
  }
}
