package io.chirpwatch.radio.theory.mask;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.chirpwatch.radio.compliance.Detector;
import io.chirpwatch.radio.compliance.Mask;
import io.chirpwatch.radio.compliance.Rules;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference levels were computed apart from this project. */
class MaskMarginTest {
  private static final Rules PAPER = Rules.builtIn().withRuleSet("V2.4.1");

  @ParameterizedTest
  @CsvSource({"125e3, 868.1e6, 868e6, -35.25", "125e3, 868.5e6, 868.6e6, -35.25"})
  void thePapersOuterChannelsAreTightestAtTheBandEdge(
      double bandwidthHz, double carrierHz, double edgeHz, double levelDbm) {
    MaskMargin margin = margin(PAPER, new Emission(7, bandwidthHz, carrierHz, 14));
    assertThat(margin.passes()).isTrue();
    assertThat(margin.tightest().frequencyHz()).isCloseTo(edgeHz, within(1e3));
    assertThat(margin.tightest().levelDbm()).isCloseTo(levelDbm, within(0.1));
    assertThat(margin.tightest().limitDbm()).isEqualTo(-30);
    assertThat(margin.greatestPowerDbm()).hasValue(14);
  }

  @Test
  void thePapersWideChannelPasses() {
    Emission wide = new Emission(7, 250e3, 868.3e6, 14);
    assertThat(wide.readingDbm(Detector.AVERAGE, 868e6, 1e3)).isCloseTo(-47.6, within(0.1));
    assertThat(margin(PAPER, wide).passes()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "7, 125e3, 14, 100e3, -23.7",
    "12, 125e3, 14, 100e3, -32.1",
    "7, 250e3, 14, 300e3, -38.8",
    "11, 250e3, 27, 125e3, 12.0",
    "8, 62.5e3, 27, 32e3, 14.9"
  })
  void thePeakDetectorReadsWhatAnotherSimulationDoes(
      int sf, double bandwidthHz, double powerDbm, double offsetHz, double levelDbm) {
    assertThat(new Emission(sf, bandwidthHz, 0, powerDbm).readingDbm(Detector.PEAK, offsetHz, 1e3))
        .isCloseTo(levelDbm, within(1.0));
  }

  @Test
  void theGreatestPowerIsWhereTheVerdictTurns() {
    double greatest =
        margin(PAPER, new Emission(7, 125e3, 868.08e6, 14)).greatestPowerDbm().orElseThrow();
    assertThat(greatest).isLessThan(14);
    assertThat(margin(PAPER, new Emission(7, 125e3, 868.08e6, greatest - 0.01)).passes()).isTrue();
    assertThat(margin(PAPER, new Emission(7, 125e3, 868.08e6, greatest + 0.01)).passes()).isFalse();
  }

  @Test
  void meetingTheMaskIsNotEnough() {
    MaskMargin loud = margin(PAPER, new Emission(7, 125e3, 868.3e6, 15));
    MaskMargin astray = margin(PAPER, new Emission(7, 125e3, 868.03e6, -20));
    assertThat(List.of(loud, astray)).allMatch(m -> m.tightest().marginDb() > 0 && !m.passes());
    assertThat(loud.greatestPowerDbm()).hasValue(14);
    assertThat(astray.greatestPowerDbm()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "V3.1.1, 3, 125e3, 868.1e6",
    "V3.1.1, 9, 62.5e3, 869.618e6",
    "V2.4.1, 3, 125e3, 868.21e6",
    "V2.4.1, 4, 250e3, 868.33e6",
    "V2.4.1, 7, 250e3, 868.3e6",
    "V2.4.1, 5, 31.25e3, 868.3e6"
  })
  void theSearchFindsWhatAnExhaustiveOneDoes(
      String ruleSet, int sf, double bandwidthHz, double carrierHz) {
    Emission emission = new Emission(sf, bandwidthHz, carrierHz, 14);
    MaskMargin margin = margin(Rules.builtIn().withRuleSet(ruleSet), emission);
    double least = Double.POSITIVE_INFINITY;
    for (int offsetHz = -2_500_000; offsetHz <= 2_500_000; offsetHz += 100) {
      for (Mask.Segment segment : margin.mask().segments()) {
        double limit = segment.levelAt(offsetHz);
        if (!Double.isNaN(limit)) {
          double widthHz = segment.referenceBandwidthHz();
          double level = emission.readingDbm(Detector.AVERAGE, carrierHz + offsetHz, widthHz);
          least = Math.min(least, limit - level);
        }
      }
    }
    assertThat(margin.tightest().marginDb()).isCloseTo(least, within(0.05));
  }

  @Test
  void aRelativeLimitMovesWithThePower() {
    MaskMargin loud = margin(Rules.builtIn(), new Emission(7, 125e3, 902.3e6, 30));
    MaskMargin quiet = margin(Rules.builtIn(), new Emission(7, 125e3, 902.3e6, 0));
    // 100 kHz of the sweep holds about four fifths of the power.
    assertThat(loud.tightest().limitDbm()).isCloseTo(30 - 0.97 - 30, within(0.15));
    assertThat(quiet.tightest().marginDb()).isCloseTo(loud.tightest().marginDb(), within(1e-9));
    assertThat(margin(Rules.builtIn(), new Emission(5, 125e3, 902.08e6, 0)).greatestPowerDbm())
        .isEmpty();
  }

  @Test
  void carriersOfOneSubBandAddUpOutsideIt() {
    Emission own = new Emission(7, 125e3, 868.1e6, 14);
    Mask mask = PAPER.mask(null, 868.1e6, 125e3);
    List<Emission> others = List.of(own, new Emission(7, 125e3, 867.9e6, 14));
    assertThat(MaskMargin.of(mask, own, others).tightest().levelDbm())
        .isCloseTo(-35.25 + 3.01, within(0.1));
  }

  private static MaskMargin margin(Rules rules, Emission emission) {
    Mask mask = rules.mask(null, emission.carrierHz(), emission.bandwidthHz());
    return MaskMargin.of(mask, emission, List.of());
  }
}
