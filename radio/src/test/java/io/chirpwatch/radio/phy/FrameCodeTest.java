package io.chirpwatch.radio.phy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class FrameCodeTest {
  @Test
  void reproducesTheReferenceSymbolsBothWays() throws IOException {
    List<String> lines = Files.readAllLines(Shared.file("vectors/symbols.jsonl"));
    assertThat(lines).isNotEmpty();
    ObjectMapper json = new ObjectMapper();
    for (String line : lines) {
      JsonNode vector = json.readTree(line);
      int sf = vector.get("sf").asInt();
      String hex = vector.get("payload").asText();
      CodingRate rate =
          CodingRate.valueOf("CR_" + vector.get("coding_rate").asText().replace('/', '_'));
      Header header = new Header(hex.length() / 2, rate, vector.get("crc").asBoolean());
      FrameCode code =
          new FrameCode(
              sf,
              header,
              vector.get("implicit_header").asBoolean(),
              vector.get("ldro").asBoolean());
      // The vectors come from a software transmitter, which counts symbols one higher than silicon.
      int[] symbols =
          Arrays.stream(json.treeToValue(vector.get("symbols"), int[].class))
              .map(s -> Math.floorMod(s - 1, 1 << sf))
              .toArray();

      assertThat(code.encode(HexFormat.of().parseHex(hex))).as(line).isEqualTo(symbols);
      List<int[]> blocks = blocks(code, symbols);
      assertThat(code.decode(blocks))
          .as(line)
          .isEqualTo(new Payload(hex, header.hasCrc() ? Crc.OK : Crc.ABSENT));
      if (!code.implicit()) {
        assertThat(Header.parse(code.block(0).nibbles(blocks.get(0)))).as(line).contains(header);
      }
    }
  }

  @Test
  void aWrongSymbolFailsTheCrc() {
    FrameCode code = new FrameCode(7, new Header(16, CodingRate.CR_4_5, true), false, false);
    int[] symbols = code.encode(new byte[16]);
    symbols[9] ^= 5;
    assertThat(code.decode(blocks(code, symbols)).crc()).isEqualTo(Crc.BAD);
  }

  @Test
  void anyOneWrongHeaderBitIsRefused() {
    for (int bit = 0; bit < 4 * Header.NIBBLES; bit++) {
      int[] nibbles = new Header(200, CodingRate.CR_4_7, true).nibbles();
      nibbles[bit / 4] ^= 1 << bit % 4;
      assertThat(Header.parse(nibbles)).isEmpty();
    }
  }

  private static List<int[]> blocks(FrameCode code, int[] symbols) {
    List<int[]> blocks = new ArrayList<>();
    for (int i = 0; i < code.blocks(); i++) {
      blocks.add(Arrays.copyOfRange(symbols, code.symbolsBefore(i), code.symbolsBefore(i + 1)));
    }
    return blocks;
  }
}
