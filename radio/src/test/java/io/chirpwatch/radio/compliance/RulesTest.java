package io.chirpwatch.radio.compliance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsAFileAsEditorsSaveIt(String charset) throws IOException {
    String saved = "\uFEFF" + builtInText().replace("\n", "\r\n");
    assertThat(Rules.parse(saved.getBytes(Charset.forName(charset)), "mine").overlapping(0, 1e10))
        .hasSize(7)
        .isEqualTo(Rules.builtIn().overlapping(0, 1e10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format": 1          | "format": 2                | format is 2, but this release
          "format": 1,         | "format": 1                | not valid JSON at line 3
          "format": 1          | "format": 1, "format": 1   | Duplicate field 'format'
          "channels"           | "chanels"                  | regions[0].chanels is not a known
          "power_dbm": 27      | "power_dbm": "27"          | sub_bands[4].power_dbm must be a number
          "count": 5           | "count": 2.5               | channels[0].count must be a whole
          "to_hz": 865000000   | "to_hz": 862000000         | sub_bands[0].to_hz must be a number
          "status": "derived"  | "status": "sure"           | status must be one of [confirmed,
          "source": "meshcore" | "source": "hearsay"        | source is hearsay, not one of
          "rule_set": "EN      | "rule_set": "XX            | regions[0].rule_set is XX
          "name": "EU433"      | "name": "eu868"            | regions[1].name repeats eu868
          "spur_dbc"           | "spur"                     | thresholds.spur_dbc is missing
          "to": {"hz": 400000} | "to": {"hz": 100}          | mask[5].to must lie beyond from
          """)
  void refusesABadFileAndNamesThePlace(String good, String bad, String problem) throws IOException {
    byte[] json = builtInText().replace(good, bad).getBytes(UTF_8);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Rules.parse(json, "mine.json"))
        .withMessageStartingWith("mine.json: ")
        .withMessageContaining(problem);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "null"})
  void refusesWhatIsNoObject(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Rules.parse(text.getBytes(UTF_8), "mine.json"))
        .withMessage("mine.json: the file must be a JSON object");
  }

  private static String builtInText() throws IOException {
    try (InputStream in = Rules.class.getResourceAsStream("rules.json")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
