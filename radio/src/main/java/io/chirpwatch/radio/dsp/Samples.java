package io.chirpwatch.radio.dsp;

/**
 * An unbroken run of complex samples, addressed by absolute sample index. Full scale is 1 on each
 * of I and Q, and 0 dBFS is a complex tone of amplitude 1.
 */
public interface Samples {
  /** Samples per second. */
  double rateHz();

  /** Index of the first sample held. */
  long start();

  /** One past the index of the last sample held. */
  long end();

  /**
   * Copies {@code count} samples, from index {@code first} on, to the front of {@code re} and
   * {@code im}. Samples before {@link #start} or from {@link #end} on read as zero. All values are
   * finite.
   */
  void read(long first, int count, float[] re, float[] im);
}
