package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.phy.Reception;
import java.util.stream.IntStream;

/**
 * One frame's spectrum, split into the ideal, the background and the excess over both. Powers are
 * fractions of the frame's own power, and frequencies count from its carrier.
 */
final class FrameSpectrum implements Trace {
  /** Blame must hold up at this many standard deviations, as thousands of bins are tried. */
  private static final double BLAME_SIGMAS = 4;

  private static final double CLEAR_SIGMAS = 2;

  /** The share of the sample rate that a sensor's filter passes with no aliases. */
  static final double USABLE_SHARE = 0.9;

  /** The width of the sensor's DC spike, which a strong frame can change. */
  private static final double DC_WIDTH_HZ = 3000;

  /** Skirts 15 dB under the ideal ones have been through a filter. */
  private static final double FILTERED_SHARE = 0.03;

  /** The most of a tone that the fit may smear, in segments' worth; it averages about one. */
  private static final double SMEARED_SEGMENTS = 6;

  /** Noise of half a step, with the rounding's own, has this many times the rounding's power. */
  private static final double DITHER = 4;

  private final Reception frame;
  private final PathFit fit;
  private final Span view;
  private final double power;
  private final double rateHz;
  private final double roundingPower;
  private final boolean dithered;
  private final PowerCurve ideal;
  private final PowerCurve direct;
  private final Average residual;
  private final Average before;
  private final Average after;

  FrameSpectrum(Reception frame, Segments segments) {
    this.frame = frame;
    double binHz = segments.binHz();
    rateHz = segments.rateHz();
    view = viewOf(frame, rateHz);
    long[] inside = segments.inside();
    fit = new PathFit(segments, inside);
    Span core = Span.around(0, 2 * frame.bandwidthHz());
    power = segments.curve(fit.direct(), 1).in(core);
    ideal = segments.curve(fit.ideal(), 1 / segments.curve(fit.ideal(), 1).in(core));
    direct = segments.curve(fit.direct(), 1 / power);
    residual = new Average(segments.curve(fit.residual(), 1 / power), inside.length, binHz);
    before = background(segments, segments.before());
    after = background(segments, segments.after());
    roundingPower = segments.roundingPower() / power;
    // The quietest tenth of the view shows the noise without the DC spike and neighbours.
    double tenthHz = view.widthHz() / 10;
    dithered =
        IntStream.range(0, 10)
            .mapToObj(i -> Span.around(view.lowHz() + (i + 0.5) * tenthHz, tenthHz))
            .allMatch(part -> noise(part) > DITHER * roundingPower * tenthHz / rateHz);
  }

  /** The frequencies that the sensor sees faithfully. */
  private static Span viewOf(Reception frame, double rateHz) {
    return Span.around(-frame.offsetHz(), USABLE_SHARE * rateHz);
  }

  Reception frame() {
    return frame;
  }

  PathFit fit() {
    return fit;
  }

  /** The frame's own power, where full scale is 1. */
  double power() {
    return power;
  }

  Span view() {
    return view;
  }

  /** Where the sensor's DC spike lies. */
  Span dcSpike() {
    return Span.around(-frame.offsetHz(), DC_WIDTH_HZ);
  }

  /** What is left of the samples once the ideal frame, its echoes and its mirror image are out. */
  Average residual() {
    return residual;
  }

  /** Whether the background could be measured both before and after the frame. */
  boolean hasContext() {
    return before.segments() > 0 && after.segments() > 0;
  }

  /** Whether the skirts that every LoRa frame has are missing, so that faults would be too. */
  boolean isFiltered() {
    double bandwidthHz = frame.bandwidthHz();
    return IntStream.of(-1, 1)
        .mapToObj(side -> Span.beside(side, bandwidthHz, 2 * bandwidthHz).within(view))
        .anyMatch(skirt -> direct.in(skirt) < FILTERED_SHARE * ideal.in(skirt));
  }

  @Override
  public double ideal(Span span) {
    return ideal.in(span);
  }

  /** The mean of its levels before and after the frame. */
  @Override
  public double noise(Span span) {
    return (before.in(span) + after.in(span)) / (hasContext() ? 2 : 1);
  }

  /** The greater of the background's two levels. */
  double louderNoise(Span span) {
    return Math.max(before.in(span), after.in(span)) + rounding(span) + smear(span);
  }

  @Override
  public double measured(Span span) {
    return direct.in(span) + residual.in(span) - noise(span) - soakedUp(span);
  }

  @Override
  public double excess(Span span) {
    return residual.in(span) - shortfall(span) - noise(span);
  }

  @Override
  public double excessAtLeast(Span span) {
    return residual.atLeast(span, BLAME_SIGMAS) - shortfall(span) - noiseAtMost(span);
  }

  @Override
  public double excessAtMost(Span span) {
    return residual.atMost(span, CLEAR_SIGMAS) - shortfall(span) - noiseAtLeast(span);
  }

  /** The least power that a tone in a narrow span can have, above the residual beside it. */
  double toneAtLeast(Span span) {
    double beside = Math.max(flank(span, -1), flank(span, 1));
    return residual.atLeast(span, BLAME_SIGMAS) - Math.max(noiseAtMost(span), 2 * beside);
  }

  double tone(Span span) {
    return residual.in(span) - Math.max(noise(span), (flank(span, -1) + flank(span, 1)) / 2);
  }

  double toneAtMost(Span span) {
    double beside = Math.min(flank(span, -1), flank(span, 1));
    return residual.atMost(span, CLEAR_SIGMAS) - Math.max(noiseAtLeast(span), beside);
  }

  /** The residual beside a span, in the same width. */
  private double flank(Span span, int side) {
    double width = span.widthHz();
    return residual.in(Span.around(span.middleHz() + side * 2 * width, 2 * width)) / 2;
  }

  /**
   * How much of the ideal power failed to arrive. A transmitter whose skirts differ from the ideal
   * ones leaves a residual, but only what tops the ideal level is an excess.
   */
  private double shortfall(Span span) {
    return Math.max(0, ideal.in(span) - direct.in(span));
  }

  /** The noise that the fit put into the direct part: half a segment's worth. */
  private double soakedUp(Span span) {
    return noise(span) / 2 / residual.segments();
  }

  private double noiseAtMost(Span span) {
    double most = Math.max(before.atMost(span, BLAME_SIGMAS), after.atMost(span, BLAME_SIGMAS));
    return most + rounding(span) + smear(span);
  }

  private double noiseAtLeast(Span span) {
    double early = before.atLeast(span, CLEAR_SIGMAS);
    double late = after.atLeast(span, CLEAR_SIGMAS);
    return hasContext() ? Math.min(early, late) : early + late;
  }

  /**
   * The fit matches a little of a strong, steady tone by chance, and so spreads it over the bins
   * that share its coefficients, for just as long as the frame lasts.
   */
  private double smear(Span span) {
    double reachHz = PathFit.BINS_A_FIT * residual.binHz();
    Span wider = new Span(span.lowHz() - reachHz, span.highHz() + reachHz);
    double beside = noise(wider) - noise(span) * wider.widthHz() / span.widthHz();
    return beside > 0 ? SMEARED_SEGMENTS * beside / residual.segments() : 0;
  }

  /** A quiet sensor may round its own noise to zero, so that rounding starts with the frame. */
  private double rounding(Span span) {
    return dithered ? 0 : 2 * roundingPower * span.widthHz() / rateHz;
  }

  private Average background(Segments segments, long[] firsts) {
    double gain = 1 / power / Math.max(1, firsts.length);
    return new Average(
        segments.curve(segments.totalPower(firsts), gain), firsts.length, segments.binHz());
  }
}
