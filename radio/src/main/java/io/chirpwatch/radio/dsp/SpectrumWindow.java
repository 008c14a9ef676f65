package io.chirpwatch.radio.dsp;

/**
 * A sensor's spectrum over one span of samples. Levels are in dBFS per bin width, so the bins of a
 * signal sum to its power. They are always finite: silence reads -300.
 */
public final class SpectrumWindow {
  private static final double RANGE_DB = 300;

  private final long startSample;
  private final long endSample;
  private final double rateHz;
  private final float[] mean;
  private final float[] peak;
  private final float[] busy;
  private final double clippedFraction;

  SpectrumWindow(
      long startSample,
      long endSample,
      double rateHz,
      Welch welch,
      double clippedFraction,
      Occupancy occupancy) {
    this.startSample = startSample;
    this.endSample = endSample;
    this.rateHz = rateHz;
    this.mean = welch.mean();
    this.peak = welch.peak();
    this.busy = occupancy.close(mean);
    this.clippedFraction = clippedFraction;
  }

  /** The first sample measured. */
  public long startSample() {
    return startSample;
  }

  /** One past the last sample measured. */
  public long endSample() {
    return endSample;
  }

  /** The spacing of the bins. */
  public double binHz() {
    return rateHz / mean.length;
  }

  /** The middle of bin 0, from the capture's centre. Bins run from low to high. */
  public double firstOffsetHz() {
    return -rateHz / 2;
  }

  /** Each bin's mean level, in a new array. */
  public float[] meanDbfs() {
    return decibels(mean);
  }

  /** Each bin's greatest level in any one segment, in a new array. */
  public float[] peakDbfs() {
    return decibels(peak);
  }

  /** For what share of the window one of the bands was busy, by its place in the list. */
  public float busy(int band) {
    return busy[band];
  }

  /** The share of the samples that are clipped, as {@link LevelMeter} counts them. */
  public double clippedFraction() {
    return clippedFraction;
  }

  private static float[] decibels(float[] powers) {
    float[] levels = new float[powers.length];
    for (int i = 0; i < levels.length; i++) {
      levels[i] = (float) decibels(powers[i]);
    }
    return levels;
  }

  private static double decibels(double power) {
    // Samples are finite, so NaN can only come of an overflow.
    return Double.isNaN(power)
        ? RANGE_DB
        : Math.max(-RANGE_DB, Math.min(RANGE_DB, 10 * Math.log10(power)));
  }
}
