package io.chirpwatch.radio.capture;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a date and time in any spelling that leaves no doubt about day, month and zone. */
public final class TimeText {
  private static final int MAX_LENGTH = 100;
  private static final String MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC ";
  private static final String MONTH = "(?<mo>" + MONTHS.strip().replace(' ', '|') + ")[A-Z]*\\.?";
  private static final String DAY = "(?<d>\\d\\d?)(?:ST|ND|RD|TH)?";
  private static final String YEAR = "(?<y>\\d{4})";
  private static final String WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*\\.?,? )?";
  private static final String CLOCK =
      "(?<h>\\d\\d?)[:.-]?(?<mi>\\d\\d)(?:[:.-]?(?<s>\\d\\d)(?:[.,](?<f>\\d+))?)?(?: ?(?<m>[AP])\\.?M\\.?)?"
          + " ?(?:UTC|GMT)?(?<z>[+-]\\d\\d?(?::?\\d\\d)?)? ?(?:Z|UTC|GMT)?";
  private static final String THEN_CLOCK = "(?:(?:[T_-]|,? (?:AT )?)" + CLOCK + ")?";

  private static final Pattern SLASHED =
      Pattern.compile("(?<d>\\d\\d?)[/-](?<mo>\\d\\d?)[/-]" + YEAR + THEN_CLOCK);

  private static final List<Pattern> FORMS =
      List.of(
          Pattern.compile(YEAR + "(?<mo>\\d\\d)(?<d>\\d\\d)" + THEN_CLOCK),
          Pattern.compile(YEAR + "[-/.:](?<mo>\\d\\d?)[-/.:](?<d>\\d\\d?)" + THEN_CLOCK),
          // Those who write dots put the day first.
          Pattern.compile("(?<d>\\d\\d?)\\. ?(?<mo>\\d\\d?)\\. ?" + YEAR + THEN_CLOCK),
          Pattern.compile(WEEKDAY + DAY + "[ -]" + MONTH + ",?[ -]" + YEAR + THEN_CLOCK),
          Pattern.compile(WEEKDAY + MONTH + " " + DAY + ",? " + YEAR + THEN_CLOCK),
          Pattern.compile(WEEKDAY + MONTH + " " + DAY + " " + CLOCK + " " + YEAR),
          SLASHED);

  private TimeText() {}

  /** The time, in UTC unless it has an offset; null if the text is no such time. */
  public static @Nullable Instant parse(String text) {
    if (text.length() > MAX_LENGTH) {
      return null;
    }
    String plain = text.replaceAll("[\\s\\h]+", " ").strip().toUpperCase(Locale.ROOT);
    // Unix time from 2001 to 2033, in seconds or a thousandth, millionth or billionth of one.
    if (plain.matches("1\\d{9}(?:\\.\\d+|(?:\\d{3}){0,3})")) {
      BigDecimal nanos =
          plain.contains(".")
              ? new BigDecimal(plain).movePointRight(9)
              : new BigDecimal(plain).movePointRight(19 - plain.length());
      return Instant.EPOCH.plusNanos(nanos.longValue());
    }
    for (Pattern form : FORMS) {
      Matcher time = form.matcher(plain);
      if (time.matches()) {
        try {
          return instant(time, form.equals(SLASHED));
        } catch (DateTimeException outOfRange) {
          return null;
        }
      }
    }
    return null;
  }

  private static @Nullable Instant instant(Matcher time, boolean eitherOrder) {
    int named = MONTHS.indexOf(time.group("mo"));
    int month = named >= 0 ? named / 4 + 1 : number(time, "mo");
    int day = number(time, "d");
    if (eitherOrder && day <= 12 && month <= 12 && day != month) {
      return null;
    }
    // Programs write the years 0, 1, 1601 and 9999 for "never set".
    if (number(time, "y") < 1900 || number(time, "y") > 2999) {
      return null;
    }
    LocalDate date =
        eitherOrder && month > 12
            ? LocalDate.of(number(time, "y"), day, month)
            : LocalDate.of(number(time, "y"), month, day);
    int hour = number(time, "h");
    if (time.group("m") != null) {
      hour = hour % 12 + (time.group("m").equals("P") ? 12 : 0);
    }
    int second = number(time, "s");
    String fraction = time.group("f") == null ? "" : time.group("f");
    String zone = time.group("z");
    return date.atTime(
            hour,
            number(time, "mi"),
            second == 60 ? 59 : second, // A leap second.
            Integer.parseInt((fraction + "000000000").substring(0, 9)))
        .toInstant(zone == null ? ZoneOffset.UTC : ZoneOffset.of(zone));
  }

  private static int number(Matcher time, String group) {
    return time.group(group) == null ? 0 : Integer.parseInt(time.group(group));
  }
}
