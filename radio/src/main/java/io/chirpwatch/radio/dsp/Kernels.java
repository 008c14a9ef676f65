package io.chirpwatch.radio.dsp;

/**
 * The hot loops. Each has a Vector API form and a scalar twin, which agree to rounding. None
 * allocates, and all take any length. An output array may be an input array too, at the same index.
 */
public sealed interface Kernels permits ScalarKernels, VectorKernels {
  /**
   * Vector kernels if the JVM runs with {@code --add-modules=jdk.incubator.vector}, else scalar.
   */
  Kernels FASTEST =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
          ? VectorKernels.ifWorthwhile()
          : new ScalarKernels();

  /** What 1 comes to in the terms and sums of {@link #slide}. */
  int SLIDE_UNIT = 256;

  /** A new transform of this size. */
  Fft fft(int size);

  /** Complex product: out[at + i] = a[from + i] b[i]. */
  void multiply(
      float[] aRe,
      float[] aIm,
      int from,
      float[] bRe,
      float[] bIm,
      float[] outRe,
      float[] outIm,
      int at,
      int count);

  /** Complex product: out[i] = a[from + i] b[i]. */
  default void multiply(
      float[] aRe,
      float[] aIm,
      int from,
      float[] bRe,
      float[] bIm,
      float[] outRe,
      float[] outIm,
      int count) {
    multiply(aRe, aIm, from, bRe, bIm, outRe, outIm, 0, count);
  }

  /** The squared magnitude of the complex sum of a[aFrom + i] b[bFrom + i]. */
  float correlate(
      float[] aRe, float[] aIm, int aFrom, float[] bRe, float[] bIm, int bFrom, int count);

  /** Real product: out[i] = a[from + i] b[i]. */
  void scale(float[] a, int from, float[] b, float[] out, int count);

  /** Real product, accumulated: sum[at + i] += a[aFrom + i] b[bFrom + i]. */
  void multiplyAdd(float[] a, int aFrom, float[] b, int bFrom, float[] sum, int at, int count);

  /** Writes out[i] = re[i]^2 + im[i]^2, and returns their sum. */
  float power(float[] re, float[] im, float[] out, int count);

  /** Real dot product of a[aFrom + i] and b[bFrom + i]. */
  float dot(float[] a, int aFrom, float[] b, int bFrom, int count);

  /** The greatest of the first {@code count} values. */
  float max(float[] values, int count);

  /**
   * Adds a linear chirp: out[at + i] += amplitude exp(2 pi j (turns + step i + bend i^2)). It is
   * good to 1e-5 for phases of a few turns, and to 1e-4 for a hundred.
   */
  void addSweep(
      float amplitude,
      float turns,
      float step,
      float bend,
      float[] re,
      float[] im,
      int at,
      int count);

  /**
   * One step of a sliding sum of powers, in {@link #SLIDE_UNIT}s: replaces oldest[i] by min(gain
   * |x[from + i]|^2, cap), brings sum[i] up to date, and returns the greatest sum. The sums are
   * whole numbers, so they keep no trace of the terms that have left them.
   */
  int slide(
      float[] re, float[] im, int from, float gain, int cap, int[] oldest, int[] sum, int count);
}
