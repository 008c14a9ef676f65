package io.chirpwatch.app.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.app.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TheoryCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void theTableHasALineForEachSf() throws IOException {
    List<JsonNode> rows = json("theory table --json");
    assertThat(rows)
        .extracting(row -> row.get("sf").intValue())
        .containsExactly(3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
    JsonNode sf7 = rows.get(4);
    assertThat(sf7.get("spectral_efficiency").doubleValue()).isCloseTo(0.055, within(5e-4));
    assertThat(sf7.get("max_real_correlation").doubleValue()).isCloseTo(0.04487, within(5e-6));
    assertThat(sf7.get("b99").doubleValue()).isCloseTo(1.045, within(1e-3));
    assertThat(sf7.get("discrete_power").doubleValue()).isCloseTo(0.00781, within(5e-6));
    assertThat(sf7.get("snr_penalty_db").doubleValue()).isCloseTo(0.199, within(5e-4));
  }

  @Test
  void theSpectrumHasNoLineBetweenLines() throws IOException {
    List<JsonNode> rows = json("theory spectrum --sf 7 --at -0.25,0.3 --json");
    assertThat(rows).extracting(row -> row.get("f_over_b").asDouble()).containsExactly(-0.25, 0.3);
    assertThat(rows.get(0).get("continuous_db").doubleValue()).isCloseTo(-0.501, within(1e-3));
    assertThat(rows.get(0).get("line_db").doubleValue()).isCloseTo(-42.612, within(1e-3));
    assertThat(rows.get(1).get("line_db").isNull()).isTrue();
  }

  @Test
  void printsATableForPeople() {
    assertThat(run("theory spectrum --sf 3 --at 0.5")).isZero();
    assertThat(out.toString().lines())
        .containsExactly(
            "    f / B  Continuous, dB   Line, dB", "      0.5          -7.304    -24.786");
  }

  @ParameterizedTest
  @CsvSource({
    "theory, subcommand",
    "theory spectrum --at 0, --sf",
    "theory spectrum --sf 13, SF is 3 to 12",
    "theory spectrum --sf 7 --at NaN, f/B must be within",
    "theory spectrum --sf 7 --at 125000, f/B must be within",
  })
  void wrongUsageNamesTheCause(String command, String cause) {
    assertThat(run(command)).isEqualTo(2);
    assertThat(err.toString()).contains(cause);
    assertThat(out.toString()).isEmpty();
  }

  private List<JsonNode> json(String command) throws IOException {
    assertThat(run(command)).isZero();
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(out.toString())
        .readAll();
  }

  private int run(String command) {
    return Main.run(new PrintWriter(out), new PrintWriter(err), command.split(" "));
  }
}
