package io.chirpwatch.app.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Every real recording gives the frames of its truth file, and no other sound ones. */
class RecordingsTest {
  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> recordings() throws IOException {
    Path captures = Path.of(System.getProperty("chirpwatch.shared", "../../shared"), "captures");
    assumeTrue(Files.isDirectory(captures), () -> captures + " is absent");
    List<Path> truths;
    try (Stream<Path> files = Files.list(captures)) {
      truths = files.filter(file -> file.toString().endsWith(".truth.json")).sorted().toList();
    }
    assertThat(truths).isNotEmpty();
    return truths.stream()
        .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> check(file)));
  }

  private void check(Path truthFile) throws IOException {
    JsonNode truth = Replay.JSON.readTree(truthFile.toFile());
    String name = truth.get("file").asText();
    List<Object> arguments = new ArrayList<>(List.of(truthFile.resolveSibling(name)));
    truth.get("options").forEach(option -> arguments.add(option.asText()));

    Replay replay = Replay.into(folder.resolve(name), arguments.toArray());

    assertThat(replay.status()).as(replay.err()).isZero();
    List<JsonNode> unclaimed = new ArrayList<>(replay.records("frames"));
    unclaimed.removeIf(
        frame -> frame.get("crc").asText().equals("bad") || frame.get("payload").isNull());
    for (JsonNode sent : truth.get("frames")) {
      double rateHz = truth.get("rate").asDouble();
      Optional<JsonNode> heard =
          unclaimed.stream().filter(each -> isSame(sent, each, rateHz)).findFirst();
      heard.ifPresent(unclaimed::remove);
      assertThat(heard).as("%s in %s", sent, name).isPresent();
    }
    assertThat(unclaimed).as("false or repeated frames in " + name).isEmpty();
    assertThat(replay.records("alerts"))
        .as("the alerts of " + name)
        .allMatch(alert -> alert.get("rule").asText().equals("overload"));
    assertThat(replay.records("spectra")).isNotEmpty();
  }

  private static boolean isSame(JsonNode sent, JsonNode heard, double rateHz) {
    double symbol = (1 << sent.get("sf").asInt()) / sent.get("bandwidth_hz").asDouble() * rateHz;
    return Stream.of("payload", "sf", "crc").allMatch(key -> sent.get(key).equals(heard.get(key)))
        && isNear(sent, heard, "start_sample", 3 * symbol)
        && isNear(sent, heard, "frequency_hz", 2e3);
  }

  private static boolean isNear(JsonNode sent, JsonNode heard, String key, double tolerance) {
    return !sent.has(key)
        || Math.abs(sent.get(key).asDouble() - heard.get(key).asDouble()) <= tolerance;
  }
}
