package io.chirpwatch.app.info;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.Hertz;
import io.chirpwatch.radio.capture.Position;
import io.chirpwatch.radio.capture.Segment;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What {@code info} says of one capture, for people and as JSON. */
final class Description {
  private static final int MOST_CENTERS_SHOWN = 8;

  private final Capture capture;
  private final Levels levels;
  private final Segment first;
  private final List<Double> centersHz;
  private final List<String> warnings = new ArrayList<>();
  private int gaps;
  private long lostSamples;

  Description(Capture capture, Levels levels) {
    this.capture = capture;
    this.levels = levels;
    this.first = capture.segments().get(0);
    this.centersHz = capture.centersHz();
    long end = first.firstSample();
    for (Segment segment : capture.segments()) {
      gaps += segment.firstSample() > end ? 1 : 0;
      lostSamples += Math.max(0, segment.firstSample() - end);
      end = segment.endSample();
    }
    warnings.addAll(capture.warnings());
    warnings.addAll(levels.tally().warnings());
  }

  List<String> warnings() {
    return warnings;
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>(List.of(capture.shown()));
    lines.add(row("Sensor", capture.name()));
    lines.add(row("Format", "%s (%s)", capture.storedFormat(), capture.container()));
    lines.add(row("Rate", Hertz.format(capture.rateHz())));
    lines.add(row("Centre", centers()));
    lines.add(row("Start", capture.start().toString()));
    lines.add(row("Length", "%.3f s, %,d samples", seconds(), levels.tally().samples()));
    if (streams() > 1) {
      lines.add(row("Streams", "%d, parted by retunes or jumps in time", streams()));
    }
    if (gaps > 0) {
      lines.add(row("Gaps", "%d, of %,d samples in all", gaps, lostSamples));
    }
    Double meanDbfs = decibels(levels.meanPower());
    Double peakDbfs = decibels(levels.peakPower());
    lines.add(
        meanDbfs == null || peakDbfs == null
            ? row("Level", "silent")
            : row("Level", "%.1f dBFS mean, %.1f dBFS peak", meanDbfs, peakDbfs));
    lines.add(
        levels.clippedFraction() == 0
            ? row("Clipping", "none")
            : row("Clipping", "%.3g%% of the samples", 100 * levels.clippedFraction()));
    Double fullScaleDbm = first.tuning().fullScaleDbm();
    if (fullScaleDbm != null) {
      lines.add(row("Full scale", "%.1f dBm", fullScaleDbm));
    }
    Position place = first.position();
    if (place != null) {
      String altitude = place.altitudeM() == null ? "" : ", altitude " + place.altitudeM() + " m";
      lines.add(
          row(
              "Position",
              "latitude %s, longitude %s%s",
              place.latitudeDeg(),
              place.longitudeDeg(),
              altitude));
    }
    capture.assumptions().forEach(assumption -> lines.add(row("Assumed", assumption)));
    return lines;
  }

  String json() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("file", capture.shown())
        .put("sensor", capture.name())
        .put("container", capture.container())
        .put("format", capture.storedFormat())
        .put("rate_hz", plain(capture.rateHz()))
        .put("center_hz", plain(capture.centerHz()));
    ArrayNode centers = json.putArray("centers_hz");
    centersHz.forEach(hertz -> centers.add(plain(hertz)));
    json.put("start", capture.start().toString())
        .put("first_sample", first.firstSample())
        .put("samples", levels.tally().samples())
        .put("duration_s", seconds())
        .put("streams", streams())
        .put("gaps", gaps)
        .put("lost_samples", lostSamples)
        .put("mean_dbfs", decibels(levels.meanPower()))
        .put("peak_dbfs", decibels(levels.peakPower()))
        .put("clipped_fraction", levels.clippedFraction())
        .put("full_scale_dbm", first.tuning().fullScaleDbm());
    Position place = first.position();
    if (place == null) {
      json.putNull("position");
    } else {
      json.putObject("position")
          .put("latitude_deg", place.latitudeDeg())
          .put("longitude_deg", place.longitudeDeg())
          .put("altitude_m", place.altitudeM());
    }
    capture.assumptions().forEach(json.putArray("assumptions")::add);
    warnings.forEach(json.putArray("warnings")::add);
    return json.toString();
  }

  private String centers() {
    String shown =
        centersHz.stream()
            .limit(MOST_CENTERS_SHOWN)
            .map(Hertz::format)
            .collect(Collectors.joining(", "));
    int more = centersHz.size() - MOST_CENTERS_SHOWN;
    return centersHz.isEmpty() ? "unknown" : more > 0 ? shown + " and " + more + " more" : shown;
  }

  private int streams() {
    return capture.segments().get(capture.segments().size() - 1).tuning().stream() + 1;
  }

  private double seconds() {
    return (double) levels.tally().samples() / capture.rateHz();
  }

  /** 868100000, and not 8.681E8. */
  private static @Nullable BigDecimal plain(@Nullable Double hertz) {
    return hertz == null
        ? null
        : new BigDecimal(BigDecimal.valueOf(hertz).stripTrailingZeros().toPlainString());
  }

  private static @Nullable Double decibels(double power) {
    return power > 0 ? Math.round(1000 * Math.log10(power)) / 100.0 : null;
  }

  private static String row(String heading, String text) {
    return "  %-11s %s".formatted(heading, text);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static String row(String heading, String format, Object... values) {
    return row(heading, String.format(Locale.ROOT, format, values));
  }
}
