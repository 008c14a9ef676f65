package io.chirpwatch.radio.compliance;

import java.math.BigDecimal;
import java.util.Locale;

/** Numbers as operators read them, whatever the machine's locale. */
final class Text {
  private Text() {}

  /** With no exponent and no trailing zeros. */
  static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  static String tenths(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }

  /** To the nearest 100 Hz. */
  static String megahertz(double hz) {
    return plain(Math.rint(hz / 100) / 1e4) + " MHz";
  }

  /** To the nearest 100 Hz. */
  static String kilohertz(double hz) {
    return plain(Math.rint(hz / 100) / 10) + " kHz";
  }

  /** Such as "868-868.6 MHz". */
  static String range(double fromHz, double toHz) {
    return megahertz(fromHz).replace(" MHz", "-") + megahertz(toHz);
  }

  static String percent(double fraction) {
    return plain(Math.rint(fraction * 1e4) / 100) + "%";
  }

  /** Such as "330 kHz above the carrier". */
  static String offset(double hz) {
    return kilohertz(Math.abs(hz)) + (hz < 0 ? " below" : " above") + " the carrier";
  }
}
