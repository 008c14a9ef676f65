package io.chirpwatch.app.replay;

import static io.chirpwatch.app.replay.Summary.counted;

import io.chirpwatch.jobs.TopicReading;
import io.chirpwatch.jobs.TopicReading.Part;
import io.chirpwatch.radio.capture.Hertz;
import io.chirpwatch.schemas.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Tells what a replay found on the IQ topic. */
final class TopicLines {
  private TopicLines() {}

  static List<String> of(TopicReading topic, Map<String, Long> framesBySensor) {
    List<String> lines = new ArrayList<>();
    bySensor(topic)
        .forEach(
            (sensor, streams) ->
                lines.add(describe(streams, framesBySensor.getOrDefault(sensor, 0L))));
    if (lines.isEmpty()) {
      lines.add(
          Topics.IQ
              + ": no samples in that range"
              + (topic.earliest() == null
                  ? ", and none were read outside it"
                  : "; those read run from %s to %s".formatted(topic.earliest(), topic.latest())));
    }
    if (topic.unusable() > 0) {
      lines.add(counted(topic.unusable(), "record") + " could not be used");
    }
    return lines;
  }

  static Map<String, List<Part>> bySensor(TopicReading topic) {
    return topic.streams().stream()
        .collect(Collectors.groupingBy(Part::sensor, TreeMap::new, Collectors.toList()));
  }

  private static String describe(List<Part> streams, long frames) {
    Part first = streams.get(0);
    return String.format(
        Locale.ROOT,
        "%s: sensor %s, %.2f s from %s at %s, centre %s%s, %s",
        Topics.IQ,
        first.sensor(),
        streams.stream().mapToDouble(Part::seconds).sum(),
        first.start(),
        Hertz.format(first.rateHz()),
        first.centerHz() == null ? "unknown" : Hertz.format(first.centerHz()),
        streams.size() > 1 ? " in the first of " + streams.size() + " streams" : "",
        counted(frames, "frame"));
  }
}
