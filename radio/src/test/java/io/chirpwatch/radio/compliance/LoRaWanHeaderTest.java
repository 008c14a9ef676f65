package io.chirpwatch.radio.compliance;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.radio.phy.CodingRate;
import io.chirpwatch.radio.phy.Crc;
import io.chirpwatch.radio.phy.Reception;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoRaWanHeaderTest {
  @Test
  void readsTheAddressMostSignificantFirst() {
    assertThat(read("4004030201000100" + "01aabb" + "11223344", Crc.OK, 0x34))
        .contains(new LoRaWanHeader("01020304", false));
  }

  @Test
  void tellsADownlink() {
    assertThat(read("a0efbeadde200100" + "11223344", Crc.ABSENT, 0x34))
        .contains(new LoRaWanHeader("deadbeef", true));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "undecoded, , BAD, 0x34",
    "bad CRC, 400403020100010011223344, BAD, 0x34",
    "uplink with no CRC, 400403020100010011223344, ABSENT, 0x34",
    "Meshtastic's sync word, 400403020100010011223344, OK, 0x2B",
    "too short, 4004030201000100112233, OK, 0x34",
    "join request, 000403020100010011223344, OK, 0x34",
    "proprietary, e00403020100010011223344, ABSENT, 0x34",
    "unknown version, 410403020100010011223344, OK, 0x34",
    "options overrun, 400403020103010011223344, OK, 0x34",
    "options and port 0, 4004030201010100020011223344, OK, 0x34",
  })
  void namesNoDeviceUnlessTheFrameIsLoRaWanData(String why, String hex, Crc crc, int syncWord) {
    assertThat(read(hex, crc, syncWord)).as(why).isEmpty();
  }

  private static Optional<LoRaWanHeader> read(String hex, Crc crc, int sync) {
    return LoRaWanHeader.of(
        new Reception(
            0, 1, 0, 125e3, 7, false, 8, sync, CodingRate.CR_4_5, false, hex, crc, 0, 0, null));
  }
}
