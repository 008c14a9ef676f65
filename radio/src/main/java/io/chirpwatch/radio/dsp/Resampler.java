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
  private static final int GROUP = Kernels.CONVOLVED_TAPS;

  private static final int PIECE = 128;
  private static final ThreadLocal<float[]> FILTERED =
      ThreadLocal.withInitial(() -> new float[2 * PIECE]);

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
    if (taps == GROUP && Math.abs(step - 2 * ONE) * PIECE <= ONE / 64) {
      readEverySecond(re, here, step, count, outRe);
      readEverySecond(im, here, step, count, outIm);
      return;
    }
    for (int i = 0; i < count; i++, here += step) {
      int from = (int) (here >> FRACTION_BITS);
      int row = rowAt(here);
      float sumRe = ScalarKernels.sixTaps(re, from, weights, row);
      float sumIm = ScalarKernels.sixTaps(im, from, weights, row);
      for (int tap = GROUP; tap < taps; tap += GROUP) {
        sumRe += ScalarKernels.sixTaps(re, from + tap, weights, row + tap);
        sumIm += ScalarKernels.sixTaps(im, from + tap, weights, row + tap);
      }
      outRe[i] = sumRe;
      outIm[i] = sumIm;
    }
  }

  /** At a step of about two the phase all but stands still, so a piece is one plain convolution. */
  private void readEverySecond(float[] x, long position, long step, int count, float[] out) {
    float[] filtered = FILTERED.get();
    for (int done = 0; done < count; done += PIECE) {
      int length = Math.min(PIECE, count - done);
      long here = position + done * step;
      int from = (int) (here >> FRACTION_BITS);
      // The phase of the piece's middle, unless that has passed on to another sample.
      long middle = here + length / 2 * (step - 2 * ONE);
      int row = rowAt(middle >> FRACTION_BITS == from ? middle : here);
      int outputs = Math.min(2 * length, x.length - from - GROUP + 1);
      Kernels.FASTEST.convolve(x, from, weights, row, filtered, outputs);
      for (int i = 0; i < length; i++) {
        out[done + i] = filtered[2 * i];
      }
    }
  }

  private int rowAt(long position) {
    return ((int) position >>> (FRACTION_BITS - PHASE_BITS)) * taps;
  }
}
