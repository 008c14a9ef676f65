package io.chirpwatch.radio.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.InputStream;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EditedJsonTest {
  private static final String EDITED = "{ // Note\r\"Name \": \"Café €\",\r\n\"LIST\": [1, 2,],}";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void everyEncodingGivesTheSameTree(String encoding) {
    Charset charset = Charset.forName(encoding);
    String mark = encoding.startsWith("UTF") ? "\uFEFF" : "";

    assertThat(EditedJson.parse(EDITED.getBytes(charset)))
        .hasToString("{\"name\":\"Café €\",\"list\":[1,2]}")
        .isEqualTo(EditedJson.parse((mark + EDITED).getBytes(charset)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "' '|is empty",
        "{\"a\": 1} x|is not valid JSON at line 1",
        "{\"a\": 1, \"a\": 2}|gives a field twice",
        "{\"a\": 1, \"A\": 2}|gives a field twice",
      })
  void aRefusalNamesTheCause(String text, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EditedJson.parse(text.getBytes(UTF_8)))
        .withMessageStartingWith(cause);
  }

  @Test
  void depthAndSizeAreBounded() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return ' ';
          }
        };

    assertThatIllegalArgumentException()
        .isThrownBy(() -> EditedJson.parse("[".repeat(101).getBytes(UTF_8)))
        .withMessageContaining("nests too deeply");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EditedJson.read(endless))
        .withMessageContaining("64 MiB");
  }
}
