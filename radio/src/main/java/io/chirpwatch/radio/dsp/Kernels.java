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

  /** The greatest term of {@link #slide}. Four of them sum to less than 256. */
  int SLIDE_CAP = 63;

  /** The length of {@link #convolve}'s filter. */
  int CONVOLVED_TAPS = 6;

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

  /** The squared magnitude of the complex sum of a[aFrom + i] b[bFrom + i]. */
  float correlate(
      float[] aRe, float[] aIm, int aFrom, float[] bRe, float[] bIm, int bFrom, int count);

  /** Real product: out[i] = a[from + i] b[i]. */
  void scale(float[] a, int from, float[] b, float[] out, int count);

  /** Real product, accumulated: sum[at + i] += a[aFrom + i] b[bFrom + i]. */
  void multiplyAdd(float[] a, int aFrom, float[] b, int bFrom, float[] sum, int at, int count);

  /** A short filter: out[i] = the sum over k of x[from + i + k] taps[first + k]. */
  void convolve(float[] x, int from, float[] taps, int first, float[] out, int count);

  /** Writes out[i] = re[i]^2 + im[i]^2, and returns their sum. */
  float power(float[] re, float[] im, float[] out, int count);

  /** Real dot product of a[aFrom + i] and b[bFrom + i]. */
  float dot(float[] a, int aFrom, float[] b, int bFrom, int count);

  /** The greatest of the first {@code count} values, none of which is negative. */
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

  /** Adds each element's power to a sum, and raises a peak to it. */
  void accumulate(float[] re, float[] im, float[] sum, float[] peak, int count);

  /**
   * One step of up to 65,536 sliding sums of four terms. Each element of the history holds its
   * terms in its bytes, and takes in min(gain |x[from + i]|^2, {@link #SLIDE_CAP}), rounded, as the
   * lowest.
   *
   * @return the greatest sum times 65,536, plus its index
   */
  int slide(float[] re, float[] im, int from, float gain, int[] history, int count);

  /** The sum of the terms in an element of {@link #slide}'s history. */
  static int slidingSum(int history) {
    return (history * ScalarKernels.EACH_BYTE) >>> 24;
  }
}
