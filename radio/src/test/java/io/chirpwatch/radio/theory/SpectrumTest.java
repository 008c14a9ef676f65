package io.chirpwatch.radio.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference values were computed apart from this project, with SciPy's Fresnel integrals. */
class SpectrumTest {
  @ParameterizedTest
  @CsvSource({
    "3, 0, -2.051, -19.533", "3, 0.25, 0.871, -16.611", "3, 0.5, -7.304, -24.786",
    "3, 0.625, -12.201, -29.683", "3, 1, -23.236, -40.718", "3, -2, -37.058, -54.540",
    "7, 0, -0.381, -42.491", "7, 0.25, -0.501, -42.612", "7, 0.5, -6.228, -48.338",
    "7, 0.625, -20.159, -62.270", "7, 1, -34.572, -76.682", "7, 2, -48.550, -90.661",
    "12, 0, -0.062, -72.308", "12, 0.25, -0.083, -72.329", "12, 0.5, -6.052, -78.298",
    "12, 0.625, -35.050, -107.296", "12, 1, -49.589, -121.836", "12, 2, -63.569, -135.815"
  })
  void matchesTheReferenceLevels(int sf, double fOverB, double continuousDb, double lineDb) {
    Spectrum spectrum = Spectrum.of(sf);
    assertThat(decibels(spectrum.continuous(fOverB))).isCloseTo(continuousDb, within(0.001));
    assertThat(decibels(spectrum.line(fOverB).orElseThrow())).isCloseTo(lineDb, within(0.001));
  }

  @ParameterizedTest
  @CsvSource({
    // At SF3 it is the line at 0.75 B that brings the total to 99%.
    "3, 1.5, 1e-6",
    "5, 1.184, .001",
    "7, 1.045, .001",
    "10, .99, .001",
    "12, .986, .001"
  })
  void matchesTheReferenceB99(int sf, double b99, double tolerance) {
    assertThat(Spectrum.of(sf).b99()).isCloseTo(b99, within(tolerance));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.013, -0.27, 0.49, 0.71, -3.3})
  void betweenLinesAgreesWithNumericalIntegration(double f) {
    Modulation sf4 = new Modulation(4);
    double meanPower = 0;
    Complex mean = Complex.ZERO;
    for (int i = 0; i < 16; i++) {
      int symbol = i;
      Complex x =
          Integrals.simpson(t -> sf4.waveform(symbol, t).times(Complex.ofTurns(-f * t)), 16, 16000);
      meanPower += x.power() / 16;
      mean = mean.plus(x.times(1 / 16.0));
    }
    assertThat(Spectrum.of(4).continuous(f))
        .isCloseTo((meanPower - mean.power()) / 16, withinPercentage(1e-4));
    assertThat(Spectrum.of(4).line(f)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6, 9, 12})
  void thePowerSumsToOneWithAnMthInTheLines(int sf) {
    assertThat(Spectrum.of(sf).power(-8, 8)).isCloseTo(1, within(1e-5));
    assertThat(Spectrum.of(sf).discretePower() * (1 << sf)).isCloseTo(1, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"3, 1000", "12, 1000", "12, 999.9999"})
  void farSkirtsFallAsTheFourthPower(int sf, double f) {
    double ratio = Spectrum.of(sf).continuous(f) / Spectrum.of(sf).continuous(f - 500);
    assertThat(decibels(ratio)).isCloseTo(40 * Math.log10((f - 500) / f), within(0.01));
  }

  @Test
  void matchesThePapersMaskFigureAtTheBandEdge() {
    // 14 dBm, 1 kHz bins: 100 kHz from a 125 kHz carrier, and 300 kHz from a 250 kHz one.
    Spectrum sf7 = Spectrum.of(7);
    assertThat(14 + decibels(sf7.power(99.5 / 125, 100.5 / 125))).isCloseTo(-35.25, within(0.1));
    assertThat(14 + decibels(sf7.power(299.5 / 250, 300.5 / 250))).isCloseTo(-47.6, within(0.1));
  }

  private static double decibels(double power) {
    return 10 * Math.log10(power);
  }
}
