package io.chirpwatch.radio.dsp;

/**
 * An in-place, unscaled complex FFT of one size: X[k] = sum of x[n] exp(-2 pi j k n / size). An
 * instance has scratch space, so it serves one thread.
 */
public interface Fft {
  /** The fastest transform available for this size, which need not be a power of two. */
  static Fft ofSize(int size) {
    return Kernels.FASTEST.fft(size);
  }

  /** The number of points. */
  int size();

  /** Transforms the first {@link #size} elements, leaving bin k in element k. */
  void forward(float[] re, float[] im);

  /** Like {@link #forward} but quicker, as it leaves bin k in element {@link #position}(k). */
  default void forwardUnordered(float[] re, float[] im) {
    forwardUnordered(re, im, 1);
  }

  /** Transforms so many windows that lie end to end, which is quicker still for small sizes. */
  void forwardUnordered(float[] re, float[] im, int windows);

  /** Where {@link #forwardUnordered} leaves a bin. */
  int position(int bin);

  /** The bin that {@link #forwardUnordered} leaves in an element. */
  int bin(int position);
}
