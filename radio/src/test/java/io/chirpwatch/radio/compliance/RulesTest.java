package io.chirpwatch.radio.compliance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {
  private static final Rules BUILT_IN = Rules.builtIn();

  @Test
  void printsTheFileThatShips() throws IOException {
    try (InputStream in = Rules.class.getResourceAsStream("rules.json")) {
      assertThat(BUILT_IN.toJson())
          .isEqualToNormalizingNewlines(new String(in.readAllBytes(), UTF_8));
    }
  }

  @Test
  void everyBuiltInRowHasItsSourceAndStatus() {
    assertThat(BUILT_IN.overlapping(0, 1e10).toString())
        .contains("CONFIRMED")
        .doesNotContain("USER", "the rule file");
    assertThat(BUILT_IN.withRuleSet("v2.4.1").chosenRuleSet().toString())
        .contains("MEMORY")
        .doesNotContain("USER", "the rule file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void readsAFileAsEditorsSaveIt(String charset) {
    String saved =
        Pattern.compile("\"[a-z_]+\":")
            .matcher("\uFEFF// mine\n" + BUILT_IN.toJson().replace("\n", "\r\n"))
            .replaceAll(key -> key.group().toUpperCase(Locale.ROOT));
    assertThat(Rules.parse(saved.getBytes(Charset.forName(charset)), "mine")).isEqualTo(BUILT_IN);
  }

  @Test
  void aSmallFileChangesOneThing() {
    assertThat(parse("{}")).isEqualTo(BUILT_IN);
    Rules rules = parse("{'rule_set': 'V2.4.1', 'detector': 'Peak', 'assumed_power_dbm': 10}");
    Mask mask = rules.mask(null, 868.1e6, 125e3);
    assertThat(mask.ruleSetName()).isEqualTo("EN 300 220-1 V2.4.1");
    assertThat(mask.detector()).isEqualTo(Detector.PEAK);
    assertThat(mask.powerDbm()).isEqualTo(10);
    assertThat(rules.mask(null, 902.3e6, 125e3).ruleSetName()).isEqualTo("FCC 15.247");
    assertThat(rules.plan(null, 903e6, 2e6).assumptions())
        .contains("The chosen EN 300 220-1 V2.4.1 does not cover US915.");
    assertThat(parse(rules.toJson())).isEqualTo(rules);
  }

  @Test
  void aChangedRowKeepsItsNeighboursAndLosesItsCitation() {
    Rules rules =
        parse(
            """
            {'regions': [
              {'name': 'eu868', 'sub_bands': [{'from_hz': 868e6, 'duty_cycle': {'percent': 2}}],
               'more_channels': [{'first_hz': 868.9e6, 'bandwidth_hz': 125000}]},
              {'name': 'US915', 'remove': true},
              {'name': 'Lab', 'from_hz': 2400e6, 'to_hz': 2480e6}]}""");
    AirtimeLimits.Limit changed = rules.airtimeLimits(null, 868.1e6, 125e3).get().dutyCycle();
    assertThat(changed.seconds()).isEqualTo(72);
    assertThat(changed.assumptions().get(0)).contains("user: the rule file");
    assertThat(rules.airtimeLimits(null, 867.1e6, 125e3))
        .isEqualTo(BUILT_IN.airtimeLimits(null, 867.1e6, 125e3));
    assertThat(rules.plan(null, 868.5e6, 2e6).channels())
        .hasSize(BUILT_IN.plan(null, 868.5e6, 2e6).channels().size() + 1);
    assertThat(rules.regionNames()).startsWith("EU868").endsWith("Lab").doesNotContain("US915");
    assertThat(parse(rules.toJson())).isEqualTo(rules);
  }

  @Test
  void aMisspeltRegionListsTheKnownOnes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse("{'regions': [{'name': 'EU686', 'rule_set': 'v2.4.1'}]}"))
        .withMessageContaining("regions[EU686] is not one of [EU868, EU433, US915");
  }

  @Test
  void aFileWithNoBaseHasOnlyItsOwnRegions() {
    Rules rules = parse("{'base': 'none', 'regions': [{'name': 'A', 'from_hz': 1, 'to_hz': 9}]}");
    assertThat(rules.regionNames()).containsExactly("A");
    assertThat(rules.thresholds()).isEqualTo(BUILT_IN.thresholds());
  }

  @ParameterizedTest
  @CsvSource({
    ", 864e6, 125e3, 863-865 MHz, 3.6,",
    ", 867.9e6, 125e3, 865-868 MHz, 36,",
    ", 868.1e6, 125e3, 868-868.6 MHz, 36,",
    ", 869.66e6, 62.5e3, 869.4-869.65 MHz, 360,",
    ", 869.3e6, 125e3, 863-870 MHz,,",
    ", 902.3e6, 125e3, 902-928 MHz,, 0.4",
    ", 903e6, 500e3, 902-928 MHz,,",
    "AS923, 923.2e6, 125e3, 915-928 MHz, 36, 0.4",
    "IN865, 865.4e6, 125e3, 865-867 MHz,,"
  })
  void givesAirtimeLimits(
      String region, double hz, double bandwidthHz, String subBand, Double dutyS, Double dwellS) {
    AirtimeLimits limits = BUILT_IN.airtimeLimits(region, hz, bandwidthHz).get();
    assertThat(limits.subBand()).isEqualTo(subBand);
    assertThat(limits.dutyCycle() == null ? null : limits.dutyCycle().seconds()).isEqualTo(dutyS);
    assertThat(limits.dwell() == null ? null : limits.dwell().seconds()).isEqualTo(dwellS);
  }

  @ParameterizedTest
  @CsvSource({
    "v3.1.1, 868.3e6, 99e3, NaN",
    "v3.1.1, 868.3e6, 300e3, -18",
    "v3.1.1, 868.1e6, -200e3, -18",
    "v3.1.1, 868.1e6, -600e3, -46",
    "v2.4.1, 868.1e6, -150e3, -30",
    "v2.4.1, 868.1e6, 450e3, NaN",
    "v2.4.1, 868.1e6, 1600e3, -56",
    "fcc, 902.3e6, -400e3, -36.97"
  })
  void laysTheMask(String ruleSet, double carrierHz, double offsetHz, double dbm) {
    Mask mask = BUILT_IN.withRuleSet(ruleSet).mask(null, carrierHz, 125e3);
    assertThat(mask.limitDbmPerKilohertz(offsetHz, 14)).isCloseTo(dbm, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "KR920, 922.1e6, the rules have no mask for KR920",
    ", 100e6, no known region covers 100 MHz",
    "EU868, 915e6, 915 MHz lies outside EU868"
  })
  void saysWhyThereIsNoMask(String region, double hz, String why) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BUILT_IN.mask(region, hz, 125e3))
        .withMessage(why);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format": 1          | "format": 2                | format is 2, but this release
          "format": 1,         | "format": 1                | not valid JSON at line 3
          "format": 1          | "format": 1, "format": 1   | gives a field twice at line 2
          "format": 1          | "format": 1, "Format": 0   | gives a field twice
          "format": 1          | "rule_set": "EN 300"       | rule_set is EN 300, not one of [EN
          "base": "none"       | "base": "mine"             | base must be one of
          "channels"           | "chanels"                  | regions[EU868].chanels is not a known
          "power_dbm": 27      | "power_dbm": "27"          | sub_bands[869400000].power_dbm must be
          "count": 5           | "count": 2.5               | channels[0].count must be a whole
          "to_hz": 865000000   | "to_hz": 862000000         | sub_bands[863000000].to_hz must be a
          "to_hz": 865000000   | "to_hz": 866000000         | 865-868 MHz, which overlap
          "status": "derived"  | "status": "sure"           | status must be one of [confirmed,
          "source": "meshcore" | "source": "hearsay"        | source is hearsay, not one of
          "rule_set": "EN      | "rule_set": "XX            | regions[EU868].rule_set is XX
          "name": "EU433"      | "name": "eu868"            | regions[eu868] is given twice
          "spur_dbc"           | "spur"                     | thresholds.spur is not a known field
          "to": {"hz": 400000} | "to": {"hz": 100}          | mask[5].to must lie beyond from
          """)
  void refusesABadFileAndNamesThePlace(String good, String bad, String problem) {
    byte[] json = BUILT_IN.toJson().replace(good, bad).getBytes(UTF_8);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Rules.parse(json, "mine.json"))
        .withMessageStartingWith("mine.json: ")
        .withMessageContaining(problem);
  }

  @ParameterizedTest
  @ValueSource(strings = {"7", "[]", "null"})
  void refusesWhatIsNoObject(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse(text))
        .withMessage("mine.json: the file must be a JSON object");
  }

  @Test
  void refusesWhatIsMissingHugeOrDeep(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("rules.json");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Rules.read(file))
        .withMessage(file + ": no such file");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Rules.read(folder))
        .withMessageContaining("a folder");
    Files.writeString(file, "{}" + " ".repeat(Rules.MOST_BYTES));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Rules.read(file))
        .withMessageContaining("too large");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse("{'a': " + "[".repeat(100_000)))
        .withMessageContaining("nests too deeply");
  }

  @Test
  void aDamagedFileIsRefusedInOneLineOrGivesRulesThatWork() {
    String text = BUILT_IN.toJson();
    List<MatchResult> values =
        Pattern.compile("(?<=: )(\"[^\"]*\"|[-.\\d]+|\\{[^{}]*}|\\[[^\\[\\]]*])")
            .matcher(text)
            .results()
            .toList();
    List<String> wrong =
        List.of("null", "0", "-1", "1e999", "1e-300", "true", "[]", "[1]", "[{}]", "{}", "\"\\n\"");
    Random random = new Random(1);
    int accepted = 0;
    for (int trial = 0; trial < 600; trial++) {
      MatchResult value = values.get(random.nextInt(values.size()));
      String put = wrong.get(random.nextInt(wrong.size()));
      byte[] json =
          (text.substring(0, value.start()) + put + text.substring(value.end())).getBytes(UTF_8);
      if (trial % 4 == 0) {
        json[random.nextInt(trial % 8 == 0 ? 4 : json.length)] = (byte) random.nextInt(256);
      }
      Rules rules;
      try {
        rules = Rules.parse(json, "mine.json");
      } catch (IllegalArgumentException e) {
        assertThat(e.getMessage()).startsWith("mine.json: ").hasLineCount(1);
        continue;
      }
      accepted++;
      assertThat(rules.plan(null, 868e6, 2e6).assumptions()).isNotEmpty();
      assertThat(Rules.parse(rules.toJson().getBytes(UTF_8), "again").overlapping(0, 1e11))
          .isEqualTo(rules.overlapping(0, 1e11));
    }
    assertThat(accepted).isBetween(10, 300);
  }

  private static Rules parse(String text) {
    String json = text.contains("\"") ? text : text.replace('\'', '"');
    return Rules.parse(json.getBytes(UTF_8), "mine.json");
  }
}
