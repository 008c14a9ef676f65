package io.chirpwatch.app;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.app.sensor.SampleSource;
import io.chirpwatch.app.sim.SimulatedRadio;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The records that {@code replay} wrote, or that {@code tail} prints, in time order. */
final class Results {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Results() {}

  /** Replays a capture, and returns the folder of results. */
  static Path replay(Path scratch, Path capture) throws IOException {
    Path out = Files.createTempDirectory(scratch, "replay").resolve("out");
    Run.of("replay", capture, "--out", out).succeeded();
    return out;
  }

  static List<JsonNode> read(Path replayed, String kind) throws IOException {
    return parse(Files.readString(replayed.resolve(kind + ".jsonl")));
  }

  /** What is committed now for one sensor. */
  static List<JsonNode> tail(Child serve, String kind, String sensor) throws IOException {
    return of(sensor, tail(serve.kafka(), kind));
  }

  /** What is committed now. Records with the same id stay in the order that they were written. */
  static List<JsonNode> tail(String kafka, String kind) throws IOException {
    return parse(
        Run.of("tail", kind, "--kafka", kafka, "--from-start", "--idle-exit", 0).succeeded().out());
  }

  static List<JsonNode> of(String sensor, List<JsonNode> records) {
    return records.stream().filter(record -> record.get("sensor").asText().equals(sensor)).toList();
  }

  /** Waits until a sensor has at least this many records, and returns all that it has. */
  static List<JsonNode> await(Child serve, String kind, String sensor, int count) throws Exception {
    serve.await(count + " " + kind, () -> tail(serve, kind, sensor).size() >= count);
    return tail(serve, kind, sensor);
  }

  /** Saves a simulated radio's next seconds under a name that tells rate and centre. */
  static Path record(Path folder, String name, SimulatedRadio radio, double seconds)
      throws IOException {
    SampleSource.Tuning tuning = radio.tuning();
    Path file =
        folder.resolve(
            "%s_%dHz_%dsps.%s"
                .formatted(
                    name,
                    Math.round(tuning.centerHz()),
                    Math.round(tuning.rateHz()),
                    tuning.format().label()));
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int tenth = 0; tenth < Math.round(seconds * 10); tenth++) {
        out.write(radio.read((int) (tuning.rateHz() / 10)));
      }
    }
    return file;
  }

  static String sensorOf(Path capture) {
    return capture.getFileName().toString().replaceFirst("\\.\\w+$", "");
  }

  private static List<JsonNode> parse(String lines) throws IOException {
    List<JsonNode> records = new ArrayList<>();
    for (String line : lines.lines().toList()) {
      records.add(JSON.readTree(line));
    }
    records.sort(
        Comparator.comparing((JsonNode record) -> record.get("time").asText())
            .thenComparing(record -> record.path("id").asText()));
    return records;
  }
}
