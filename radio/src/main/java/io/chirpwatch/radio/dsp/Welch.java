package io.chirpwatch.radio.dsp;

import java.util.Arrays;

/**
 * Welch's estimate of a power spectrum: the mean and the peak of Hann-windowed periodograms.
 *
 * <p>Bins run from low to high: bin 0 is at minus half the sample rate, and bin size/2 at the
 * centre. They are scaled to sum to the signal's power. An instance serves one thread.
 */
public final class Welch {
  private final Fft fft;
  private final float[] taper;

  private final float[] sum;
  private final float[] peak;
  private final float[] recent;
  private int segments;
  private int recentSegments;

  /** An estimator with this many bins: an even number, and best a power of two. */
  public Welch(int size) {
    if (size < 2 || size % 2 != 0) {
      throw new IllegalArgumentException("a spectrum needs an even number of bins, not " + size);
    }
    fft = Fft.ofSize(size);
    taper = hann(size, size);

    sum = new float[size];
    recent = new float[size];
    peak = new float[size];
  }

  /** The number of bins, and of samples in a segment. */
  public int size() {
    return taper.length;
  }

  /** Replaces a segment by its complex spectrum, whose squared magnitude is the periodogram. */
  public void transform(float[] re, float[] im) {
    applyTaper(taper, re, im);
    fft.forward(re, im);
  }

  /**
   * Takes in a segment of {@code count} samples, overwriting the arrays. It allocates nothing
   * unless the segment is shorter than {@link #size}, and so needs a window of its own.
   */
  void add(float[] re, float[] im, int count) {
    applyTaper(count == size() ? taper : hann(count, size()), re, im);
    fft.forwardUnordered(re, im);
    Kernels.FASTEST.accumulate(re, im, recent, peak, size());
    recentSegments++;
  }

  /** How many segments have come since the last {@link #closeSlice}. */
  int sliceSegments() {
    return recentSegments;
  }

  /** Counts the latest segments toward the mean, and returns each bin's mean power over them. */
  float[] closeSlice() {
    float[] slice = inOrder(recent, 1f / recentSegments);
    for (int i = 0; i < sum.length; i++) {
      sum[i] += recent[i];
    }
    Arrays.fill(recent, 0);
    segments += recentSegments;
    recentSegments = 0;
    return slice;
  }

  /** Each bin's mean power over the closed slices. */
  float[] mean() {
    return inOrder(sum, 1f / segments);
  }

  /** Each bin's greatest power in any one segment. */
  float[] peak() {
    return inOrder(peak, 1);
  }

  /** Forgets all segments. */
  void reset() {
    Arrays.fill(sum, 0);
    Arrays.fill(peak, 0);
    segments = 0;
  }

  private float[] inOrder(float[] unordered, float gain) {
    float[] bins = new float[size()];
    for (int bin = 0; bin < bins.length; bin++) {
      bins[bin] = gain * unordered[fft.position(bin)];
    }
    return bins;
  }

  private static void applyTaper(float[] taper, float[] re, float[] im) {
    Kernels.FASTEST.scale(re, 0, taper, re, taper.length);
    Kernels.FASTEST.scale(im, 0, taper, im, taper.length);
  }

  /** A window of {@code count} points, padded with zeros. Alternating signs centre the spectrum. */
  private static float[] hann(int count, int size) {
    double[] shape = new double[count];
    Arrays.setAll(shape, i -> Math.pow(Math.sin(Math.PI * (i + 0.5) / count), 2));
    // Parseval: the bins sum to size times the windowed energy.
    double gain = 1 / Math.sqrt(size * Arrays.stream(shape).map(w -> w * w).sum());
    float[] taper = new float[size];
    for (int i = 0; i < count; i++) {
      taper[i] = (float) (i % 2 == 0 ? gain * shape[i] : -gain * shape[i]);
    }
    return taper;
  }
}
