package io.chirpwatch.radio.dsp;

import java.util.Arrays;

/**
 * Cuts narrow bands out of a wide capture by overlap-save: one forward FFT a block, shared by any
 * number of {@link Tap}s, each with a small inverse FFT of its own.
 *
 * <p>Block b yields the outputs for input samples b × hop up to (b + 1) × hop, with no delay. The
 * blocks lie on the absolute sample grid, and none depends on another.
 */
public final class Channelizer {
  private final Samples samples;
  private final int size;
  private final int margin;
  private final Fft fft;
  private final float[] re;
  private final float[] im;
  private long block;

  /**
   * Makes a channelizer whose FFT has {@code size} points, a power of two. A sixteenth of each end
   * is discarded, which suits filters whose edges are 24 bins wide or more.
   */
  public Channelizer(Samples samples, int size) {
    if (size < 16 || Integer.bitCount(size) != 1) {
      throw new IllegalArgumentException("the size must be a power of two from 16, not " + size);
    }
    this.samples = samples;
    this.size = size;
    this.margin = size / 16;
    this.fft = Fft.ofSize(size);
    this.re = new float[size];
    this.im = new float[size];
  }

  /** Input samples a block. */
  public int hop() {
    return size - 2 * margin;
  }

  /** How far a block reads before and after its own samples. */
  public int margin() {
    return margin;
  }

  /** Transforms a block, ready for the taps. */
  public void load(long index) {
    block = index;
    samples.read(index * hop() - margin, size, re, im);
    fft.forwardUnordered(re, im);
  }

  /** Takes a known constant from every sample of the loaded block. */
  public void subtractConstant(double inPhase, double quadrature) {
    re[0] -= (float) (inPhase * size);
    im[0] -= (float) (quadrature * size);
  }

  /** Takes the loaded block's own mean from it, which notches one bin. */
  public void subtractMean() {
    re[0] = 0;
    im[0] = 0;
  }

  /**
   * Adds an output.
   *
   * @param offsetHz the band's centre, which is rounded to a bin
   * @param passHz the gain is 1 up to this far from the centre
   * @param stopHz and falls as a raised cosine to 0 here; what lies beyond half the output rate
   *     folds
   * @param decimation input samples to each output sample: a power of two, at most the margin
   */
  public Tap tap(double offsetHz, double passHz, double stopHz, int decimation) {
    if (Integer.bitCount(decimation) != 1 || decimation > margin) {
      throw new IllegalArgumentException("cannot decimate " + size + " points by " + decimation);
    }
    return new Tap(offsetHz, passHz, stopHz, decimation);
  }

  /** One filtered, shifted and decimated output. */
  public final class Tap {
    private final int centerBin;
    private final int decimation;
    private final int lowestBin;
    private final int[] sources;
    private final float[] gains;
    private final Fft inverse;
    private final float[] outRe;
    private final float[] outIm;

    private Tap(double offsetHz, double passHz, double stopHz, int decimation) {
      double binHz = samples.rateHz() / size;
      this.centerBin = (int) Math.round(offsetHz / binHz);
      this.decimation = decimation;
      int reach = (int) Math.min(stopHz / binHz, size / 2.0);
      lowestBin = -reach;
      sources = new int[Math.min(2 * reach + 1, size)];
      gains = new float[sources.length];
      for (int i = 0; i < sources.length; i++) {
        double edge = (Math.abs(lowestBin + i) * binHz - passHz) / (stopHz - passHz);
        gains[i] = (float) ((edge > 0 ? 0.5 + 0.5 * Math.cos(Math.PI * edge) : 1) / size);
        sources[i] = fft.position((centerBin + lowestBin + i) & (size - 1));
      }
      inverse = Fft.ofSize(size / decimation);
      outRe = new float[inverse.size()];
      outIm = new float[inverse.size()];
    }

    /** The frequency that this tap moves to 0 Hz. */
    public double centerHz() {
      return centerBin * samples.rateHz() / size;
    }

    /** The local oscillator's phase at an input sample, in turns. It is 0 at sample 0. */
    public double turnsAt(long sample) {
      return (double) (centerBin * sample & (size - 1)) / size;
    }

    /** Output samples a block. */
    public int count() {
      return hop() / decimation;
    }

    /** Writes the loaded block's {@link #count} outputs, from element {@code at} on. */
    public void extract(float[] toRe, float[] toIm, int at) {
      double angle = -2 * Math.PI * turnsAt(block * hop() - margin);
      float cos = (float) Math.cos(angle);
      float sin = (float) Math.sin(angle);
      int mask = outRe.length - 1;
      Arrays.fill(outRe, 0);
      Arrays.fill(outIm, 0);
      for (int i = 0; i < sources.length; i++) {
        int to = (lowestBin + i) & mask;
        outRe[to] += re[sources[i]] * gains[i];
        outIm[to] += im[sources[i]] * gains[i];
      }
      // Exchanging I and Q on the way in and out reverses the transform.
      inverse.forwardUnordered(outIm, outRe);
      int skipped = margin / decimation;
      for (int i = 0, count = count(); i < count; i++) {
        int from = inverse.position(skipped + i);
        toRe[at + i] = outRe[from] * cos - outIm[from] * sin;
        toIm[at + i] = outRe[from] * sin + outIm[from] * cos;
      }
    }
  }
}
