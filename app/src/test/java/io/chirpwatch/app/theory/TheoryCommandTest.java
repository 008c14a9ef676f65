package io.chirpwatch.app.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.app.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
  void theDftSaysWhichPointItTook() throws IOException {
    List<JsonNode> rows = json("theory spectrum --sf 3 --method dft --at -0.24,0.3 --json");
    assertThat(rows).map(row -> row.get("f_over_b").asDouble()).containsExactly(-0.25, 0.3125);
    assertThat(rows.get(0).get("line_db").doubleValue()).isCloseTo(-16.611, within(0.01));
  }

  @Test
  void aWaveformRunsFromItsSymbolsStartToItsEnd() throws IOException {
    List<JsonNode> rows = json("theory waveform --sf 3 --symbol 2 --step 2 --json");
    assertThat(rows)
        .map(row -> row.get("f_over_b").asDouble())
        .containsExactly(-0.25, 0.0, 0.25, -0.5, -0.25);
    assertThat(rows)
        .map(row -> row.get("phase_rad").asDouble() / Math.PI)
        .containsExactly(0.0, -0.5, 0.0, 1.5, 0.0);
  }

  @Test
  void zerosAreNotOnlyAtPowersOfTwo() throws IOException {
    assertThat(json("theory correlation --sf 5 --zeros --json"))
        .filteredOn(row -> row.get("orthogonal").booleanValue())
        .map(row -> row.get("b").intValue())
        .containsExactly(8, 16, 24);
  }

  @ParameterizedTest
  @CsvSource({
    "--sf 7 --bytes 13, 0.046336",
    "--sf 12 --bytes 64, 2.793472",
    "--sf 12 --bytes 64 --ldro off, 2.465792",
    "--sf 9 --bytes 10 --no-crc --implicit-header --coding-rate 4/8 --preamble 16, 0.181248",
  })
  void airtimeIsOneChipUnderTheDataSheets(String options, double seconds) throws IOException {
    JsonNode row = json("theory airtime --json " + options).get(0);
    assertThat(row.get("data_sheet_airtime_s").doubleValue()).isCloseTo(seconds, within(1e-9));
    assertThat(row.get("airtime_s").doubleValue()).isCloseTo(seconds - 8e-6, within(1e-9));
  }

  @Test
  void binsSideBySideHoldAllThePower() throws IOException {
    List<JsonNode> bins = json("theory bins --sf 7 --width 10k --to 500k --power 20 --json");
    assertThat(bins).hasSize(101);
    assertThat(
            bins.stream().mapToDouble(b -> Math.pow(10, b.get("power_dbm").asDouble() / 10)).sum())
        .isCloseTo(100, within(1e-3));
  }

  @Test
  void thePapersThreeChannelsPassItsMask() throws IOException {
    List<JsonNode> rows =
        json("theory mask --sf 7 --carrier 868.1M,868.3M,868.5M --rule-set v2.4.1 --json");
    assertThat(rows)
        .map(row -> row.get("verdict").asText())
        .containsExactly("pass", "pass", "pass");
    assertThat(rows.get(2).get("at_hz").longValue()).isEqualTo(868_600_000);
    assertThat(rows.get(2).get("margin_db").doubleValue()).isCloseTo(5.25, within(0.05));
    assertThat(rows.get(2).get("max_power_dbm").doubleValue()).isEqualTo(14);
  }

  @Test
  void aFailureThatTheMarginDoesNotShowIsExplained() {
    assertThat(run("theory mask --sf 7 --carrier 868.3M,868.03M --power 15")).isZero();
    assertThat(out.toString())
        .doesNotContain(" pass ")
        .contains("At 868.03 MHz the tightest limit's source")
        .contains("At 868.3 MHz the sub-band allows only 14.0 dBm")
        .contains("At 868.03 MHz the 99% bandwidth leaves the sub-band");
  }

  @Test
  void aUsersRulesApply(@TempDir Path folder) throws IOException {
    Path rules = Files.writeString(folder.resolve("rules.json"), "{\"detector\": \"peak\"}");
    Path svg = folder.resolve("mask.svg");
    String command = "theory mask --sf 7 --carrier 868.1M --rule-set v2.4.1 --json";
    JsonNode row = json(command, "--rules=" + rules, "--svg=" + svg).get(0);
    assertThat(row.get("verdict").asText()).isEqualTo("fail");
    assertThat(row.get("max_power_dbm").doubleValue()).isCloseTo(14 - 6.3, within(1.5));
    assertThat(svg).content().contains("peak detector");
  }

  @Test
  void drawsEveryFigureInASmallFile(@TempDir Path folder) throws IOException {
    List<JsonNode> rows = json("theory figures --json", "--out=" + folder.resolve("new"));
    assertThat(rows)
        .map(row -> row.get("figure").asText())
        .containsExactly("1", "2", "3a", "3b", "4a", "4b", "5a", "5b");
    for (JsonNode row : rows) {
      assertThat(Path.of(row.get("file").asText()))
          .content()
          .startsWith("<svg")
          .hasSizeLessThan(50_000);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 10})
  void welchsEstimateFollowsTheClosedFormUntilAliasingLiftsIt(int sf) {
    WelchComparison welch = WelchComparison.of(sf);
    for (int bin = -512; bin < 512; bin++) {
      double f = bin / 256.0;
      assertThat(welch.estimatedDbm(f))
          .as("at %s B", f)
          .isCloseTo(Math.abs(f) < 0.7 ? welch.analyticalDbm(f) : welch.aliasedDbm(f), within(1.5));
    }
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
    "theory spectrum --sf 7 --at 0 --to 1, not both",
    "theory spectrum --sf 7 --method dft --at 40, beyond half",
    "theory spectrum --sf 7 --method dft --at NaN, f/B must be within",
    "theory spectrum --sf 12 --method dft --padding 256, pad or oversample less",
    "theory waveform --sf 7 --symbol 128, are 0 to 127",
    "theory waveform --sf 7 --step 0, --step must be positive",
    "theory correlation --sf 7 --with -1, are 0 to 127",
    "theory airtime --bytes 256, 0 to 255",
    "theory airtime --bytes 1 --coding-rate 5, --coding-rate is 4/5",
    "theory mask --sf 7 --carrier 2.4e9, no known region",
    "theory mask --sf 7 --carrier 868.1M --power NaN, the power is",
    "theory mask --sf 7 --carrier 868.1M --rules absent.json, absent.json",
    "theory table --bandwidth 125, such as 125k",
    "theory bins --sf 7 --width 0, --width must be positive",
    "theory bins --sf 7 --at 868.1M, within 1000 bandwidths",
    "theory bins --sf 7 --at 100k --width 1e-20, a millionth",
    "theory spectrum --sf 7 --at 0.3 --padding 8, --padding needs",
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

  private List<JsonNode> json(String command, String... more) throws IOException {
    assertThat(run(command, more)).isZero();
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(out.toString())
        .readAll();
  }

  private int run(String command, String... more) {
    String[] words =
        Stream.concat(Stream.of(command.split(" ")), Stream.of(more)).toArray(String[]::new);
    return Main.run(new PrintWriter(out), new PrintWriter(err), words);
  }
}
