package io.chirpwatch.radio.compliance;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.radio.compliance.Sender.Kind;
import io.chirpwatch.radio.phy.Crc;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SenderTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "uplink, 400403020100010001aabb11223344, OK, false, LORAWAN_UPLINK, 01020304, 01020304",
    "downlink, a0efbeadde20010011223344, ABSENT, true, LORAWAN_DOWNLINK, deadbeef,",
    "downlink with a CRC, 60efbeadde20010011223344, OK, true, LORAWAN_DOWNLINK, deadbeef,",
    "join, 00aaaaaaaaaaaaaaaa0807060504030201beef11223344, OK, false, LORAWAN_JOIN,, 0102030405060708",
    "blank DevEUI, 00aaaaaaaaaaaaaaaa0000000000000000beef11223344, OK, false, LORAWAN_JOIN,,",
    "join accept, 20000102030405060708090a0b0c0d0e0f, ABSENT, true, LORAWAN_DOWNLINK,,",
  })
  void readsLoRaWan(
      String what, String hex, Crc crc, boolean inverted, Kind kind, String address, String who) {
    assertThat(Sender.of(0x34, crc, inverted, hex))
        .as(what)
        .isEqualTo(new Sender(kind, address, who));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "first hop, d4c3b2a1, 63, 00d4, !a1b2c3d4",
    "first hop of a node that ends in zero, 00c3b2a1, 63, 00ff, !a1b2c300",
    "first hop under older firmware, d4c3b2a1, 6b, 0000, !a1b2c3d4",
    "no hops allowed, d4c3b2a1, 00, 00d4, !a1b2c3d4",
    "second hop, d4c3b2a1, 62, 0077,",
    "second hop by a node with the same low byte, d4c3b2a1, 62, 00d4,",
    "relayed without spending a hop, d4c3b2a1, 63, 0077,",
    "brought in from MQTT, d4c3b2a1, 73, 0000,",
    "oldest firmware's last hop, d4c3b2a1, 00, 0000,",
  })
  void chargesAMeshtasticNodeOnlyForWhatItTransmitted(
      String what, String from, String flags, String hops, String who) {
    String hex = "ffffffff" + from + "01020304" + flags + "08" + hops + "aabbcc";
    assertThat(Sender.of(0x2B, Crc.OK, false, hex))
        .as(what)
        .isEqualTo(new Sender(who == null ? Kind.MESHTASTIC_RELAY : Kind.MESHTASTIC, null, who));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "undecoded, , BAD, 0x34",
    "no header read, , BAD,",
    "bad CRC, 400403020100010011223344, BAD, 0x34",
    "uplink with no CRC, 400403020100010011223344, ABSENT, 0x34",
    "too short for Meshtastic, 400403020100010011223344, OK, 0x2B",
    "too short, 4004030201000100112233, OK, 0x34",
    "short join request, 000403020100010011223344, OK, 0x34",
    "join on the private word, 00aaaaaaaaaaaaaaaa0807060504030201beef11223344, OK, 0x12",
    "proprietary, e00403020100010011223344, ABSENT, 0x34",
    "unknown version, 410403020100010011223344, OK, 0x34",
    "options overrun, 400403020103010011223344, OK, 0x34",
    "options and port 0, 4004030201010100020011223344, OK, 0x34",
  })
  void namesNobodyUnlessAllAgrees(String why, String hex, Crc crc, Integer syncWord) {
    assertThat(Sender.of(syncWord, crc, false, hex)).as(why).isEqualTo(Sender.NOBODY);
  }

  @Test
  void randomPayloadsOnOtherSyncWordsAreNobody() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      byte[] payload = new byte[random.nextInt(40)];
      random.nextBytes(payload);
      int word = random.nextInt(256);
      Sender sender = Sender.of(word, Crc.OK, false, HexFormat.of().formatHex(payload));
      assertThat(sender.equals(Sender.NOBODY) || word == 0x34 || word == 0x12 || word == 0x2B)
          .isTrue();
    }
  }
}
