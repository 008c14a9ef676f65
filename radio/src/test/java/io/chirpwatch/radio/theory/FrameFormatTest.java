package io.chirpwatch.radio.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.radio.phy.Shared;
import io.chirpwatch.radio.phy.Transmitter;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameFormatTest {
  @Test
  void countsTheSymbolsThatAnotherTransmitterSends() throws IOException {
    List<String> vectors = Files.readAllLines(Shared.file("vectors/symbols.jsonl"));
    assertThat(vectors).isNotEmpty();
    ObjectMapper json = new ObjectMapper();
    for (String line : vectors) {
      JsonNode vector = json.readTree(line);
      FrameFormat format =
          new FrameFormat(
              vector.get("sf").intValue(),
              125e3,
              Integer.parseInt(vector.get("coding_rate").asText().substring(2)),
              8,
              vector.get("crc").booleanValue(),
              vector.get("implicit_header").booleanValue(),
              vector.get("ldro").booleanValue());
      assertThat(format.dataSymbols(vector.get("payload").asText().length() / 2))
          .as(line)
          .isEqualTo(vector.get("symbols").size());
    }
  }

  @Test
  void lastsAsLongAsTheTransmittersFrames() {
    for (int sf = 7; sf <= 12; sf++) {
      for (int bytes = 0; bytes <= 255; bytes++) {
        assertThat(FrameFormat.of(sf, 250e3).airtimeS(bytes))
            .isCloseTo(new Transmitter(sf, 250e3).airtimeS(bytes), within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"5, 0, 27.25", "5, 16, 62.25", "6, 16, 52.25"})
  void belowSf7TheFirstBlockIsFullAndTwoSymbolsAreAdded(int sf, int bytes, double symbols) {
    // 8 + 6.25 + 8 + 5 ceil((8 bytes + 16 + 20 - 4 SF) / (4 SF))
    assertThat(FrameFormat.of(sf, 125e3).symbols(bytes)).isEqualTo(symbols);
  }
}
