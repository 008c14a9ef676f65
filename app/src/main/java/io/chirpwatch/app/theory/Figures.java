package io.chirpwatch.app.theory;

import io.chirpwatch.app.plot.Axis;
import io.chirpwatch.app.plot.Chart;
import io.chirpwatch.app.plot.Style;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.radio.theory.Modulation;
import io.chirpwatch.radio.theory.Spectrum;
import io.chirpwatch.radio.theory.Spectrum.Point;
import io.chirpwatch.radio.theory.mask.Emission;
import io.chirpwatch.radio.theory.mask.MaskMargin;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The paper's figures, drawn from the theory. */
final class Figures {
  /**
   * One figure.
   *
   * @param number as in the paper
   */
  record Figure(String number, String name, Supplier<Chart> chart) {}

  static final List<Figure> ALL =
      List.of(
          new Figure("1", "frequency", Figures::frequency),
          new Figure("2", "phase", Figures::phase),
          new Figure("3a", "continuous-spectrum", Figures::continuous),
          new Figure("3b", "spectral-lines", Figures::lines),
          new Figure("4a", "welch-sf7", () -> WelchComparison.of(7).chart()),
          new Figure("4b", "welch-sf10", () -> WelchComparison.of(10).chart()),
          new Figure("5a", "mask-one-channel", () -> mask(250e3, 868.3e6)),
          new Figure("5b", "mask-three-channels", () -> mask(125e3, 868.1e6, 868.3e6, 868.5e6)));

  private static final List<Integer> SPECTRUM_SFS = List.of(3, 7, 10, 12);
  private static final Axis OFFSET = new Axis("Offset from the carrier, f / B", 0, 2, 0.25);

  private Figures() {}

  private static Chart frequency() {
    Modulation sf7 = new Modulation(7);
    Chart chart =
        new Chart(
            "Instantaneous frequency",
            "Two symbols at SF7. Each starts at a/M, and wraps after 1 − a/M of its time",
            new Axis("Time, symbols", 0, 1, 0.125),
            new Axis("Frequency above the sweep's foot, f / B", 0, 1, 0.25));
    // The last instant belongs to the next symbol.
    double[] times = IntStream.range(0, 4096).mapToDouble(i -> i / 4096.0).toArray();
    for (int symbol : new int[] {32, 80}) {
      chart.add(
          "a = " + symbol, Style.LINE, times, t -> sf7.frequency(symbol, t * sf7.chips()) + 0.5);
    }
    return chart;
  }

  private static Chart phase() {
    Modulation sf3 = new Modulation(3);
    Chart chart =
        new Chart(
            "Phase diagram",
            "Every symbol at SF3, in two intervals. All start and end at the same phase",
            new Axis("Time, symbols", 0, 2, 0.25),
            new Axis("Phase, turns", -1.25, 1.25, 0.5));
    int steps = 128;
    for (int interval : new int[] {0, 1}) {
      // One series for all symbols, with a gap after each.
      double[] times = new double[sf3.chips() * (steps + 2)];
      double[] turns = new double[times.length];
      for (int i = 0; i < times.length; i++) {
        double t = (double) (i % (steps + 2)) / steps;
        times[i] = interval + t;
        turns[i] = t > 1 ? Double.NaN : sf3.phase(i / (steps + 2), t * sf3.chips()) / (2 * Math.PI);
      }
      chart.add(interval == 0 ? "First symbol" : "Second symbol", Style.LINE, times, turns);
    }
    return chart;
  }

  private static Chart continuous() {
    Chart chart =
        new Chart(
            "The continuous spectrum",
            "Random symbols with a total power of 1. The spectrum is even in frequency",
            OFFSET,
            new Axis("10 log₁₀(G·B), dB", -70, 10));
    for (int sf : SPECTRUM_SFS) {
      List<Point> points = Spectrum.of(sf).byFresnel(OFFSET.to(), Math.max(8, 512 >> sf));
      chart.add(
          "SF" + sf,
          Style.LINE,
          points.stream().mapToDouble(Point::fOverB).toArray(),
          points.stream().mapToDouble(p -> Decibels.of(p.continuous())).toArray());
    }
    return chart;
  }

  private static Chart lines() {
    Chart chart =
        new Chart(
            "The spectral lines",
            "One at each multiple of B/M. Together they hold 1/M of the power",
            OFFSET,
            new Axis("Power of the line, dB", -140, 0));
    for (int sf : SPECTRUM_SFS) {
      List<Point> points = Spectrum.of(sf).byFresnel(OFFSET.to(), 1);
      chart.add(
          "SF" + sf,
          Style.DOTS,
          points.stream().mapToDouble(Point::fOverB).toArray(),
          points.stream().mapToDouble(p -> Decibels.of(p.line().orElseThrow())).toArray());
    }
    return chart;
  }

  private static Chart mask(double bandwidthHz, double... carriersHz) {
    Rules rules = Rules.builtIn().withRuleSet("V2.4.1").withDetector("average");
    return MaskChart.of(
        Arrays.stream(carriersHz)
            .mapToObj(
                hz ->
                    MaskMargin.of(
                        rules.mask("EU868", hz, bandwidthHz),
                        new Emission(7, bandwidthHz, hz, 14),
                        List.of()))
            .toList());
  }
}
