package io.chirpwatch.radio.dsp;

/** The hot loops in plain Java: the fallback, the tails of the vector loops, and their oracle. */
final class ScalarKernels implements Kernels {
  /** Adding this to a small float leaves it, rounded, in the low bits of the sum. */
  static final float FIX = 0x1p23f;

  static final int FIX_BITS = Float.floatToRawIntBits(FIX);

  /** Multiplying by this sums an int's bytes into its highest. */
  static final int EACH_BYTE = 0x01010101;

  /** Adding and subtracting this rounds a float to a whole number. */
  static final float ROUND_TO_WHOLE = 0x1.8p23f;

  // Taylor series of sin(pi x) and cos(pi x) for |x| <= 1/2: half the angle, which is then doubled.
  static final float SIN_1 = 3.1415927f;
  static final float SIN_3 = -5.1677127f;
  static final float SIN_5 = 2.550164f;
  static final float SIN_7 = -0.5992645f;
  static final float SIN_9 = 0.08214589f;
  static final float SIN_11 = -0.00737043f;
  static final float COS_2 = -4.934802f;
  static final float COS_4 = 4.058712f;
  static final float COS_6 = -1.3352628f;
  static final float COS_8 = 0.23533063f;
  static final float COS_10 = -0.02580689f;

  @Override
  public Fft fft(int size) {
    return new GeneralFft(size);
  }

  @Override
  public void multiply(
      float[] aRe,
      float[] aIm,
      int from,
      float[] bRe,
      float[] bIm,
      float[] outRe,
      float[] outIm,
      int at,
      int count) {
    multiplyFrom(0, aRe, aIm, from, bRe, bIm, outRe, outIm, at, count);
  }

  static void multiplyFrom(
      int first,
      float[] aRe,
      float[] aIm,
      int from,
      float[] bRe,
      float[] bIm,
      float[] outRe,
      float[] outIm,
      int at,
      int count) {
    for (int i = first; i < count; i++) {
      float re = aRe[from + i] * bRe[i] - aIm[from + i] * bIm[i];
      outIm[at + i] = aRe[from + i] * bIm[i] + aIm[from + i] * bRe[i];
      outRe[at + i] = re;
    }
  }

  @Override
  public float correlate(
      float[] aRe, float[] aIm, int aFrom, float[] bRe, float[] bIm, int bFrom, int count) {
    float re = 0;
    float im = 0;
    for (int i = 0; i < count; i++) {
      re += aRe[aFrom + i] * bRe[bFrom + i] - aIm[aFrom + i] * bIm[bFrom + i];
      im += aRe[aFrom + i] * bIm[bFrom + i] + aIm[aFrom + i] * bRe[bFrom + i];
    }
    return re * re + im * im;
  }

  @Override
  public void multiplyAdd(
      float[] a, int aFrom, float[] b, int bFrom, float[] sum, int at, int count) {
    for (int i = 0; i < count; i++) {
      sum[at + i] += a[aFrom + i] * b[bFrom + i];
    }
  }

  @Override
  public void scale(float[] a, int from, float[] b, float[] out, int count) {
    scaleFrom(0, a, from, b, out, count);
  }

  static void scaleFrom(int first, float[] a, int from, float[] b, float[] out, int count) {
    for (int i = first; i < count; i++) {
      out[i] = a[from + i] * b[i];
    }
  }

  @Override
  public void convolve(float[] x, int from, float[] taps, int first, float[] out, int count) {
    convolveFrom(0, x, from, taps, first, out, count);
  }

  static void convolveFrom(
      int start, float[] x, int from, float[] taps, int first, float[] out, int count) {
    for (int i = start; i < count; i++) {
      out[i] = sixTaps(x, from + i, taps, first);
    }
  }

  static float sixTaps(float[] x, int from, float[] taps, int first) {
    return (x[from] * taps[first] + x[from + 1] * taps[first + 1])
        + (x[from + 2] * taps[first + 2] + x[from + 3] * taps[first + 3])
        + (x[from + 4] * taps[first + 4] + x[from + 5] * taps[first + 5]);
  }

  @Override
  public float power(float[] re, float[] im, float[] out, int count) {
    return powerFrom(0, re, im, out, count);
  }

  static float powerFrom(int first, float[] re, float[] im, float[] out, int count) {
    float total = 0;
    for (int i = first; i < count; i++) {
      out[i] = re[i] * re[i] + im[i] * im[i];
      total += out[i];
    }
    return total;
  }

  @Override
  public float dot(float[] a, int aFrom, float[] b, int bFrom, int count) {
    return dotFrom(0, a, aFrom, b, bFrom, count);
  }

  static float dotFrom(int first, float[] a, int aFrom, float[] b, int bFrom, int count) {
    float total = 0;
    for (int i = first; i < count; i++) {
      total += a[aFrom + i] * b[bFrom + i];
    }
    return total;
  }

  @Override
  public float max(float[] values, int count) {
    return maxFrom(0, values, count);
  }

  static float maxFrom(int first, float[] values, int count) {
    float greatest = 0;
    for (int i = first; i < count; i++) {
      greatest = Math.max(greatest, values[i]);
    }
    return greatest;
  }

  @Override
  public void addSweep(
      float amplitude,
      float turns,
      float step,
      float bend,
      float[] re,
      float[] im,
      int at,
      int count) {
    addSweepFrom(0, amplitude, turns, step, bend, re, im, at, count);
  }

  static void addSweepFrom(
      int first,
      float amplitude,
      float turns,
      float step,
      float bend,
      float[] re,
      float[] im,
      int at,
      int count) {
    for (int i = first; i < count; i++) {
      float phase = (i * bend + step) * i + turns;
      float x = phase - ((phase + ROUND_TO_WHOLE) - ROUND_TO_WHOLE);
      float y = x * x;
      float sin = (((((y * SIN_11 + SIN_9) * y + SIN_7) * y + SIN_5) * y + SIN_3) * y + SIN_1) * x;
      float cos = ((((y * COS_10 + COS_8) * y + COS_6) * y + COS_4) * y + COS_2) * y + 1;
      re[at + i] += (cos * cos - sin * sin) * amplitude;
      im[at + i] += sin * cos * (2 * amplitude);
    }
  }

  @Override
  public void accumulate(float[] re, float[] im, float[] sum, float[] peak, int count) {
    accumulateFrom(0, re, im, sum, peak, count);
  }

  static void accumulateFrom(
      int first, float[] re, float[] im, float[] sum, float[] peak, int count) {
    for (int i = first; i < count; i++) {
      float power = re[i] * re[i] + im[i] * im[i];
      sum[i] += power;
      peak[i] = Math.max(peak[i], power);
    }
  }

  @Override
  public int slide(float[] re, float[] im, int from, float gain, int[] history, int count) {
    return slideFrom(0, re, im, from, gain, history, count);
  }

  static int slideFrom(
      int first, float[] re, float[] im, int from, float gain, int[] history, int count) {
    int greatest = 0;
    for (int i = first; i < count; i++) {
      float power = re[from + i] * re[from + i] + im[from + i] * im[from + i];
      int bits = Float.floatToRawIntBits(power * gain + FIX) & Integer.MAX_VALUE;
      history[i] = history[i] << 8 | Math.min(bits - FIX_BITS, SLIDE_CAP);
      greatest = Math.max(greatest, Kernels.slidingSum(history[i]) << 16 | i);
    }
    return greatest;
  }
}
