package io.chirpwatch.radio.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModulationTest {
  private final Modulation sf5 = new Modulation(5);

  @ParameterizedTest
  @CsvSource({
    "3, 0.21221, 1.036",
    "5, 0.09095, 0.414",
    "7, 0.04487, 0.199",
    "10, 0.01528, 0.067",
    "12, 0.00758, 0.033"
  })
  void matchesTheReferenceValues(int sf, double correlation, double penaltyDb) {
    assertThat(new Modulation(sf).maxRealCorrelation()).isCloseTo(correlation, within(5e-6));
    assertThat(new Modulation(sf).snrPenaltyDb()).isCloseTo(penaltyDb, within(5e-4));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "3, 8", "30, 2", "7, 7", "0, 31", "1, 25"})
  void crossCorrelationAgreesWithNumericalIntegration(int a, int b) {
    Complex integral =
        Integrals.simpson(t -> sf5.waveform(a, t).times(sf5.waveform(b, t).conjugate()), 32, 6400);
    assertThat(Integrals.distance(sf5.crossCorrelation(a, b), integral.times(1 / 32.0)))
        .isLessThan(1e-8);
  }

  @ParameterizedTest
  @CsvSource({"0, 0, -0.5", "8, 0, -0.25", "8, 23, 0.46875", "8, 25, -0.46875"})
  void theSweepRisesFromTheSymbolAndWraps(int symbol, double time, double frequency) {
    Complex step = sf5.waveform(symbol, time + 1e-5).times(sf5.waveform(symbol, time).conjugate());
    assertThat(Math.atan2(step.im(), step.re()) / (2 * Math.PI * 1e-5))
        .isCloseTo(frequency, within(1e-5));
  }

  @Test
  void everySymbolEndsAtThePhaseWhereAllStart() {
    for (int symbol = 0; symbol < 32; symbol++) {
      assertThat(Integrals.distance(sf5.waveform(symbol, 32), Complex.ONE)).isLessThan(1e-12);
    }
  }

  @Test
  void chipRateSamplesLieOnTheWaveformAndAreOrthogonal() {
    for (int symbol = 0; symbol < 32; symbol++) {
      Complex sum = Complex.ZERO;
      for (int chip = 0; chip < 32; chip++) {
        Complex sample = sf5.sample(symbol, chip);
        assertThat(Integrals.distance(sample, sf5.waveform(symbol, chip))).isLessThan(1e-12);
        sum = sum.plus(sample.times(sf5.sample(9, chip).conjugate()));
      }
      assertThat(Math.sqrt(sum.power())).isCloseTo(symbol == 9 ? 32 : 0, within(1e-10));
    }
  }

  @Test
  void refusesOtherSpreadingFactors() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Modulation(13))
        .withMessage("SF is 3 to 12, not 13");
  }
}
