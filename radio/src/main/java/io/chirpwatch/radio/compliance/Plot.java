package io.chirpwatch.radio.compliance;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Reduces a frame's spectra to a few hundred points. As on an analyser's screen, each point is the
 * highest kilohertz in its step, so that a spur keeps its height.
 */
final class Plot {
  static final double RESOLUTION_HZ = 1000;

  private static final int MOST_POINTS = 600;

  /** How many bandwidths a narrow frame's plot reaches, unless its fault lies further out. */
  private static final double REACH = 16;

  /** Subtracting the background leaves nothing worth drawing this far under it. */
  private static final double FLOOR_UNDER_NOISE = 0.03;

  private final Fault fault;
  private final Span view;
  private final double stepHz;

  /** A plot of a frame whose fault is worst at this offset from its carrier. */
  Plot(FrameSpectrum spectrum, Fault fault, double faultHz) {
    this.fault = fault;
    double reachHz = Math.max(REACH * spectrum.frame().bandwidthHz(), 1.5 * Math.abs(faultHz));
    view = Span.around(0, 2 * reachHz).within(spectrum.view());
    stepHz = RESOLUTION_HZ * Math.ceil(view.widthHz() / RESOLUTION_HZ / MOST_POINTS);
  }

  /** In dBm at the assumed power, under the mask. */
  Curves under(Mask mask, Trace trace) {
    double powerDbm = mask.powerDbm();
    return curves(
        trace, "dBm/1kHz", powerDbm, levels(hz -> mask.limitDbmPerKilohertz(hz, powerDbm)));
  }

  /** Against the frame's power, under a limit on each kilohertz; NaN where there is none. */
  Curves under(ToDoubleFunction<Span> limit, Trace trace) {
    return curves(trace, "dBc/1kHz", 0, peaks(limit, 0));
  }

  private Curves curves(Trace trace, String unit, double referenceDb, List<Float> limit) {
    List<Float> noise = peaks(trace::noise, referenceDb);
    double usualNoise =
        Decibels.toRatio(noise.stream().sorted().toList().get(noise.size() / 2) - referenceDb);
    return new Curves(
        offsetHz(0),
        stepHz,
        unit,
        peaks(
            span ->
                Math.max(
                    trace.measured(span),
                    FLOOR_UNDER_NOISE * Math.min(trace.noise(span), usualNoise)),
            referenceDb),
        peaks(trace::ideal, referenceDb),
        noise,
        limit,
        fault);
  }

  private double offsetHz(int point) {
    return view.lowHz() + (point + 0.5) * stepHz;
  }

  private List<Float> peaks(ToDoubleFunction<Span> power, double referenceDb) {
    return levels(
        middleHz -> {
          double peak = 0;
          for (double hz = -stepHz / 2; hz < stepHz / 2; hz += RESOLUTION_HZ / 2) {
            peak = Math.max(peak, power.applyAsDouble(Span.around(middleHz + hz, RESOLUTION_HZ)));
          }
          return referenceDb + Decibels.of(peak);
        });
  }

  /** In hundredths of a decibel, which keeps records short. */
  private List<Float> levels(DoubleUnaryOperator decibelsAt) {
    return IntStream.range(0, (int) (view.widthHz() / stepHz))
        .mapToDouble(point -> decibelsAt.applyAsDouble(offsetHz(point)))
        .mapToObj(level -> (float) (Math.rint(level * 100) / 100))
        .toList();
  }
}
