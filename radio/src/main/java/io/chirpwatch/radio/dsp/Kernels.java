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

  /** A new transform of this size. */
  Fft fft(int size);

  /** Complex product: out[i] = a[from + i] b[i]. */
  void multiply(
      float[] aRe,
      float[] aIm,
      int from,
      float[] bRe,
      float[] bIm,
      float[] outRe,
      float[] outIm,
      int count);

  /** Real product: out[i] = a[from + i] b[i]. */
  void scale(float[] a, int from, float[] b, float[] out, int count);

  /** Writes out[i] = re[i]^2 + im[i]^2, and returns their sum. */
  float power(float[] re, float[] im, float[] out, int count);

  /** Real dot product of a[aFrom + i] and b[bFrom + i]. */
  float dot(float[] a, int aFrom, float[] b, int bFrom, int count);

  /** Writes to element {@code at} of the outputs the dot products of I and Q with a filter. */
  void filter(float[] re, float[] im, int from, float[] taps, float[] outRe, float[] outIm, int at);

  /** The greatest of the first {@code count} values. */
  float max(float[] values, int count);

  /** Writes exp(2 pi j turns[i]) to within 1e-5, for phases of up to a few turns. */
  void phasors(float[] turns, float[] outRe, float[] outIm, int count);

  /**
   * One step of a sliding sum: replaces oldest[i] by min(gain newest[i], cap), brings sum[i] up to
   * date, and returns the greatest sum. Terms are rounded to 1/256, so sums under 65,536 are exact
   * and keep no trace of the terms that have left them.
   */
  float slide(float[] newest, float gain, float cap, float[] oldest, float[] sum, int count);
}
