package io.chirpwatch.app.plot;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A linear axis. What lies outside its range is cut off.
 *
 * @param label the quantity and its unit
 * @param step the distance between ticks, which fall on its multiples
 */
public record Axis(String label, double from, double to, double step) {
  private static final int MOST_STEPS = 10;

  /** Checks that the range is finite and not empty. */
  public Axis {
    if (!(from < to && step > 0 && (to - from) / step <= 100)) {
      throw new IllegalArgumentException(
          "no axis runs from " + from + " to " + to + " in steps of " + step);
    }
  }

  /** An axis with ticks at round numbers. */
  public Axis(String label, double from, double to) {
    this(label, from, to, roundStep(to - from));
  }

  /** How far along the axis a value lies: 0 to 1 within the range. */
  double fraction(double value) {
    return (value - from) / (to - from);
  }

  List<BigDecimal> ticks() {
    return LongStream.rangeClosed(
            (long) Math.ceil(from / step - 1e-9), (long) Math.floor(to / step + 1e-9))
        .mapToObj(n -> BigDecimal.valueOf(step).stripTrailingZeros().multiply(new BigDecimal(n)))
        .toList();
  }

  /** 1, 2 or 5 times a power of ten. */
  private static double roundStep(double range) {
    if (!(range > 0 && Double.isFinite(range))) {
      return Double.NaN;
    }
    double least = range / MOST_STEPS * (1 - 1e-9);
    int exponent = (int) Math.floor(Math.log10(least));
    double lead = least / Math.pow(10, exponent);
    return BigDecimal.valueOf(lead <= 2 ? 2 : lead <= 5 ? 5 : 10, -exponent).doubleValue();
  }
}
