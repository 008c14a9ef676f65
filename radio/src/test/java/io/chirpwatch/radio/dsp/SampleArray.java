package io.chirpwatch.radio.dsp;

import java.util.Arrays;

/** Samples in a pair of arrays, which callers may write to. */
public final class SampleArray implements Samples {
  private final double rateHz;
  private final long start;
  private final float[] re;
  private final float[] im;

  /** Makes {@code count} samples of silence, the first at index {@code start}. */
  public SampleArray(double rateHz, long start, int count) {
    this.rateHz = rateHz;
    this.start = start;
    this.re = new float[count];
    this.im = new float[count];
  }

  /** The in-phase parts; element 0 is sample {@link #start}. */
  public float[] re() {
    return re;
  }

  /** The quadrature parts; element 0 is sample {@link #start}. */
  public float[] im() {
    return im;
  }

  @Override
  public double rateHz() {
    return rateHz;
  }

  @Override
  public long start() {
    return start;
  }

  @Override
  public long end() {
    return start + re.length;
  }

  @Override
  public void read(long first, int count, float[] toRe, float[] toIm) {
    long from = Math.max(first, start);
    long to = Math.min(first + count, end());
    if (to - from < count) {
      Arrays.fill(toRe, 0, count, 0);
      Arrays.fill(toIm, 0, count, 0);
    }
    if (from < to) {
      System.arraycopy(re, (int) (from - start), toRe, (int) (from - first), (int) (to - from));
      System.arraycopy(im, (int) (from - start), toIm, (int) (from - first), (int) (to - from));
    }
  }
}
