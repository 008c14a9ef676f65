package io.chirpwatch.radio.compliance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.chirpwatch.radio.phy.Transmitter;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeakDetectorTest {
  private static final Rules PEAK = Rules.builtIn().withDetector("peak");

  /**
   * At 14 dBm, 100 kHz from the carrier, in 1 kHz. The SF7 figure is another simulation's, of
   * random symbols. SF12's preamble shows lone wraps: 1505 Hz x (1/37.5 kHz - 1/162.5 kHz) / 2 pi.
   */
  @ParameterizedTest
  @CsvSource({"7, 0.39, -23.7, 1.5", "12, 0.25, -32.2, 0.5"})
  void holdsWhatAnAnalyserWouldOfAnIdealFrame(int sf, double seconds, double dbm, double slack) {
    byte[] payload = new byte[255];
    new Random(1).nextBytes(payload);
    float[] re = new float[(int) (seconds * 1e6)];
    float[] im = new float[re.length];
    new Transmitter(sf, 125e3).transmit(payload, 1e6, -10, 0, 1).render(0, re.length, re, im);
    PeakHold hold = new PeakHold(1e6, 1e3);
    hold.add(re, im, re.length);
    assertThat(14 + Decibels.of(hold.powerAt(-100e3))).isCloseTo(dbm, within(slack));
  }

  @Test
  void aToneReadsTheSameAsByTheAverage() {
    Finding mask = judge(PEAK, 45, b -> b.spur(-400e3, -30)).findings().get(0);
    assertThat(mask.measured()).isCloseTo(14 - 30, within(1.0));
    assertThat(mask.assumptions()).anyMatch(line -> line.contains("peak detector"));
  }

  @Test
  void noiseThatMeetsTheMaskOnAverageBreaksItAtItsPeaks() {
    Rules lenient = Rules.builtIn().withAssumedPowerDbm(8);
    assertThat(judge(lenient, 55, b -> b.phaseNoise(-19)).mask().verdict()).isEqualTo(Verdict.PASS);
    assertThat(judge(lenient.withDetector("peak"), 55, b -> b.phaseNoise(-19)).mask().verdict())
        .isEqualTo(Verdict.FAIL);
  }

  @Test
  void aSoundTransmitterPassesWithLessMargin() {
    Rules rules = Rules.builtIn().withAssumedPowerDbm(8);
    Judgement peak = judge(rules.withDetector("peak"), 60, b -> b.mirror(-30));
    assertThat(peak.mask().verdict()).isEqualTo(Verdict.PASS);
    assertThat(peak.maskMarginDb()).isLessThan(judge(rules, 60, b -> b).maskMarginDb() - 6);
  }

  @Test
  void theIdealChirpsOwnPeaksBlameNobody() {
    Judgement judgement = judge(PEAK.withRuleSet("v2.4.1"), 60, b -> b.copy(0, -3, 5));
    assertThat(judgement.findings()).isEmpty();
    assertThat(judgement.mask().reason()).contains("flawless");
    assertThat(judgement.maskMarginDb()).isCloseTo(-30 + 23.7, within(3.0));
  }

  @Test
  void norDoesAStrayBurstOnTopOfALawfulSpur() {
    UnaryOperator<Bench> stray =
        b -> b.spur(-400e3, -54).tone(-400e3, -38, Bench.START + 40_000, Bench.START + 44_000);
    assertThat(judge(PEAK, 60, stray).findings()).isEmpty();
  }

  private static Judgement judge(Rules rules, double snrDb, UnaryOperator<Bench> circumstance) {
    return circumstance.apply(new Bench(1, snrDb)).judge(rules.plan(null, 868.2e6, Bench.RATE_HZ));
  }
}
