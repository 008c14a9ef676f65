package io.chirpwatch.radio.dsp;

/**
 * Reads a signal between its samples, through a polyphase low-pass filter with no delay. Positions
 * are in units of 1/{@link #ONE} sample, so that stepping through them gathers no rounding error.
 * Instances are immutable.
 */
public final class Resampler {
  /** The number of fraction bits in a position. */
  public static final int FRACTION_BITS = 32;

  /** One sample, as a position. */
  public static final long ONE = 1L << FRACTION_BITS;

  private static final int PHASE_BITS = 8;

  private final float[][] phases;
  private final double noiseGain;

  /**
   * Makes a Hann-windowed sinc.
   *
   * @param taps its length, an even number
   * @param cutoff where the gain is a half, in cycles a sample; 0.5 only interpolates
   */
  public Resampler(int taps, double cutoff) {
    phases = new float[1 << PHASE_BITS][taps];
    double energy = 0;
    for (int phase = 0; phase < phases.length; phase++) {
      float[] weights = phases[phase];
      double sum = 0;
      for (int i = 0; i < taps; i++) {
        double t = i + 1 - taps / 2.0 - (phase + 0.5) / phases.length;
        weights[i] =
            (float)
                (Math.sin(2 * Math.PI * cutoff * t) / t * (1 + Math.cos(2 * Math.PI * t / taps)));
        sum += weights[i];
      }
      for (int i = 0; i < taps; i++) {
        weights[i] /= (float) sum;
        energy += weights[i] * weights[i];
      }
    }
    noiseGain = energy / phases.length;
  }

  /** How many samples an output needs on each side of its position. */
  public int reach() {
    return phases[0].length / 2;
  }

  /** The share of white noise's power that passes. */
  public double noiseGain() {
    return noiseGain;
  }

  /**
   * Writes {@code count} outputs, {@code step} apart from {@code position}, from element {@code at}
   * on.
   */
  public void read(
      float[] re,
      float[] im,
      long position,
      long step,
      int count,
      float[] outRe,
      float[] outIm,
      int at) {
    int before = reach() - 1;
    for (int i = 0; i < count; i++) {
      long here = position + i * step;
      float[] taps = phases[(int) here >>> (FRACTION_BITS - PHASE_BITS)];
      Kernels.FASTEST.filter(
          re, im, (int) (here >> FRACTION_BITS) - before, taps, outRe, outIm, at + i);
    }
  }
}
