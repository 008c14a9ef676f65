package io.chirpwatch.app.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.app.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComplianceTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void blamesNoSoundFrame() throws IOException {
    JsonNode all = lastRow("--frames", "12", "--trials", "0");
    assertThat(all.get("frames").asInt()).isEqualTo(12);
    assertThat(all.get("measured").asInt()).isGreaterThan(5);
    assertThat(all.get("blamed").asInt()).isZero();
  }

  @Test
  void countsTheBlameOfRulesThatAreTooStrict(@TempDir Path folder) throws IOException {
    Path rules = folder.resolve("strict.json");
    Files.writeString(
        rules,
        "{'regions': [{'name': 'EU868', 'sub_bands': [{'from_hz': 865e6, 'remove': true}]}]}"
            .replace('\'', '"'));
    JsonNode all = lastRow("--frames", "12", "--trials", "0", "--rules", rules.toString());
    assertThat(all.get("blamed").asInt()).isPositive();
    assertThat(err.toString()).contains("outside the nearest permitted sub-band");
  }

  @Test
  void aStrongFramesFaultsAreCaughtJustOverTheirLimits() throws IOException {
    JsonNode row = lastRow("--frames", "0", "--trials", "1", "--snr", "50");
    assertThat(row.get("spur_dbc").asInt()).isBetween(-50, -45);
    assertThat(row.get("skirts_dbc").asInt()).isBetween(-35, -31);
    assertThat(row.get("carrier_leak_dbc").asInt()).isBetween(-22, -18);
  }

  @ParameterizedTest
  @CsvSource({"--frames, -1, --frames", "--snr, NaN, --snr", "--rules, absent.json, no such file"})
  void refusesWrongValues(String option, String value, String cause) {
    assertThat(run(option, value)).isEqualTo(2);
    assertThat(err.toString()).contains(cause);
  }

  private JsonNode lastRow(String... options) throws IOException {
    assertThat(run(options)).isZero();
    return new ObjectMapper().readTree(out.toString().lines().reduce((a, b) -> b).get());
  }

  private int run(String... options) {
    return Main.run(
        new PrintWriter(out),
        new PrintWriter(err),
        Stream.concat(Stream.of("bench", "compliance", "--json"), Stream.of(options))
            .toArray(String[]::new));
  }
}
