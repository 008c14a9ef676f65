package io.chirpwatch.radio.capture;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads times that are written year first, which leaves no doubt about day and month. */
final class IsoTime {
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4})[-/.]?(\\d\\d)[-/.]?(\\d\\d)[T _](\\d\\d):?(\\d\\d)"
              + "(?::?(\\d\\d)(?:[.,](\\d+))?)? ?([+-]\\d\\d(?::?\\d\\d)?)? ?(?:Z|UTC|GMT)?");

  private IsoTime() {}

  /** The time, in UTC unless it has an offset; null if the text is no such time. */
  static @Nullable Instant parse(String text) {
    Matcher time = TIME.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!time.matches()) {
      return null;
    }
    String fraction = time.group(7) == null ? "" : time.group(7);
    try {
      return LocalDateTime.of(
              Integer.parseInt(time.group(1)),
              Integer.parseInt(time.group(2)),
              Integer.parseInt(time.group(3)),
              Integer.parseInt(time.group(4)),
              Integer.parseInt(time.group(5)),
              time.group(6) == null ? 0 : Integer.parseInt(time.group(6)),
              Integer.parseInt((fraction + "000000000").substring(0, 9)))
          .toInstant(time.group(8) == null ? ZoneOffset.UTC : ZoneOffset.of(time.group(8)));
    } catch (DateTimeException outOfRange) {
      return null;
    }
  }
}
