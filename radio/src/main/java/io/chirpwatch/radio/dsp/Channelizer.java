package io.chirpwatch.radio.dsp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts narrow bands out of a wide capture by overlap-save: one forward FFT a block, shared by any
 * number of {@link Tap}s, each with a small inverse FFT of its own.
 *
 * <p>Block b yields the outputs for input samples b × hop up to (b + 1) × hop, with no delay. The
 * blocks lie on the absolute sample grid, and none depends on another. The newest blocks' spectra
 * are kept, so a block must not be loaded until its samples are final.
 */
public final class Channelizer {
  private final Samples samples;
  private final int size;
  private final int margin;
  private final Fft fft;
  private final @Nullable Block[] kept;
  private final Block spare;

  /** The spectrum of one block, which holds until the next is loaded. */
  public final class Block {
    private long index = Long.MIN_VALUE;
    private final float[] re = new float[size];
    private final float[] im = new float[size];

    private Block() {}

    /** Adds each bin's squared magnitude to a sum. Bin 0 is at 0 Hz, and the bins are unscaled. */
    public void addPowerTo(float[] sum) {
      Kernels.FASTEST.multiplyAdd(re, 0, re, 0, sum, 0, size);
      Kernels.FASTEST.multiplyAdd(im, 0, im, 0, sum, 0, size);
    }
  }

  /**
   * Makes a channelizer whose FFT has {@code size} points, a power of two. A sixteenth of each end
   * is discarded, which suits filters whose edges are 24 bins wide or more.
   *
   * @param keptBlocks how many of the newest spectra to keep
   */
  public Channelizer(Samples samples, int size, int keptBlocks) {
    if (size < 16 || Integer.bitCount(size) != 1) {
      throw new IllegalArgumentException("the size must be a power of two from 16, not " + size);
    }
    this.samples = samples;
    this.size = size;
    margin = size / 16;
    fft = Fft.ofSize(size);
    kept = new Block[keptBlocks];
    spare = new Block();
  }

  /** The number of bins. */
  public int size() {
    return size;
  }

  /** Input samples a block. */
  public int hop() {
    return size - 2 * margin;
  }

  /** How far a block reads before and after its own samples. */
  public int margin() {
    return margin;
  }

  /** A block of the capture. */
  public Block load(long index) {
    if (kept.length == 0) {
      return load(index, samples);
    }
    int slot = Math.floorMod(index, kept.length);
    Block block = kept[slot];
    if (block == null) {
      block = new Block();
      kept[slot] = block;
    }
    if (block.index < index) {
      transform(index, samples, block);
    }
    return block.index == index ? block : load(index, samples);
  }

  /** A block of other samples on the same clock. */
  public Block load(long index, Samples other) {
    transform(index, other, spare);
    return spare;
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
    return new Tap(offsetHz, new Filter(passHz, stopHz, decimation));
  }

  private void transform(long index, Samples source, Block to) {
    source.read(index * hop() - margin, size, to.re, to.im);
    fft.forward(to.re, to.im);
    to.index = index;
  }

  private double binHz() {
    return samples.rateHz() / size;
  }

  /** What taps of one shape share. */
  private final class Filter {
    final int reach;
    final float[] gains;
    final Fft inverse;
    final int discarded;
    final float[] outRe;
    final float[] outIm;
    final float[] turnRe;
    final float[] turnIm;

    Filter(double passHz, double stopHz, int decimation) {
      // Whole vectors on each side.
      reach = Math.min(16 * (int) Math.ceil(stopHz / binHz() / 16), size / 2);
      gains = new float[2 * reach];
      for (int i = 0; i < gains.length; i++) {
        double edge = (Math.abs(i - reach) * binHz() - passHz) / (stopHz - passHz);
        gains[i] =
            (float) ((0.5 + 0.5 * Math.cos(Math.PI * Math.max(0, Math.min(edge, 1)))) / size);
      }
      inverse = Fft.ofSize(size / decimation);
      discarded = margin / decimation;
      outRe = new float[inverse.size()];
      outIm = new float[inverse.size()];
      turnRe = new float[hop() / decimation];
      turnIm = new float[turnRe.length];
    }
  }

  /** One filtered, shifted and decimated output. */
  public final class Tap {
    private final int centerBin;
    private final Filter filter;

    private Tap(double offsetHz, Filter filter) {
      this.centerBin = (int) Math.round(offsetHz / binHz());
      this.filter = filter;
    }

    /** The same filter at another frequency. */
    public Tap at(double offsetHz) {
      return new Tap(offsetHz, filter);
    }

    /** The frequency that this tap moves to 0 Hz. */
    public double centerHz() {
      return centerBin * binHz();
    }

    /** The width of the ideal filter that would pass as much white noise. */
    public double noiseBandwidthHz() {
      double sum = 0;
      for (float gain : filter.gains) {
        sum += gain * gain;
      }
      return sum * size * samples.rateHz();
    }

    /** The local oscillator's phase at an input sample, in turns. It is 0 at sample 0. */
    public double turnsAt(long sample) {
      return (double) (centerBin * sample & (size - 1)) / size;
    }

    /** Output samples a block. */
    public int count() {
      return filter.turnRe.length;
    }

    /** Writes a block's {@link #count} outputs less the block's own mean, which notches one bin. */
    public void extractLessMean(Block block, float[] toRe, float[] toIm, int at) {
      extractLess(block.re[0] / size, block.im[0] / size, block, toRe, toIm, at);
    }

    /** Writes a block's {@link #count} outputs, with a constant taken from every input sample. */
    public void extractLess(
        float inPhase, float quadrature, Block block, float[] toRe, float[] toIm, int at) {
      float[] outRe = filter.outRe;
      float[] outIm = filter.outIm;
      select(block, inPhase, quadrature);
      // Exchanging I and Q on the way in and out reverses the transform.
      filter.inverse.forward(outIm, outRe);
      double angle = -2 * Math.PI * turnsAt(block.index * hop() - margin);
      Arrays.fill(filter.turnRe, (float) Math.cos(angle));
      Arrays.fill(filter.turnIm, (float) Math.sin(angle));
      Kernels.FASTEST.multiply(
          outRe, outIm, filter.discarded, filter.turnRe, filter.turnIm, toRe, toIm, at, count());
    }

    /** Weights the bins around the centre, and folds them into the inverse transform's. */
    private void select(Block block, float inPhase, float quadrature) {
      float[] gains = filter.gains;
      int length = filter.outRe.length;
      Arrays.fill(filter.outRe, 0);
      Arrays.fill(filter.outIm, 0);
      for (int i = 0; i < gains.length; ) {
        int from = (centerBin - filter.reach + i) & (size - 1);
        int to = (i - filter.reach) & (length - 1);
        int run = Math.min(gains.length - i, Math.min(size - from, length - to));
        Kernels.FASTEST.multiplyAdd(block.re, from, gains, i, filter.outRe, to, run);
        Kernels.FASTEST.multiplyAdd(block.im, from, gains, i, filter.outIm, to, run);
        if (from == 0) {
          filter.outRe[to] -= inPhase * size * gains[i];
          filter.outIm[to] -= quadrature * size * gains[i];
        }
        i += run;
      }
    }
  }
}
