package io.chirpwatch.radio.capture;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a recorder wrote into a file's name. A value that the name leaves in doubt is null.
 *
 * @param start the time in the name, read as UTC unless it has an offset
 * @param gqrx whether the name is gqrx's, whose {@code .raw} files are cf32
 */
record RecorderName(
    @Nullable Double rateHz, @Nullable Double centerHz, @Nullable Instant start, boolean gqrx) {

  private static final Pattern GQRX = pattern("gqrx_\\d{8}_\\d{6}_(\\d{1,12})_(\\d{1,12})_fc");

  /** A number with a unit, set off from its neighbours and not a bandwidth; {@code 1M6} is 1.6M. */
  private static final Pattern QUANTITY =
      pattern(
          "(?<![\\p{L}\\d.])(?<!\\d,)(?<!bw[ _=-])(\\d{1,12}(?:\\.\\d{1,9})?)"
              + "(?:([km])(\\d{1,3})|([kmg]?)(hz|sps)|([km]))(?![\\p{L}\\d])");

  /** URH writes 433.92 MHz at 2 MS/s as {@code -433_92MHz-2MSps}. */
  private static final Pattern URH = pattern("Hz-[\\d_,.]+[kmg]?Sps");

  private static final Pattern URH_POINT = pattern("(?<=-)(\\d{1,3})[_,](?=\\d+[kmg](?:hz|sps))");

  /** gqrx, SDR#, HDSDR, SDRuno and hackrf_transfer; ISO 8601 with separators; SDR++. */
  private static final List<Pattern> TIMES =
      List.of(
          pattern(
              "(?<!\\d)(?<y>(?:19|20)\\d\\d)(?<mo>\\d\\d)(?<d>\\d\\d)[_T-]"
                  + "(?<h>\\d\\d)(?<mi>\\d\\d)(?<s>\\d\\d)(?!\\d)"),
          pattern(
              "(?<!\\d)(?<y>(?:19|20)\\d\\d)-(?<mo>\\d\\d)-(?<d>\\d\\d)[_T -]"
                  + "(?<h>\\d\\d)[-_:.](?<mi>\\d\\d)[-_:.](?<s>\\d\\d)(?![\\dkm])"),
          pattern(
              "(?<!\\d)(?<h>\\d\\d)-(?<mi>\\d\\d)-(?<s>\\d\\d)_"
                  + "(?<d>\\d\\d)-(?<mo>\\d\\d)-(?<y>\\d{4})(?!\\d)"));

  /** Only after ISO 8601's T, as URH follows its time with a dash and the centre. */
  private static final Pattern OFFSET =
      pattern("T[\\d:_.-]{6,8}([+-](?:0\\d|1[0-4]):?(?:00|30|45))(?![\\p{L}\\d])");

  /** Below this, a value in hertz is more likely a bandwidth than a centre. */
  private static final double LOWEST_CENTER_HZ = 25e6;

  /** Below this, a bare {@code 10k} is more likely a count than a rate that can carry LoRa. */
  private static final double LOWEST_RATE_HZ = 60e3;

  /** Reads a file's name, less its extension. */
  static RecorderName parse(String name) {
    Matcher gqrx = GQRX.matcher(name);
    if (gqrx.find()) {
      return new RecorderName(
          Double.valueOf(gqrx.group(2)), Double.valueOf(gqrx.group(1)), time(name), true);
    }
    Set<Double> rates = new TreeSet<>();
    Set<Double> bareRates = new TreeSet<>();
    Set<Double> centers = new TreeSet<>();
    for (MatchResult quantity : quantities(name)) {
      double value = value(quantity);
      String unit = quantity.group(5);
      if ("sps".equalsIgnoreCase(unit)) {
        rates.add(value);
      } else if (value >= LOWEST_CENTER_HZ) {
        centers.add(value);
      } else if (unit == null && followsCenter(centers, value)) {
        bareRates.add(value);
      }
    }
    return new RecorderName(
        only(rates.isEmpty() ? bareRates : rates), only(centers), time(name), false);
  }

  /** {@code 100m} is a distance, unless other quantities show that the name has no capitals. */
  private static List<MatchResult> quantities(String name) {
    String pointed = URH.matcher(name).find() ? URH_POINT.matcher(name).replaceAll("$1.") : name;
    List<MatchResult> all = QUANTITY.matcher(pointed).results().toList();
    boolean metres = all.size() == 1 || all.stream().anyMatch(each -> each.group().contains("M"));
    return all.stream().filter(each -> !(metres && each.group().matches("\\d+m"))).toList();
  }

  /** A bare {@code 250k} is a rate only after a centre, as in rtl_433; alone it may be a width. */
  private static boolean followsCenter(Set<Double> centers, double value) {
    return !centers.isEmpty() && value >= LOWEST_RATE_HZ;
  }

  private static double value(MatchResult quantity) {
    if (quantity.group(2) == null) {
      return Hertz.parse(quantity.group());
    }
    return quantity.group(1).contains(".")
        ? 0
        : Hertz.parse(quantity.group(1) + "." + quantity.group(3) + quantity.group(2));
  }

  private static @Nullable Double only(Set<Double> values) {
    return values.size() == 1 ? values.iterator().next() : null;
  }

  private static @Nullable Instant time(String name) {
    for (Pattern pattern : TIMES) {
      Matcher time = pattern.matcher(name);
      if (time.find()) {
        try {
          return LocalDateTime.of(
                  Integer.parseInt(time.group("y")),
                  Integer.parseInt(time.group("mo")),
                  Integer.parseInt(time.group("d")),
                  Integer.parseInt(time.group("h")),
                  Integer.parseInt(time.group("mi")),
                  Integer.parseInt(time.group("s")))
              .toInstant(offset(name));
        } catch (DateTimeException digitsOfSomethingElse) {
          return null;
        }
      }
    }
    return null;
  }

  private static ZoneOffset offset(String name) {
    Matcher offset = OFFSET.matcher(name);
    return offset.find() ? ZoneOffset.of(offset.group(1)) : ZoneOffset.UTC;
  }

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }
}
