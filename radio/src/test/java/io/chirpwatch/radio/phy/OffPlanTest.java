package io.chirpwatch.radio.phy;

import static io.chirpwatch.radio.phy.Air.channels;
import static io.chirpwatch.radio.phy.Air.sf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames on no channel that the receiver was told of. */
class OffPlanTest {
  @ParameterizedTest
  @CsvSource({
    "2400000, 500000, 7, 611000", "2400000, 500000, 5, -803000", "1000000, 250000, 11, -207000",
    "1000000, 125000, 12, 333000", "1000000, 125000, 6, -1000", "500000, 62500, 10, 151000",
    "250000, 41666.667, 8, -60100", "250000, 31250, 9, 20700", "250000, 20833.333, 7, 90000",
    "250000, 15625, 9, -33300", "96000, 10416.667, 7, 12345", "250000, 7812.5, 8, 70700",
    "48000, 7812.5, 12, -9000",
  })
  void findsCarrierBandwidthAndSf(double rateHz, double bandwidthHz, int sf, double offsetHz) {
    Transmitter transmitter = new Transmitter(sf, bandwidthHz).inverted(sf % 2 == 0).clockPpm(8);
    Air air = new Air(sf, rateHz, 0, 0.6 + transmitter.airtimeS(10));
    String payload =
        air.send(
            transmitter, 10, 0.4, offsetHz, 1 + 10 * Math.log10(bandwidthHz / Air.BANDWIDTH_HZ));
    assertThat(air.receive(List.of()))
        .singleElement()
        .satisfies(
            frame -> {
              assertThat(frame.payloadHex()).isEqualTo(payload);
              assertThat(frame.sf()).isEqualTo(sf);
              assertThat(frame.preambleSymbols()).isEqualTo(8);
              assertThat(frame.bandwidthHz()).isCloseTo(bandwidthHz, within(0.01));
              assertThat(frame.offsetHz()).isCloseTo(offsetHz, within(300.0));
            });
  }

  @ParameterizedTest
  @CsvSource({"48000, 31250, 0", "1000000, 250000, 200000", "250000, 7812.5, -50000"})
  void aCaptureMayHoldNothingButTheFrame(double rateHz, double bandwidthHz, double offsetHz) {
    Transmitter transmitter = new Transmitter(7, bandwidthHz);
    Air air = new Air(6, rateHz, 0, transmitter.airtimeS(10) + 0.001);
    String payload = air.send(transmitter, 10, 0, offsetHz, 10);
    assertThat(air.receive(List.of())).extracting(Reception::payloadHex).containsExactly(payload);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-25, 12, 20})
  void slowSymbolsStandADriftingCarrier(double driftHzS) {
    Transmitter transmitter = new Transmitter(10, 15625);
    Air air = new Air(7, 96e3, 0, 0.8 + transmitter.airtimeS(10));
    String payload = air.send(transmitter, 10, 0.5, 20e3, 5);
    air.turn(0, air.samples.re().length, i -> driftHzS / 2 * Math.pow(i / 96e3, 2));
    assertThat(air.receive(List.of())).extracting(Reception::payloadHex).containsExactly(payload);
  }

  @Test
  void aFrameTooCrowdedToBeFoundIsTracedFromItsMirrorImage() {
    Air air = new Air(8, 1e6, 0, 1.5);
    air.key(true, 0, 1.5, 290e3, 36);
    air.key(true, 0, 1.5, 330e3, 36);
    String payload = air.send(sf(9), 12, 0.8, 300e3, 30);
    for (int i = 0; i < air.samples.re().length; i++) {
      air.samples.re()[i] *= 1.1f;
    }
    assertThat(air.receive(channels(-300e3)))
        .singleElement()
        .satisfies(
            frame -> {
              assertThat(frame.payloadHex()).isEqualTo(payload);
              assertThat(frame.offsetHz()).isCloseTo(300e3, within(200.0));
            });
  }

  @ParameterizedTest
  @CsvSource({"250000, 0", "500000, 30000", "125000, 80000"})
  void aFrameThatSticksOutFromUnderAStrongerOneIsHeard(double bandwidthHz, double offsetHz) {
    Air air = new Air(9, 1e6, 0, 1.6);
    String strong = air.send(sf(9), 40, 0.4, 0, 35);
    String weak = air.send(new Transmitter(8, bandwidthHz), 12, 0.5, offsetHz, 18);
    assertThat(air.receive(channels(0)))
        .extracting(Reception::payloadHex)
        .containsExactlyInAnyOrder(strong, weak);
  }

  @ParameterizedTest
  @ValueSource(ints = {128, 256, 1024})
  void aPeriodicSignalIsNoPreamble(int periodSamples) {
    Air air = new Air(10, 500e3, 0, 2);
    for (int i = 200_000; i < 700_000; i++) {
      // Frequency modulation by a tone, 50 kHz to each side.
      double angle = 0.1 * periodSamples * Math.sin(2 * Math.PI * i / periodSamples);
      air.samples.re()[i] += (float) (0.1 * Math.cos(angle));
      air.samples.im()[i] += (float) (0.1 * Math.sin(angle));
    }
    assertThat(air.receive(channels(0))).isEmpty();
  }

  @Test
  void aLongPreambleIsFollowedToItsEnd() {
    Air air = new Air(1, 500e3, 0, 3);
    String payload = air.send(sf(8).preambleSymbols(1000), 10, 0.3, 141e3, 5);
    assertThat(air.receive(channels(-100e3)))
        .singleElement()
        .satisfies(
            frame -> {
              assertThat(frame.payloadHex()).isEqualTo(payload);
              assertThat(frame.preambleSymbols()).isEqualTo(1000);
            });
  }

  @Test
  void neighboursOnAndOffThePlanAreAllHeard() {
    Air air = new Air(2, 1e6, 0, 2);
    List<String> sent =
        List.of(
            air.send(sf(10), 30, 0.3, 0, 30),
            air.send(sf(8), 20, 0.45, 150e3, 3),
            air.send(new Transmitter(9, 62.5e3), 20, 0.44, 262e3, 2),
            air.send(new Transmitter(7, 250e3), 20, 0.5, -290e3, 10));
    assertThat(air.receive(channels(0)))
        .extracting(Reception::payloadHex)
        .containsExactlyInAnyOrderElementsOf(sent);
  }

  @Test
  void aTrainOfShortFramesIsHeardWhole() {
    Air air = new Air(3, 1e6, 0, 1.2);
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      sent.add(air.send(new Transmitter(7, 500e3), 12, 0.2 + 0.02 * i, 111e3, 15));
    }
    assertThat(air.receive(List.of()))
        .extracting(Reception::payloadHex)
        .containsExactlyInAnyOrderElementsOf(sent);
  }

  @Test
  void aMirrorImageOnAChannelYieldsToItsOriginalOffThePlan() {
    Air air = new Air(4, 1e6, 0, 2);
    String payload = air.send(sf(7), 12, 0.4, 300e3, 45);
    for (int i = 0; i < air.samples.re().length; i++) {
      air.samples.re()[i] *= 1.02f;
    }
    assertThat(air.receive(channels(-300e3)))
        .singleElement()
        .satisfies(
            frame -> {
              assertThat(frame.payloadHex()).isEqualTo(payload);
              assertThat(frame.inverted()).isFalse();
            });
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void keyedBurstsAndCarriersAreNotLoRa(boolean fsk) {
    Air air = new Air(5, 500e3, 0, 4);
    for (int i = 0; i < 12; i++) {
      air.key(
          fsk,
          0.3 * i + 0.1,
          0.3 * i + 0.11 + 0.02 * i,
          air.random.nextDouble(-200e3, 200e3),
          3 * i);
    }
    air.jam(1.5, 3, 40e3, 20);
    assertThat(air.receive(channels(0))).isEmpty();
  }
}
