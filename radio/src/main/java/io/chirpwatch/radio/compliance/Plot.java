package io.chirpwatch.radio.compliance;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a frame's spectra to a few hundred points. As on an analyser's screen, each point is the
 * highest kilohertz in its step, so that a spur keeps its height.
 */
final class Plot {
  private static final int MOST_POINTS = 600;
  private static final double RESOLUTION_HZ = 1000;

  /** Subtracting the background leaves nothing worth drawing this far under it. */
  private static final double FLOOR_UNDER_NOISE = 0.03;

  private final Span view;
  private final double stepHz;
  private final double referenceDb;

  private Plot(Span view, double referenceDb) {
    this.view = view;
    this.referenceDb = referenceDb;
    stepHz = RESOLUTION_HZ * Math.ceil(view.widthHz() / RESOLUTION_HZ / MOST_POINTS);
  }

  static Curves of(FrameSpectrum spectrum, @Nullable Mask mask) {
    Plot plot = new Plot(spectrum.view(), mask == null ? 0 : mask.powerDbm());
    double meanNoise = spectrum.noise(plot.view) * RESOLUTION_HZ / plot.view.widthHz();
    return new Curves(
        plot.offsetHz(0),
        plot.stepHz,
        mask == null ? "dBc/1kHz" : "dBm/1kHz",
        plot.peaks(
            span ->
                Math.max(
                    spectrum.measured(span),
                    FLOOR_UNDER_NOISE * Math.min(spectrum.noise(span), meanNoise))),
        plot.peaks(spectrum::ideal),
        plot.peaks(spectrum::noise),
        plot.levels(
            hz ->
                mask == null
                    ? Double.NaN
                    : Decibels.toRatio(
                        mask.limitDbmPerKilohertz(hz, mask.powerDbm()) - mask.powerDbm())));
  }

  private double offsetHz(int point) {
    return view.lowHz() + (point + 0.5) * stepHz;
  }

  private List<Float> peaks(ToDoubleFunction<Span> power) {
    return levels(
        middleHz -> {
          double peak = 0;
          for (double hz = -stepHz / 2; hz < stepHz / 2; hz += RESOLUTION_HZ / 2) {
            peak = Math.max(peak, power.applyAsDouble(Span.around(middleHz + hz, RESOLUTION_HZ)));
          }
          return peak;
        });
  }

  /** In hundredths of a decibel, which keeps records short. */
  private List<Float> levels(DoubleUnaryOperator powerAt) {
    return IntStream.range(0, (int) (view.widthHz() / stepHz))
        .mapToDouble(point -> referenceDb + Decibels.of(powerAt.applyAsDouble(offsetHz(point))))
        .mapToObj(level -> (float) (Math.rint(level * 100) / 100))
        .toList();
  }
}
