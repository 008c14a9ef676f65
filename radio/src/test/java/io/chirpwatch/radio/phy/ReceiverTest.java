package io.chirpwatch.radio.phy;

import static io.chirpwatch.radio.phy.Air.channels;
import static io.chirpwatch.radio.phy.Air.sf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the receiver hears. The replay tests hold it against real recordings. */
class ReceiverTest {
  private static final double RATE_HZ = 500e3;

  @ParameterizedTest
  @CsvSource({
    "125000, 0, 7",
    "126000, 0, 8",
    "200000, 30000, 9",
    "250000, -50000, 12",
    "1024000, -200000, 11",
    "1234567, 333333, 8",
    "2000000, -100000, 10",
    "2400000, 700000, 7",
    "10000000, 4100000, 7"
  })
  void measuresAFrameAtAnySampleRate(double rateHz, double channelHz, int sf) {
    Air air = new Air(sf, rateHz, 0, sf(sf).airtimeS(12) + 0.04);
    String payload = air.send(sf(sf), 12, 0.02, channelHz + 321, 5);

    List<Reception> heard = air.receive(channels(channelHz));

    assertThat(heard)
        .extracting(Reception::payloadHex, Reception::sf, Reception::crc)
        .containsExactly(tuple(payload, sf, Crc.OK));
    Reception frame = heard.get(0);
    double chip = rateHz / Air.BANDWIDTH_HZ;
    assertThat((double) frame.startSample()).isCloseTo(0.02 * rateHz, within(1 + chip / 2));
    assertThat((double) frame.endSample())
        .isCloseTo((0.02 + sf(sf).airtimeS(12)) * rateHz, within(2 + chip / 2));
    assertThat(frame.offsetHz()).isCloseTo(channelHz + 321, within(30.0));
    assertThat(frame.powerDbfs()).isCloseTo(Air.NOISE_DBFS + 5, within(0.3));
    assertThat(frame.snrDb()).isCloseTo(5, within(0.7));
  }

  static Stream<Arguments> awkwardFrames() {
    return Stream.of(
        argumentSet("empty payload", sf(7), 0, 0),
        argumentSet("longest payload", sf(7), 255, 0),
        argumentSet("slow clock, true carrier", sf(10).clockPpm(-40), 120, 0),
        argumentSet("carrier a quarter high", sf(8), 20, 31_250),
        argumentSet("carrier a quarter low", sf(9), 20, -31_250),
        argumentSet("LDRO forced on", sf(8).lowDataRate(true), 20, 0),
        argumentSet("LDRO forced off", sf(11).lowDataRate(false), 20, 0),
        argumentSet("no CRC, LDRO forced on", sf(8).crc(false).lowDataRate(true), 3, 0),
        argumentSet("rate 4/6", sf(7).codingRate(CodingRate.CR_4_6), 20, 0),
        argumentSet("rate 4/7", sf(7).codingRate(CodingRate.CR_4_7), 20, 0),
        argumentSet("rate 4/8", sf(7).codingRate(CodingRate.CR_4_8), 20, 0));
  }

  @ParameterizedTest
  @MethodSource("awkwardFrames")
  void needsNoSettings(Transmitter transmitter, int bytes, double carrierHz) {
    Air air = new Air(1, RATE_HZ, 0, transmitter.airtimeS(bytes) + 0.1);
    String payload = air.send(transmitter, bytes, 0.05, carrierHz, 0);
    assertThat(air.receive(channels(0))).extracting(Reception::payloadHex).containsExactly(payload);
  }

  @ParameterizedTest
  @CsvSource({
    "0x34, 8, false",
    "0x12, 6, false",
    "0x00, 8, false",
    "0x2B, 16, true",
    "0xFF, 300, false"
  })
  void readsSyncWordPreambleAndPolarity(int word, int preamble, boolean inverted) {
    Transmitter transmitter =
        sf(8).syncWord(word).preambleSymbols(preamble).inverted(inverted).crc(!inverted);
    Air air = new Air(2, RATE_HZ, 0, transmitter.airtimeS(9) + 0.1);
    String payload = air.send(transmitter, 9, 0.05, 7000, 0);
    assertThat(air.receive(channels(0)))
        .extracting(
            Reception::payloadHex,
            Reception::syncWord,
            Reception::preambleSymbols,
            Reception::inverted,
            Reception::crc)
        .containsExactly(tuple(payload, word, preamble, inverted, inverted ? Crc.ABSENT : Crc.OK));
  }

  @ParameterizedTest
  @CsvSource({"7, -9.5", "9, -15.3"})
  void hearsNineInTenFramesBelowTheChipsThreshold(int sf, double snrDb) {
    double slotS = 1.5 * sf(sf).airtimeS(16);
    Air air = new Air(3, 250e3, 0, 31 * slotS);
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      double ppm = air.random.nextDouble(-10, 10);
      sent.add(air.send(sf(sf).clockPpm(ppm), 16, (i + 0.5) * slotS, 868 * ppm, snrDb));
    }
    List<String> heard =
        air.receive(channels(0)).stream()
            .filter(frame -> frame.crc() == Crc.OK)
            .map(Reception::payloadHex)
            .toList();
    assertThat(heard).isSubsetOf(sent).doesNotHaveDuplicates().hasSizeGreaterThanOrEqualTo(27);
  }

  @Test
  void strongFramesAreFoundWhereverTheyFallOnTheWindows() {
    double slotS = sf(11).airtimeS(1) + 0.2;
    Air air = new Air(4, 250e3, 0, 25 * slotS);
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 24; i++) {
      sent.add(
          air.send(
              sf(11),
              1,
              (i + air.random.nextDouble(0.1, 0.2)) * slotS,
              air.random.nextDouble(-9e3, 9e3),
              20));
    }
    assertThat(air.receive(channels(0))).extracting(Reception::payloadHex).isEqualTo(sent);
  }

  @Test
  void hearsAllSpreadingFactorsAtOnceOnOneChannel() {
    Air air = new Air(5, RATE_HZ, 0, 1.3);
    List<String> sent = new ArrayList<>();
    for (int sf = 12; sf >= 7; sf--) {
      sent.add(air.send(sf(sf), 8, 0.05 + 0.04 * (12 - sf), 1000 * sf, -2));
    }
    assertThat(air.receive(channels(0)))
        .extracting(Reception::payloadHex)
        .containsExactlyInAnyOrderElementsOf(sent);
  }

  @Test
  void aFrameBuriedByALaterOneIsReadOnceThatIsSubtracted() {
    Air air = new Air(6, RATE_HZ, 0, 0.5);
    String weak = air.send(sf(8), 16, 0.05, -3000, 0);
    String strong = air.send(sf(8), 40, 0.1003, 4000, 20);
    assertThat(air.receive(channels(0)))
        .extracting(Reception::payloadHex)
        .containsExactlyInAnyOrder(weak, strong);
  }

  @ParameterizedTest
  @CsvSource({"7, 7, 25", "9, 7, 30", "10, 9, 35"})
  void aPreambleUnderAStrongerFrameIsFoundOnceThatIsSubtracted(
      int strongSf, int weakSf, int leadDb) {
    Air air = new Air(strongSf, 500e3, 0, 1.5);
    String strong = air.send(sf(strongSf), 40, 0.3, 2e3, leadDb - 3);
    String weak = air.send(sf(weakSf), 12, 0.3 + 17.3 * (1 << strongSf) / 125e3, -4e3, -3);
    List<Reception> heard = air.receive(channels(0));
    assertThat(heard).extracting(Reception::payloadHex).containsExactlyInAnyOrder(strong, weak);
    assertThat(heard.stream().mapToDouble(Reception::snrDb).max().orElseThrow())
        .isCloseTo(leadDb - 3, within(0.7));
    assertThat(heard.get(0).overlapping()).containsExactly(heard.get(1).waveform());
    assertThat(heard.get(1).overlapping()).containsExactly(heard.get(0).waveform());
  }

  @Test
  void aStrongSignalAtTheMirrorFrequencyDoesNotMakeImagesOfWeakFrames() {
    Air air = new Air(14, 1e6, 0, 3.2);
    air.key(true, 0, 3.2, -300e3, 40);
    List<String> sent =
        IntStream.range(0, 60)
            .mapToObj(i -> air.send(sf(7), 8, 0.1 + 0.05 * i, 300e3, -3))
            .toList();
    assertThat(air.receive(channels(300e3))).extracting(Reception::payloadHex).isEqualTo(sent);
  }

  @ParameterizedTest
  @ValueSource(floats = {0.04f, 25})
  void aStepInGainDoesNotLoseAStrongFrame(float gain) {
    Air air = new Air(15, 250e3, 0, 0.5);
    String payload = air.send(sf(8), 30, 0.1, 1e3, 10);
    for (int i = 45_000; i < air.samples.re().length; i++) {
      air.samples.re()[i] *= gain;
      air.samples.im()[i] *= gain;
    }
    assertThat(air.receive(channels(0))).extracting(Reception::payloadHex).containsExactly(payload);
  }

  @Test
  void leaksAndMirrorImagesAreNotFrames() {
    Air air = new Air(7, 1e6, 0, 0.5);
    String payload = air.send(sf(8), 16, 0.1, 205e3, 55);
    for (int i = 0; i < air.samples.re().length; i++) {
      air.samples.re()[i] *= 1.02f;
    }
    List<Channel> plan = new ArrayList<>(channels(-200e3, 0, 200e3, 215e3));
    plan.add(new Channel(0, 250e3));
    plan.add(new Channel(200e3, 250e3));
    assertThat(air.receive(plan))
        .extracting(Reception::payloadHex, Reception::inverted)
        .containsExactly(tuple(payload, false));
  }

  @Test
  void aMirrorImageIsNoFrameEvenWhenItsOriginalIsJammed() {
    Air air = new Air(16, 1e6, 0, 0.5);
    air.send(sf(8), 40, 0.1, 205e3, 50);
    for (int i = 0; i < air.samples.re().length; i++) {
      air.samples.re()[i] *= 1.02f;
    }
    air.jam(0.15, 0.3, 205e3, 80);
    assertThat(air.receive(channels(-200e3, 200e3)))
        .extracting(Reception::payloadHex, Reception::inverted)
        .containsExactly(tuple(null, false));
  }

  @Test
  void followsFramesThroughFades() {
    double slotS = sf(9).airtimeS(16) + 0.037;
    Air air = new Air(17, 250e3, 0, 13 * slotS);
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      sent.add(air.send(sf(9).crc(false), 16, (i + 0.5) * slotS, 3000, 25));
    }
    for (int i = 0; i < air.samples.re().length; i++) {
      // 10 dB deep, 13 times a second.
      float gain = (float) (1 + 0.52 * Math.sin(2 * Math.PI * 13 * i / 250e3));
      air.samples.re()[i] *= gain;
      air.samples.im()[i] *= gain;
    }
    List<Reception> heard = air.receive(channels(0));
    assertThat(heard).extracting(Reception::payloadHex).isEqualTo(sent);
    assertThat(heard).extracting(Reception::preambleSymbols).containsOnly(8);
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 8})
  void tellsACarrierAQuarterHighFromOneAQuarterLow(int sf) {
    double slotS = 1.5 * sf(sf).airtimeS(10);
    Air air = new Air(18, RATE_HZ, 0, 31 * slotS);
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      double carrierHz = (i % 2 == 0 ? 1 : -1) * air.random.nextDouble(26e3, 31_250);
      sent.add(air.send(sf(sf), 10, (i + 0.5) * slotS, carrierHz, air.random.nextDouble(0, 30)));
    }
    assertThat(air.receive(channels(0))).extracting(Reception::payloadHex).isEqualTo(sent);
  }

  @ParameterizedTest
  @CsvSource({"40000, false", "-48000, false", "62000, true", "-75000, true", "90000, false"})
  void aFrameFarOffItsChannelGetsItsOwnCarrier(double carrierHz, boolean inverted) {
    Air air = new Air(19, 1e6, 0, 1.3);
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      sent.add(air.send(sf(7 + i % 2).inverted(inverted), 16, 0.05 + 0.1503 * i, carrierHz, 15));
    }
    List<Reception> heard = air.receive(channels(0));
    assertThat(heard).extracting(Reception::payloadHex).isEqualTo(sent);
    assertThat(heard).allMatch(frame -> Math.abs(frame.offsetHz() - carrierHz) < 50);
  }

  @Test
  void zerosBeforeAFrameAreNotItsNoise() {
    Air air = new Air(20, RATE_HZ, 0, 0.3);
    air.send(sf(7), 16, 0.1, 0, 10);
    Arrays.fill(air.samples.re(), 0, 50_000, 0);
    Arrays.fill(air.samples.im(), 0, 50_000, 0);
    assertThat(air.receive(channels(0)).get(0).snrDb()).isCloseTo(10, within(0.7));
  }

  @Test
  void aDcSpikeDoesNotDeafenIt() {
    Air air = new Air(8, RATE_HZ, 0, 0.3);
    String payload = air.send(sf(7), 16, 0.1, 2000, -5);
    for (int i = 0; i < air.samples.re().length; i++) {
      air.samples.re()[i] += 0.05f;
    }
    assertThat(air.receive(channels(0))).extracting(Reception::payloadHex).containsExactly(payload);
  }

  @Test
  void aCaptureMayBeginAndEndWithTheFrame() {
    Air air = new Air(9, RATE_HZ, 1000, sf(8).airtimeS(16));
    String payload = air.send(sf(8), 16, 0, 0, 28);
    List<Reception> heard = air.receive(channels(0));
    assertThat(heard).extracting(Reception::payloadHex).containsExactly(payload);
    assertThat(heard.get(0).startSample()).isBetween(1000L, 1002L);
    assertThat(heard.get(0).snrDb()).isCloseTo(28, within(1.5));
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void aFrameThatIsCutOffHasNoPayload(boolean crc) {
    Air air = new Air(10, RATE_HZ, 0, 0.15);
    air.send(sf(8).crc(crc), 60, 0.05, 0, 10);
    assertThat(air.receive(channels(0)))
        .extracting(Reception::payloadHex, Reception::crc, Reception::sf)
        .containsExactly(tuple(null, Crc.BAD, 8));
  }

  @Test
  void framesWithoutACrcAreRightOrHaveNoPayload() {
    double slotS = 1.5 * sf(7).airtimeS(16);
    Air air = new Air(11, 250e3, 0, 61 * slotS);
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      sent.add(air.send(sf(7).crc(false), 16, (i + 0.5) * slotS, 0, -11.5));
    }
    List<Reception> heard = air.receive(channels(0));
    assertThat(heard).extracting(Reception::crc).contains(Crc.BAD, Crc.ABSENT);
    assertThat(heard)
        .filteredOn(frame -> frame.crc() != Crc.BAD)
        .extracting(Reception::payloadHex)
        .isSubsetOf(sent);
  }

  @Test
  void theRebuiltWaveformCancelsTheFrame() {
    Air air = new Air(12, 1e6, 0, 0.25);
    air.send(sf(8).clockPpm(15).inverted(true), 20, 0.05, 213e3, 60);
    Reception frame = air.receive(channels(200e3)).get(0);
    int count = (int) (frame.endSample() - frame.startSample());
    float[][] rebuilt = new float[2][count];
    frame.waveform().render(frame.startSample(), count, rebuilt[0], rebuilt[1]);
    double residue = 0;
    for (int i = 0; i < count; i++) {
      int at = (int) frame.startSample() + i;
      residue +=
          Math.pow(air.samples.re()[at] - rebuilt[0][i], 2)
              + Math.pow(air.samples.im()[at] - rebuilt[1][i], 2);
    }
    assertThat(10 * Math.log10(residue / count) - frame.powerDbfs()).isLessThan(-33);
  }

  @Test
  void silenceAndOverflowLeaveNoMark() {
    Air air = new Air(13, RATE_HZ, 0, 1);
    Arrays.fill(air.samples.re(), 0, 100_000, 0);
    Arrays.fill(air.samples.im(), 0, 100_000, 0);
    Arrays.fill(air.samples.re(), 120_000, 120_100, Float.MAX_VALUE);
    String payload = air.send(sf(7), 16, 0.8, 0, 0);
    assertThat(air.receive(channels(0))).extracting(Reception::payloadHex).containsExactly(payload);
  }

  @Test
  void noiseHoldsNoFrames() {
    assertThat(new Air(14, RATE_HZ, 0, 8).receive(channels(-150e3, 0, 150e3))).isEmpty();
  }

  @Test
  void refusesAChannelOutsideTheCapture() {
    assertThatThrownBy(() -> new Air(15, RATE_HZ, 0, 0.01).receive(channels(200e3)))
        .hasMessageContaining("does not fit");
  }
}
