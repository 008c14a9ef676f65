package io.chirpwatch.radio.phy;

import static io.chirpwatch.radio.phy.Air.channels;
import static io.chirpwatch.radio.phy.Air.sf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the receiver says of frames that it cannot decode, and what a profile changes. */
class UndecodedTest {
  private static final double RATE_HZ = 250e3;
  private static final double SYMBOL_S = 256 / Air.BANDWIDTH_HZ;

  /**
   * Turns some symbols of an SF8 frame that begins at 0.1 s into others, by moving their frequency.
   */
  private static void garble(Air air, double fromSymbol, int symbols) {
    int first = (int) ((0.1 + fromSymbol * SYMBOL_S) * RATE_HZ);
    air.turn(first, 512 * symbols, i -> i * (1 + (i - first) / 512 % 7) * 4100.0 / RATE_HZ);
  }

  @ParameterizedTest
  @CsvSource({"12.25, BAD_HEADER", "26.25, BAD_CRC"})
  void aDamagedFrameIsMeasuredAndGivesItsReason(double fromSymbol, Rejection reason) {
    Air air = new Air(1, RATE_HZ, 0, 0.6);
    air.send(sf(8), 40, 0.1, 3e3, 5);
    garble(air, fromSymbol, 8);
    assertThat(air.receive(channels(0)))
        .singleElement()
        .satisfies(
            frame -> {
              assertThat(frame.rejection()).isEqualTo(reason);
              assertThat(frame.payloadHex()).isNull();
              assertThat(frame.crc()).isEqualTo(Crc.BAD);
              assertThat(frame.codingRate())
                  .isEqualTo(reason == Rejection.BAD_CRC ? CodingRate.CR_4_5 : null);
              assertThat(frame.snrDb()).isCloseTo(5, within(1.0));
              assertThat(frame.offsetHz()).isCloseTo(3e3, within(100.0));
              assertThat((frame.endSample() - frame.startSample()) / RATE_HZ)
                  .isCloseTo(sf(8).airtimeS(40), within(SYMBOL_S));
            });
  }

  @ParameterizedTest
  @CsvSource({"7.5, true", "11, false", "16, true", "16, false", "40, true", "40, false"})
  void aFrameThatTheSamplesEndInIsCountedOnce(double symbols, boolean gap) {
    Air air = new Air(2, RATE_HZ, 0, 0.1 + symbols * SYMBOL_S);
    air.send(sf(8), 40, 0.1, 0, 10);
    List<Rejection> reasons = new ArrayList<>();
    Receiver receiver =
        new Receiver(air.samples, channels(0), List.of(), (reason, sample) -> reasons.add(reason));
    if (gap) {
      receiver.finishAtGap(frame -> reasons.add(frame.rejection()));
    } else {
      receiver.finish(frame -> reasons.add(frame.rejection()));
    }
    assertThat(reasons).containsExactly(gap ? Rejection.GAP : Rejection.CUT_OFF);
  }

  @ParameterizedTest
  @CsvSource({
    "5, LOW_SF, true",
    "6, LOW_SF, false",
    "6, CLASSIC, true",
    "6, CLASSIC, false",
    "7, CLASSIC, true",
    "11, CLASSIC, false"
  })
  void anImplicitHeaderNeedsItsProfile(int sf, Framing framing, boolean crc) {
    Transmitter transmitter =
        sf(sf).implicitHeader(true).framing(framing).crc(crc).codingRate(CodingRate.CR_4_6);
    Air air = new Air(sf, RATE_HZ, 0, 0.8 + 2 * transmitter.airtimeS(17));
    String implicit = air.send(transmitter, 17, 0.2, 2e3, 6);
    String explicit = air.send(sf(sf), 9, 0.4 + transmitter.airtimeS(17), 2e3, 6);

    List<Reception> bare =
        air.receive(channels(0), new Profile(sf, null, 90e3, null, 17, CodingRate.CR_4_6, crc));
    assertThat(bare).extracting(Reception::payloadHex).containsExactlyInAnyOrder(null, explicit);
    assertThat(bare)
        .extracting(Reception::rejection)
        .containsExactlyInAnyOrder(Rejection.BAD_HEADER, null);

    List<Reception> heard =
        air.receive(
            channels(0),
            new Profile(sf, null, null, null, 17, CodingRate.CR_4_6, crc),
            new Profile(sf, 125e3, 0.0, 0x34, 12, CodingRate.CR_4_5, true));
    assertThat(heard).extracting(Reception::payloadHex).containsExactly(implicit, explicit);
    assertThat(heard).extracting(Reception::implicitHeader).containsExactly(true, false);
    assertThat(heard).extracting(Reception::syncWord).containsOnly(0x34);
  }

  @Test
  void aDamagedFrameBesideALouderOneIsStillReported() {
    Air air = new Air(3, 500e3, 0, 0.6);
    air.send(sf(8).implicitHeader(true), 20, 0.1, -100e3, 15);
    String loud = air.send(sf(9), 20, 0.09, 100e3, 25);
    assertThat(air.receive(channels(-100e3, 100e3)))
        .extracting(Reception::payloadHex)
        .containsExactlyInAnyOrder(loud, null);
  }

  @Test
  void implicitDataThatSpellAHeaderYieldToTheProfilesCrc() {
    // The bytes whose whitened nibbles are the header of a frame with no CRC.
    int[] nibbles = Arrays.copyOf(new Header(3, CodingRate.CR_4_5, false).nibbles(), 2 * 12);
    byte[] payload =
        HexFormat.of()
            .parseHex(
                Payload.fromNibbles(new Header(12, CodingRate.CR_4_5, false), nibbles, 0).hex());
    Air air = new Air(4, RATE_HZ, 0, 0.5);
    air.send(sf(8).implicitHeader(true), payload, 0.1, 0, 5);
    assertThat(
            air.receive(channels(0), new Profile(8, null, null, null, 12, CodingRate.CR_4_5, true)))
        .extracting(Reception::payloadHex)
        .containsExactly(HexFormat.of().formatHex(payload));
  }

  @Test
  void ofTwoProfilesWithNoCrcEachFrameGetsItsOwnLength() {
    Air air = new Air(5, RATE_HZ, 0, 1);
    Transmitter transmitter = sf(8).implicitHeader(true).crc(false);
    List<String> sent =
        List.of(air.send(transmitter, 10, 0.1, 0, 5), air.send(transmitter, 20, 0.5, 0, 5));
    Profile[] profiles = {
      new Profile(8, null, null, null, 10, CodingRate.CR_4_5, false),
      new Profile(8, null, null, null, 20, CodingRate.CR_4_5, false)
    };
    assertThat(air.receive(channels(0), profiles))
        .extracting(Reception::payloadHex)
        .isEqualTo(sent);
  }
}
