package io.chirpwatch.app.replay;

import io.chirpwatch.app.cli.CaptureMixin;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.report.Overview;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.jobs.TopicReading;
import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.Captures;
import io.chirpwatch.radio.capture.Hertz;
import io.chirpwatch.radio.capture.Tally;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts a replay's results, and tells the user what was found and what was assumed. */
final class Summary {
  /** A scanning recorder visits hundreds. */
  private static final int MOST_CENTERS_EXPLAINED = 3;

  private static final int MOST_FILES_NAMED = 10;

  private final List<Capture> captures;
  private final List<String> refusals;
  private final Setup setup;
  private final Map<String, Long> framesBySensor = new HashMap<>();
  private final Map<String, Long> framesByCrc = new TreeMap<>();
  private final Map<Integer, Long> framesBySf = new TreeMap<>();
  private final Map<String, Long> framesByMask = new TreeMap<>();
  private final Map<String, Long> undecodedByReason = new LinkedHashMap<>();
  private final Map<String, Long> alertsByRule = new TreeMap<>();
  private final Map<String, String> firstMessages = new TreeMap<>();
  private final Map<String, Tally> tallies = new HashMap<>();
  private final Map<String, String> damaged = new LinkedHashMap<>();
  private final List<String> failures = new ArrayList<>();
  private @Nullable TopicReading topic;

  Summary(Batch batch, Setup setup) {
    this.captures = batch.captures();
    this.refusals = batch.refusals().stream().map(e -> String.valueOf(e.getMessage())).toList();
    this.setup = setup;
  }

  void count(Capture capture, Tally tally, @Nullable String failure) {
    tallies.put(capture.name(), tally);
    if (failure != null) {
      damaged.put(capture.name(), failure);
    }
  }

  void count(TopicReading topic) {
    this.topic = topic;
  }

  void count(Frame frame) {
    framesBySensor.merge(frame.getSensor(), 1L, Long::sum);
    framesByCrc.merge(label(frame.getCrc()), 1L, Long::sum);
    framesBySf.merge(frame.getSf(), 1L, Long::sum);
    framesByMask.merge(label(frame.getVerdicts().getMask()), 1L, Long::sum);
  }

  void countUndecoded(Map<String, Long> byReason) {
    undecodedByReason.putAll(byReason);
  }

  void count(Alert alert) {
    alertsByRule.merge(alert.getRule(), 1L, Long::sum);
    firstMessages.putIfAbsent(
        alert.getRule(),
        alert.getLastTime() == null
            ? alert.getMessage()
            : alert.getMessage() + " (" + counted(alert.getCount(), "frame") + ")");
    if (topic == null
        && alert.getRule().equals("bad-input")
        && !damaged.containsKey(alert.getSensor())) {
      failures.add(alert.getSensor() + ": " + alert.getMessage());
    }
  }

  Tally tally(Capture capture) {
    return tallies.getOrDefault(capture.name(), Tally.NONE);
  }

  /** A line for each file that opened, but could not be read to its end. */
  List<String> damaged() {
    return damaged.values().stream().distinct().toList();
  }

  /** A line for each failure that was not the fault of a file's bytes. */
  List<String> failures() {
    return failures;
  }

  void print(PrintWriter out, Path folder, List<String> results) {
    List<String> lines = inputs();
    lines.add("");
    lines.add(counted(total(framesByCrc), "frame"));
    frameTallies().forEach(line -> lines.add("  " + line));
    lines.add(counted(total(alertsByRule), "alert"));
    alertsByRule.forEach(
        (rule, count) ->
            lines.add(
                "  "
                    + count
                    + " "
                    + rule
                    + (count > 1 ? ", first: " : ": ")
                    + firstMessages.get(rule)));
    Map<String, List<String>> assumptions = assumptions();
    if (!assumptions.isEmpty()) {
      lines.add("");
      lines.add("Assumptions");
      assumptions.forEach((text, sensors) -> lines.add("  " + whose(sensors) + text));
    }
    lines.add("");
    lines.add("Wrote " + named(results) + " in " + folder);
    lines.forEach(line -> out.println(Terminal.text(line)));
  }

  private static String named(List<String> files) {
    return files.size() <= MOST_FILES_NAMED
        ? String.join(", ", files)
        : String.join(", ", files.subList(0, MOST_FILES_NAMED))
            + " and "
            + counted(files.size() - MOST_FILES_NAMED, "other file");
  }

  /** The same for the report, with the warnings that the terminal gets as they come. */
  Overview overview() {
    List<String> assumed = new ArrayList<>();
    assumptions().forEach((text, sensors) -> assumed.add(whose(sensors) + text));
    List<String> warnings = new ArrayList<>(refusals);
    for (Capture capture : captures) {
      Stream.concat(capture.warnings().stream(), tally(capture).warnings().stream())
          .forEach(warning -> warnings.add(CaptureMixin.about(capture, warning)));
    }
    warnings.addAll(damaged());
    warnings.addAll(failures);
    return new Overview(inputs(), frameTallies(), assumed, warnings);
  }

  private List<String> inputs() {
    List<String> lines = new ArrayList<>();
    captures.forEach(capture -> lines.add(describe(capture)));
    if (topic != null) {
      lines.addAll(TopicLines.of(topic, framesBySensor));
    }
    if (!refusals.isEmpty()) {
      lines.add(counted(refusals.size(), "file") + " could not be used");
    }
    return lines;
  }

  private List<String> frameTallies() {
    List<String> lines = new ArrayList<>();
    if (!framesByCrc.isEmpty()) {
      lines.add("CRC: " + list(framesByCrc, crc -> crc));
      lines.add("Spreading factor: " + list(framesBySf, sf -> "at SF" + sf));
      lines.add("Mask: " + list(framesByMask, verdict -> verdict));
    }
    if (!undecodedByReason.isEmpty()) {
      lines.add("Seen but not decoded: " + list(undecodedByReason, reason -> reason));
    }
    return lines;
  }

  private String describe(Capture capture) {
    List<Double> centersHz = capture.centersHz();
    return String.format(
        Locale.ROOT,
        "%s: sensor %s, %.2f s of %s at %s, centre %s%s, %s",
        capture.shown(),
        capture.name(),
        tally(capture).samples() / capture.rateHz(),
        capture.storedFormat(),
        Hertz.format(capture.rateHz()),
        centersHz.isEmpty() ? "unknown" : Hertz.format(centersHz.get(0)),
        centersHz.size() > 1 ? " and " + counted(centersHz.size() - 1, "other") : "",
        counted(framesBySensor.getOrDefault(capture.name(), 0L), "frame"));
  }

  /** Each assumption once, with the sensors that it was made for. */
  private Map<String, List<String>> assumptions() {
    Map<String, List<String>> sensors = new LinkedHashMap<>();
    for (Capture capture : captures) {
      Set<String> own = new LinkedHashSet<>();
      // The plan says what follows from an unknown centre.
      capture.assumptions().stream()
          .filter(text -> !text.equals(Captures.UNKNOWN_CENTER))
          .forEach(text -> own.add(sentence(text)));
      own.addAll(setup.plan(capture.centerHz(), capture.rateHz()).assumptions());
      List<Double> centersHz = capture.centersHz();
      centersHz.stream()
          .limit(MOST_CENTERS_EXPLAINED)
          .forEach(hz -> own.addAll(setup.plan(hz, capture.rateHz()).assumptions()));
      if (centersHz.size() > MOST_CENTERS_EXPLAINED) {
        own.add("Channels and rules are chosen in the same way at each further centre.");
      }
      own.forEach(
          text -> sensors.computeIfAbsent(text, t -> new ArrayList<>()).add(capture.name()));
    }
    if (topic != null) {
      TopicLines.bySensor(topic)
          .forEach(
              (sensor, streams) ->
                  streams.stream()
                      .limit(MOST_CENTERS_EXPLAINED)
                      .flatMap(
                          each -> setup.plan(each.centerHz(), each.rateHz()).assumptions().stream())
                      .distinct()
                      .forEach(
                          text ->
                              sensors.computeIfAbsent(text, t -> new ArrayList<>()).add(sensor)));
    }
    return sensors;
  }

  private String whose(List<String> sensors) {
    if (sensors.size() == (topic == null ? captures.size() : TopicLines.bySensor(topic).size())) {
      return "";
    }
    return sensors.size() <= 2
        ? String.join(", ", sensors) + ": "
        : sensors.get(0) + " and " + (sensors.size() - 1) + " others: ";
  }

  private static String sentence(String phrase) {
    return Character.toUpperCase(phrase.charAt(0)) + phrase.substring(1) + ".";
  }

  private static <K> String list(Map<K, Long> counts, Function<K, String> name) {
    return counts.entrySet().stream()
        .map(entry -> entry.getValue() + " " + name.apply(entry.getKey()))
        .collect(Collectors.joining(", "));
  }

  private static long total(Map<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static String label(Enum<?> symbol) {
    return symbol.name().toLowerCase(Locale.ROOT);
  }
}
