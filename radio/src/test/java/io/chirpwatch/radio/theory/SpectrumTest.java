package io.chirpwatch.radio.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.chirpwatch.radio.theory.Spectrum.Point;
import java.util.List;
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

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void theTwoRoutesAgreeAtEveryPoint(int sf) {
    List<Point> fresnel = Spectrum.of(sf).byFresnel(2, 2);
    List<Point> dft = Spectrum.of(sf).byDft(2, 2, 64);
    assertThat(dft).hasSameSizeAs(fresnel).hasSize((4 << sf) + 1);
    double worstDb = 0;
    for (int i = 0; i < dft.size(); i++) {
      Point a = fresnel.get(i);
      Point b = dft.get(i);
      worstDb = Math.max(worstDb, Math.abs(decibels(a.continuous() / b.continuous())));
      worstDb = Math.max(worstDb, Math.abs(decibels(a.line().orElse(1) / b.line().orElse(1))));
    }
    assertThat(worstDb).isLessThan(0.035);
  }

  @Test
  void theDftRouteIsExactlyTheSumOfEverySymbolsPaddedDft() {
    Modulation sf3 = new Modulation(3);
    for (Point point : Spectrum.of(3).byDft(2.5, 3, 5)) {
      double meanPower = 0;
      Complex mean = Complex.ZERO;
      for (int symbol = 0; symbol < 8; symbol++) {
        Complex x = Complex.ZERO;
        for (int i = 0; i < 40; i++) {
          Complex turn = Complex.ofTurns(-point.fOverB() * i / 5);
          x = x.plus(sf3.waveform(symbol, i / 5.0).times(turn).times(1 / 5.0));
        }
        meanPower += x.power() / 8;
        mean = mean.plus(x.times(1 / 8.0));
      }
      assertThat(point.continuous()).isCloseTo((meanPower - mean.power()) / 8, within(1e-12));
      double line = mean.power() / 64;
      point.line().ifPresent(power -> assertThat(power).isCloseTo(line, within(1e-12)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "3, 0.3, 0.001",
    "3, 7.9, 2.3",
    "7, -0.51, 0.2",
    "7, 40.2, 0.3",
    "7, 999.5, 0.1",
    "8, 0.7, 0.003",
    "12, 0.7017, 0.001",
    "12, 999.3, 0.01",
    "12, -20.2, 0.002"
  })
  void aBinOfAnyWidthHoldsItsDensityAndLines(int sf, double fromOverB, double widthInLines) {
    Spectrum spectrum = Spectrum.of(sf);
    int m = 1 << sf;
    double width = widthInLines / m;
    double expected =
        Integrals.simpson(f -> new Complex(spectrum.continuous(fromOverB + f), 0), width, 40).re();
    for (double n = Math.ceil(fromOverB * m); n < fromOverB * m + widthInLines; n++) {
      expected += spectrum.line(n / m).orElseThrow() / (n == fromOverB * m ? 2 : 1);
    }
    assertThat(decibels(spectrum.power(fromOverB, fromOverB + width) / expected))
        .isCloseTo(0, within(0.05));
  }

  @Test
  void aBinMayBeEndlessOrEmpty() {
    Spectrum sf12 = Spectrum.of(12);
    assertThat(sf12.power(Double.NEGATIVE_INFINITY, 0)).isCloseTo(0.5, within(1e-6));
    assertThat(sf12.power(0.25, 0.25)).isZero();
    assertThat(sf12.power(2e3, Double.POSITIVE_INFINITY)).isZero();
  }

  private static double decibels(double power) {
    return 10 * Math.log10(power);
  }
}
