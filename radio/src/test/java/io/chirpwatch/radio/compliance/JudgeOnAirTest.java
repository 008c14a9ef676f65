package io.chirpwatch.radio.compliance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.chirpwatch.radio.capture.BlockBuffer;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.radio.capture.Captures;
import io.chirpwatch.radio.dsp.SampleArray;
import io.chirpwatch.radio.dsp.Samples;
import io.chirpwatch.radio.phy.Crc;
import io.chirpwatch.radio.phy.Receiver;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.radio.theory.Spectrum;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The judge behind the real receiver, whose rebuilt waveform is only an estimate. */
class JudgeOnAirTest {
  @Test
  void aSpurFailsAndASoundTransmitterPasses() {
    Judgement sound = hear(new Bench(1, 38).copy(0, -6, 3).mirror(-30).record(), 868.2e6).get(0);
    assertThat(sound.mask().verdict()).isEqualTo(Verdict.PASS);
    assertThat(sound.findings()).isEmpty();
    assertThat(hear(new Bench(2, 38).spur(-400e3, -42).record(), 868.2e6).get(0).findings())
        .extracting(Finding::rule)
        .containsExactly(Rule.MASK);
  }

  /** The longest is sampled in runs, and the narrowest has a sweep of only sixteen bins. */
  @ParameterizedTest
  @CsvSource({"5, 125e3, 1e6", "6, 500e3, 2e6", "12, 125e3, 500e3", "7, 7812.5, 125e3"})
  void measuresFramesOfEverySize(int sf, double bandwidthHz, double rateHz) {
    Random random = new Random(sf);
    byte[] payload = new byte[sf < 7 ? 60 : 20];
    random.nextBytes(payload);
    Transmitter transmitter = new Transmitter(sf, bandwidthHz);
    double seconds = transmitter.airtimeS(payload.length) + 0.2;
    SampleArray samples = new SampleArray(rateHz, 0, (int) (seconds * rateHz));
    transmitter
        .transmit(payload, rateHz, 0.1 * rateHz, 0.07 * rateHz, 0.1)
        .render(0, samples.re().length, samples.re(), samples.im());
    for (int i = 0; i < samples.re().length; i++) {
      samples.re()[i] += (float) (5e-4 * random.nextGaussian());
      samples.im()[i] += (float) (5e-4 * random.nextGaussian());
    }
    Judgement judgement = hear(samples, 866e6).get(0);
    assertThat(judgement.findings()).isEmpty();
    assertThat(judgement.shape().verdict()).isEqualTo(Verdict.PASS);
    assertThat(judgement.spectrumDistanceDb()).isLessThan(1.5);
    assertThat(judgement.occupiedBandwidthHz())
        .isCloseTo(Spectrum.of(sf).b99() * bandwidthHz, withinPercentage(5));
  }

  @ParameterizedTest
  @CsvSource({"lorawan-a_868M_2000k.cf32", "lorawan-b_868M_2000k.cf32", "collision_868M_2000k.cs8"})
  void realChipsAreNotBlamedEvenAgainstPerfectSilence(String name) throws IOException {
    Samples recorded = read(name, null);
    // With a background on both sides, any departure from the ideal could be blamed.
    int pad = 200_000;
    SampleArray padded = new SampleArray(2e6, -pad, (int) recorded.end() + 2 * pad);
    recorded.read(-pad, padded.re().length, padded.re(), padded.im());
    assertThat(hear(padded, 868e6))
        .isNotEmpty()
        .allSatisfy(
            judgement -> {
              assertThat(judgement.findings()).isEmpty();
              assertThat(judgement.band().verdict()).isEqualTo(Verdict.PASS);
              // Their author cut these recordings down to the channel.
              assertThat(judgement.mask().reason()).contains("filtered");
            });
  }

  @Test
  void aSoftwareTransmitterAtFullScaleMatchesTheTheoryAndIsNoOverload() throws IOException {
    Judgement judgement = hear(read("software-sf8.cf32", 500e3), null).get(0);
    assertThat(judgement.findings()).isEmpty();
    assertThat(judgement.spectrumDistanceDb()).isLessThan(1);
    assertThat(judgement.occupiedBandwidthHz()).isCloseTo(125e3, withinPercentage(4));
  }

  @ParameterizedTest
  @CsvSource({"clipped-sf11.cs8, 2e6", "telemetry-500khz.wav,"})
  void clippedRecordingsAreOverloads(String name, Double rateHz) throws IOException {
    assertThat(hear(read(name, rateHz), null).get(0).findings())
        .extracting(Finding::rule)
        .containsExactly(Rule.OVERLOAD);
  }

  @Test
  void aTwelveBitRadioClipsFarBelowFullScale() throws IOException {
    Samples recorded = read("clipped-sf11.cs8", 2e6);
    SampleArray quiet = new SampleArray(2e6, 0, (int) recorded.end());
    recorded.read(0, quiet.re().length, quiet.re(), quiet.im());
    for (int i = 0; i < quiet.re().length; i++) {
      quiet.re()[i] /= 16;
      quiet.im()[i] /= 16;
    }
    assertThat(hear(quiet, null).get(0).findings())
        .extracting(Finding::rule)
        .containsExactly(Rule.OVERLOAD);
  }

  private static List<Judgement> hear(Samples samples, Double centerHz) {
    ListeningPlan plan = Rules.builtIn().plan(null, centerHz, samples.rateHz());
    Judge judge = new Judge(plan);
    List<Judgement> judgements = new ArrayList<>();
    new Receiver(samples, plan.channels())
        .finish(
            frame -> {
              if (frame.crc() == Crc.OK) {
                judgements.add(judge.judge(frame, samples));
              }
            });
    return judgements;
  }

  private static Samples read(String name, Double rateHz) throws IOException {
    Path file = Path.of(System.getProperty("chirpwatch.shared", ""), "captures", name);
    if (!Files.exists(file)) {
      System.err.println("Skipped: " + file + " is absent");
    }
    assumeTrue(Files.exists(file), file + " is absent");
    Capture capture = Captures.open(file, new CaptureOptions(rateHz, null, null));
    BlockBuffer samples = new BlockBuffer(capture.format(), capture.rateHz(), 0);
    try (CaptureReader reader = new CaptureReader(capture)) {
      samples.append(reader.read(0, (int) capture.sampleCount()));
    }
    return samples;
  }
}
