package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.dsp.Fft;
import io.chirpwatch.radio.dsp.Kernels;
import java.util.Arrays;

/**
 * An analyser with a peak detector and a max-hold trace: the greatest power that ever leaves a
 * Gaussian filter, at each frequency. A tone reads its own power. An instance serves one thread.
 */
public final class PeakHold {
  /** The window is cut this many standard deviations out, where it has fallen by 88 dB. */
  private static final double REACH_SIGMAS = 4.5;

  /** Looking this often, and in three bins a filter, misses under 0.4 dB of a peak each way. */
  private static final double HOP_SIGMAS = 0.6;

  private static final int BINS_A_FILTER = 3;

  private final double rateHz;
  private final Fft fft;
  private final int hop;
  private final float[] window;
  private final float[] re;
  private final float[] im;
  private final float[] unusedSum;
  private final float[] peak;

  /** An analyser whose filter is this wide at -3 dB. */
  public PeakHold(double rateHz, double resolutionHz) {
    if (!(resolutionHz > 0 && rateHz > 0 && rateHz / resolutionHz < 1e6)) {
      throw new IllegalArgumentException(
          "no filter of " + resolutionHz + " Hz suits " + rateHz + " samples a second");
    }
    this.rateHz = rateHz;
    // A window exp(-t^2 / 2 sigma^2) passes half the power at f = sqrt(ln 2) / (2 pi sigma).
    double sigma = Math.sqrt(Math.log(2)) / (Math.PI * resolutionHz) * rateHz;
    int half = (int) (REACH_SIGMAS * sigma);
    double[] shape = new double[2 * half + 1];
    Arrays.setAll(shape, i -> Math.exp(-Math.pow((i - half) / sigma, 2) / 2));
    double sum = Arrays.stream(shape).sum();
    window = new float[shape.length];
    for (int i = 0; i < shape.length; i++) {
      window[i] = (float) (shape[i] / sum);
    }
    hop = (int) Math.max(1, HOP_SIGMAS * sigma);
    int bins = (int) (BINS_A_FILTER * rateHz / resolutionHz);
    fft = Fft.ofSize(Math.max(16, 2 * Integer.highestOneBit(bins)));
    re = new float[fft.size()];
    im = new float[fft.size()];
    unusedSum = new float[fft.size()];
    peak = new float[fft.size()];
  }

  /** Takes in an unbroken stretch of samples. One shorter than the filter's response is ignored. */
  public void add(float[] samplesRe, float[] samplesIm, int count) {
    for (int from = 0; from + window.length <= count; from += hop) {
      Kernels.FASTEST.scale(samplesRe, from, window, re, window.length);
      Kernels.FASTEST.scale(samplesIm, from, window, im, window.length);
      Arrays.fill(re, window.length, re.length, 0);
      Arrays.fill(im, window.length, im.length, 0);
      fft.forwardUnordered(re, im);
      Kernels.FASTEST.accumulate(re, im, unusedSum, peak, peak.length);
    }
  }

  /** The greatest power so far at a frequency, from the samples' centre; full scale is 1. */
  public double powerAt(double offsetHz) {
    int bin = (int) Math.round(offsetHz / rateHz * peak.length);
    return peak[fft.position(Math.floorMod(bin, peak.length))];
  }
}
