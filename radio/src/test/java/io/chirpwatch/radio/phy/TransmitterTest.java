package io.chirpwatch.radio.phy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransmitterTest {
  @Test
  void airtimeIsTheDataSheetsLessOneChip() {
    // 8 + 4.25 symbols, then 8 + ceil((8 x 20 - 4 SF + 28 + 16) / (4 (SF - 2 LDRO))) x 5.
    assertThat(Air.sf(7).airtimeS(20)).isCloseTo(56.576e-3 - 8e-6, within(1e-9));
    assertThat(Air.sf(12).airtimeS(20)).isCloseTo(1318.912e-3 - 8e-6, within(1e-9));
  }

  /** A wrong symbol, or a wrong phase at any joint, would break the run of small phase steps. */
  @ParameterizedTest
  @ValueSource(strings = {"lorawan-a_868M_2000k", "lorawan-b_868M_2000k"})
  void followsARealChipInPhase(String name) throws IOException {
    JsonNode truth =
        new ObjectMapper()
            .readTree(Shared.file("captures/" + name + ".truth.json").toFile())
            .get("frames")
            .get(0);
    FloatBuffer recorded =
        ByteBuffer.wrap(Files.readAllBytes(Shared.file("captures/" + name + ".cf32")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer();
    int start = truth.get("start_sample").asInt();
    double carrierHz = truth.get("frequency_hz").asDouble();
    // One crystal drives these devices' carrier and clock.
    Waveform sent =
        Air.sf(7)
            .clockPpm((carrierHz - 868.1e6) / 868.1)
            .transmit(
                HexFormat.of().parseHex(truth.get("payload").asText()),
                2e6,
                start,
                carrierHz - 868e6,
                1);

    int length = 128 * 16;
    float[] re = new float[length];
    float[] im = new float[length];
    double lastPhase = 0;
    // The last block's padding is the chip's own, so stop before it.
    for (int symbol = 0; symbol < 105; symbol++) {
      int first = start + symbol * length;
      sent.render(first, length, re, im);
      double sumRe = 0;
      double sumIm = 0;
      double energy = 0;
      for (int i = 0; i < length; i++) {
        float x = recorded.get(2 * (first + i));
        float y = recorded.get(2 * (first + i) + 1);
        sumRe += x * re[i] + y * im[i];
        sumIm += y * re[i] - x * im[i];
        energy += x * x + y * y;
      }
      assertThat(Math.hypot(sumRe, sumIm) / Math.sqrt(energy * length))
          .as("symbol %d", symbol)
          .isGreaterThan(0.9);
      double phase = Math.atan2(sumIm, sumRe);
      if (symbol > 0) {
        assertThat(Math.IEEEremainder(phase - lastPhase, 2 * Math.PI))
            .as("symbol %d", symbol)
            .isCloseTo(0, within(0.8));
      }
      lastPhase = phase;
    }
  }
}
