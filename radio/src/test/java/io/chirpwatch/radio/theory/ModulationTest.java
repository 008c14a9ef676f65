package io.chirpwatch.radio.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
      for (int chip = 0; chip < 32; chip++) {
        Complex sample = sf5.sample(symbol, chip);
        assertThat(Integrals.distance(sample, sf5.waveform(symbol, chip))).isLessThan(1e-12);
      }
      assertThat(sf5.chipRateCorrelation(symbol, 9).magnitude())
          .isCloseTo(symbol == 9 ? 1 : 0, within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 13.3", "8, 23.9", "8, 30.2", "31, 32"})
  void thePhaseIsTheIntegralOfTheFrequency(int symbol, double time) {
    Complex turns = Integrals.simpson(t -> new Complex(sf5.frequency(symbol, t), 0), time, 200_000);
    assertThat(sf5.phase(symbol, time)).isCloseTo(2 * Math.PI * turns.re(), within(2e-3));
  }

  @Test
  void bitRatesAreThoseOfLoRaWanBeforeCoding() {
    assertThat(new Modulation(7).bitRate(125e3) * 4 / 5).isCloseTo(5470, within(2.0));
    assertThat(new Modulation(12).bitRate(125e3) * 4 / 5).isCloseTo(293, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5, 6, 7, 8})
  void theZerosAndTheMaximumAreThoseOfEveryPair(int sf) {
    Modulation m = new Modulation(sf);
    double greatest = 0;
    for (int a = 0; a < m.chips(); a++) {
      for (int b = 0; b < m.chips(); b++) {
        Complex c = m.crossCorrelation(a, b);
        assertThat(m.orthogonal(a, b)).isEqualTo(c.magnitude() < 1e-12);
        assertThat(m.orthogonalInPassband(a, b)).isEqualTo(Math.abs(c.re()) < 1e-12);
        greatest = Math.max(greatest, a == b ? 0 : c.magnitude());
      }
    }
    assertThat(m.maxCorrelation()).isCloseTo(greatest, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void theBoundHolds(int sf) {
    Modulation m = new Modulation(sf);
    assertThat(m.maxCorrelation()).isBetween(m.maxRealCorrelation() - 1e-12, m.correlationBound());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 1, 7.6, 16.5, 31.99, 32})
  void theMeanWaveformIsTheMeanOfTheWaveforms(double time) {
    Complex mean = Complex.ZERO;
    for (int symbol = 0; symbol < 32; symbol++) {
      mean = mean.plus(sf5.waveform(symbol, time).times(1 / 32.0));
    }
    assertThat(Integrals.distance(sf5.meanWaveform(time), mean)).isLessThan(1e-12);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "5, 0.31", "20, -0.5", "31, 2.2"})
  void theTransformAgreesWithNumericalIntegration(int symbol, double f) {
    Complex integral =
        Integrals.simpson(t -> sf5.waveform(symbol, t).times(Complex.ofTurns(-f * t)), 32, 32_000);
    assertThat(Integrals.distance(sf5.transform(symbol, f), integral)).isLessThan(1e-9);
  }

  @Test
  void refusesOtherSpreadingFactors() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Modulation(13))
        .withMessage("SF is 3 to 12, not 13");
  }
}
