package io.chirpwatch.radio.dsp;

/** The hot loops in plain Java: the fallback, the tails of the vector loops, and their oracle. */
final class ScalarKernels implements Kernels {
  /** Adding and subtracting this rounds a float to 1/256. */
  static final float ROUND_TO_256THS = 0x1.8p15f;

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
      int count) {
    multiplyFrom(0, aRe, aIm, from, bRe, bIm, outRe, outIm, count);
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
      int count) {
    for (int i = first; i < count; i++) {
      float re = aRe[from + i] * bRe[i] - aIm[from + i] * bIm[i];
      outIm[i] = aRe[from + i] * bIm[i] + aIm[from + i] * bRe[i];
      outRe[i] = re;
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
  public void filter(
      float[] re, float[] im, int from, float[] taps, float[] outRe, float[] outIm, int at) {
    float sumRe = 0;
    float sumIm = 0;
    for (int i = 0; i < taps.length; i++) {
      sumRe += re[from + i] * taps[i];
      sumIm += im[from + i] * taps[i];
    }
    outRe[at] = sumRe;
    outIm[at] = sumIm;
  }

  @Override
  public float max(float[] values, int count) {
    return maxFrom(0, values, count);
  }

  static float maxFrom(int first, float[] values, int count) {
    float greatest = Float.NEGATIVE_INFINITY;
    for (int i = first; i < count; i++) {
      greatest = Math.max(greatest, values[i]);
    }
    return greatest;
  }

  @Override
  public void phasors(float[] turns, float[] outRe, float[] outIm, int count) {
    phasorsFrom(0, turns, outRe, outIm, count);
  }

  static void phasorsFrom(int first, float[] turns, float[] outRe, float[] outIm, int count) {
    for (int i = first; i < count; i++) {
      float x = turns[i] - ((turns[i] + ROUND_TO_WHOLE) - ROUND_TO_WHOLE);
      float y = x * x;
      float sin = (((((y * SIN_11 + SIN_9) * y + SIN_7) * y + SIN_5) * y + SIN_3) * y + SIN_1) * x;
      float cos = ((((y * COS_10 + COS_8) * y + COS_6) * y + COS_4) * y + COS_2) * y + 1;
      outRe[i] = cos * cos - sin * sin;
      outIm[i] = sin * cos * 2;
    }
  }

  @Override
  public float slide(
      float[] newest, float gain, float cap, float[] oldest, float[] sum, int count) {
    return slideFrom(0, newest, gain, cap, oldest, sum, count);
  }

  static float slideFrom(
      int first, float[] newest, float gain, float cap, float[] oldest, float[] sum, int count) {
    float greatest = 0;
    for (int i = first; i < count; i++) {
      float term = (Math.min(newest[i] * gain, cap) + ROUND_TO_256THS) - ROUND_TO_256THS;
      sum[i] += term - oldest[i];
      oldest[i] = term;
      greatest = Math.max(greatest, sum[i]);
    }
    return greatest;
  }
}
