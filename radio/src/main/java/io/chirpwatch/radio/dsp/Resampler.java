package io.chirpwatch.radio.dsp;

/**
 * Reads an oversampled signal between its samples, through a polyphase filter with no delay.
 * Positions are in units of 1/{@link #ONE} sample, so that stepping through them gathers no
 * rounding error. Instances are immutable.
 */
public final class Resampler {
  /** The number of fraction bits in a position. */
  public static final int FRACTION_BITS = 32;

  /** One sample, as a position. */
  public static final long ONE = 1L << FRACTION_BITS;

  private static final int PHASE_BITS = 8;

  /** Taps go in groups of this many, and most signals need only one group. */
  private static final int GROUP = 6;

  private static final Resampler SHORT = new Resampler(GROUP);
  private static final Resampler LONG = new Resampler(3 * GROUP);

  private final int taps;

  /** A Hann-windowed sinc for each phase, end to end. */
  private final float[] weights;

  private Resampler(int taps) {
    this.taps = taps;
    weights = new float[taps << PHASE_BITS];
    for (int phase = 0; phase < 1 << PHASE_BITS; phase++) {
      double[] shape = new double[taps];
      double sum = 0;
      for (int i = 0; i < taps; i++) {
        double t = i + 1 - taps / 2.0 - (phase + 0.5) / (1 << PHASE_BITS);
        shape[i] = Math.sin(Math.PI * t) / t * (1 + Math.cos(2 * Math.PI * t / (taps + 0.6)));
        sum += shape[i];
      }
      for (int i = 0; i < taps; i++) {
        weights[phase * taps + i] = (float) (shape[i] / sum);
      }
    }
  }

  /** The cheapest that suits a signal whose sample rate is so many times its bandwidth. */
  public static Resampler forOversampling(double oversampling) {
    return oversampling >= 1.5 ? SHORT : LONG;
  }

  /** How many samples an output needs on each side of its position. */
  public int reach() {
    return taps / 2;
  }

  /** Writes {@code count} outputs, {@code step} apart from {@code position}. */
  public void read(
      float[] re, float[] im, long position, long step, int count, float[] outRe, float[] outIm) {
    long here = position - (reach() - 1) * ONE;
    for (int i = 0; i < count; i++, here += step) {
      int from = (int) (here >> FRACTION_BITS);
      int row = ((int) here >>> (FRACTION_BITS - PHASE_BITS)) * taps;
      float sumRe = group(re, from, row);
      float sumIm = group(im, from, row);
      for (int tap = GROUP; tap < taps; tap += GROUP) {
        sumRe += group(re, from + tap, row + tap);
        sumIm += group(im, from + tap, row + tap);
      }
      outRe[i] = sumRe;
      outIm[i] = sumIm;
    }
  }

  private float group(float[] x, int from, int row) {
    float[] w = weights;
    return (x[from] * w[row] + x[from + 1] * w[row + 1])
        + (x[from + 2] * w[row + 2] + x[from + 3] * w[row + 3])
        + (x[from + 4] * w[row + 4] + x[from + 5] * w[row + 5]);
  }
}
