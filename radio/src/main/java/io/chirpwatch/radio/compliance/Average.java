package io.chirpwatch.radio.compliance;

/**
 * A Welch estimate, with bounds on the true power. They take all power to be Gaussian noise, which
 * is cautious for tones.
 *
 * @param segments how many half-overlapping segments were averaged; with none, it reads zero
 */
record Average(PowerCurve curve, int segments, double binHz) {
  /** Bins of a Hann periodogram that vary as one. */
  private static final double BINS_PER_LOOK = 1.94;

  /** What each segment is worth, given that it shares half its samples with the next. */
  private static final double LOOKS_PER_SEGMENT = 0.95;

  double in(Span span) {
    return curve.in(span);
  }

  /** The least that the power can be, by this many standard deviations. */
  double atLeast(Span span, double sigmas) {
    return in(span) / quantile(span, sigmas);
  }

  /** The most that the power can be, by this many standard deviations. */
  double atMost(Span span, double sigmas) {
    return in(span) / quantile(span, -sigmas);
  }

  /** The standard deviation, over the mean, of one segment's power in a span. */
  double scatter(Span span) {
    return 1 / Math.sqrt(Math.max(1, span.widthHz() / binHz / BINS_PER_LOOK) * LOOKS_PER_SEGMENT);
  }

  /** A quantile of the estimate over its mean: Wilson and Hilferty's cube, for a gamma variable. */
  private double quantile(Span span, double sigmas) {
    double third = scatter(span) / Math.sqrt(Math.max(1, segments)) / 3;
    double root = Math.max(0.1, 1 - third * third + sigmas * third);
    return root * root * root;
  }
}
