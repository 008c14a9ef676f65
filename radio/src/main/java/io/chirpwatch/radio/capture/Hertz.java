package io.chirpwatch.radio.capture;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Frequencies and sample rates as people write them. */
public final class Hertz {
  private static final Pattern VALUE =
      Pattern.compile(
          "([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[+-]?\\d{1,2})?) ?([kmg]?)(?:hz|sps|s/s)?",
          Pattern.CASE_INSENSITIVE);

  private Hertz() {}

  /**
   * Reads {@code 868.1M}, {@code 500k}, {@code 2e6} or plain hertz, with or without the unit.
   *
   * @throws IllegalArgumentException if the text is none of these
   */
  public static double parse(String text) {
    Matcher value = VALUE.matcher(text.strip());
    if (!value.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a frequency; write it as 868.1M, 500k, 2e6 or plain Hz");
    }
    // Decimal arithmetic, so that 868.1M is exactly 868100000.
    return new BigDecimal(value.group(1)).scaleByPowerOfTen(exponent(value.group(2))).doubleValue();
  }

  private static int exponent(String prefix) {
    return switch (prefix) {
      case "k", "K" -> 3;
      case "m", "M" -> 6;
      case "g", "G" -> 9;
      default -> 0;
    };
  }

  /** Writes a finite value for people, such as {@code 868.1 MHz}. */
  public static String format(double hertz) {
    int exponent = Math.abs(hertz) >= 1e6 ? 6 : Math.abs(hertz) >= 1e3 ? 3 : 0;
    BigDecimal value = new BigDecimal(hertz, new MathContext(10)).scaleByPowerOfTen(-exponent);
    return value.stripTrailingZeros().toPlainString()
        + (exponent == 6 ? " MHz" : exponent == 3 ? " kHz" : " Hz");
  }
}
