package io.chirpwatch.radio.compliance;

/** A spectrum, kept as a running total so that the power in any span costs the same. */
final class PowerCurve {
  private final double[] totals;
  private final double lowHz;
  private final double binHz;

  /** Takes the bins' powers, each times {@code gain}. Bin 0 is centred on {@code firstHz}. */
  PowerCurve(float[] bins, double gain, double firstHz, double binHz) {
    totals = new double[bins.length + 1];
    for (int i = 0; i < bins.length; i++) {
      totals[i + 1] = totals[i] + gain * bins[i];
    }
    this.lowHz = firstHz - binHz / 2;
    this.binHz = binHz;
  }

  /** The power in a span, with its share of the bins at each end. */
  double in(Span span) {
    return Math.max(0, below(span.highHz()) - below(span.lowHz()));
  }

  private double below(double hz) {
    double position = Math.max(0, Math.min(totals.length - 1, (hz - lowHz) / binHz));
    int bin = Math.min((int) position, totals.length - 2);
    return totals[bin] + (position - bin) * (totals[bin + 1] - totals[bin]);
  }
}
