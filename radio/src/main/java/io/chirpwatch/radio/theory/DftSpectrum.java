package io.chirpwatch.radio.theory;

import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * The spectrum from the zero-padded DFTs of the M sampled waveforms, with no closed form in it.
 *
 * <p>Of those DFTs, the spectrum needs only the mean and the mean power. They are the DFTs of the
 * mean waveform and of the mean autocorrelation, so two long transforms do the work of M. Symbol a
 * is symbol 0 rotated by a chips and turned back to phase 0, which makes both means cyclic
 * correlations of symbol 0's strands: strand r holds sample r of each chip.
 *
 * <p>Arrays hold complex numbers, each as its real part and then its imaginary part.
 */
final class DftSpectrum {
  static {
    // Parallelism belongs to the caller; JTransforms would otherwise start a thread pool.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private final int m;
  private final int samplesPerChip;
  private final DoubleFFT_1D overChips;

  /** The DFT of each strand. */
  private final double[][] strands;

  /** The mean over the symbols of each bin. */
  private final double[] mean;

  /** Twice the real part of a bin is the mean over the symbols of its power. */
  private final double[] halfPower;

  DftSpectrum(Modulation modulation, int samplesPerChip, int padding) {
    m = modulation.chips();
    this.samplesPerChip = samplesPerChip;
    overChips = new DoubleFFT_1D(m);
    strands = new double[samplesPerChip][2 * m];
    for (int r = 0; r < samplesPerChip; r++) {
      for (int chip = 0; chip < m; chip++) {
        set(strands[r], chip, modulation.waveform(0, chip + (double) r / samplesPerChip));
      }
      overChips.complexForward(strands[r]);
    }
    int size = m * samplesPerChip * padding;
    mean = meanWaveform(size);
    halfPower = meanAutocorrelation(size);
    DoubleFFT_1D padded = new DoubleFFT_1D(size);
    padded.complexForward(mean);
    padded.complexForward(halfPower);
  }

  /** G B, the continuous density: the variance of X over the symbols, divided by M. */
  double density(int bin) {
    return 2 * halfPower[2 * bin] / (m * Math.pow(samplesPerChip, 2)) - m * linePower(bin);
  }

  /** The power of a line, if the bin is on one: the mean of X over the symbols, over M, squared. */
  double linePower(int bin) {
    return get(mean, bin).power() / Math.pow(m * samplesPerChip, 2);
  }

  private double[] meanWaveform(int size) {
    double[] waveform = new double[2 * size];
    for (int r = 0; r < samplesPerChip; r++) {
      double[] strand = correlation(r, 1);
      for (int chip = 0; chip < m; chip++) {
        set(waveform, chip * samplesPerChip + r, get(strand, chip));
      }
    }
    return waveform;
  }

  /** The lags from 0 up, with lag 0 halved. The negative lags are their conjugates. */
  private double[] meanAutocorrelation(int size) {
    double[][] apart = new double[samplesPerChip + 1][];
    for (int s = 0; s <= samplesPerChip; s++) {
      apart[s] = correlation(s, samplesPerChip - s);
    }
    double[] lags = new double[2 * size];
    for (int q = 0; q < m; q++) {
      for (int s = 0; s < samplesPerChip; s++) {
        // Samples q chips and s samples apart span q chip boundaries, or one more. A symbol holds
        // M - q pairs of the first kind, and M - q - 1 of the second.
        Complex near = get(apart[s], q).times(m - q);
        Complex far = get(apart[samplesPerChip - s], m - q - 1).conjugate().times(m - q - 1);
        set(lags, q * samplesPerChip + s, near.plus(far));
      }
    }
    lags[0] /= 2;
    return lags;
  }

  /** The cyclic correlation, as a mean, of strand r + s with strand r, summed for r below count. */
  private double[] correlation(int s, int count) {
    double[] sum = new double[2 * m];
    for (int r = 0; r < count; r++) {
      double[] a = strands[r + s];
      double[] b = strands[r];
      for (int i = 0; i < sum.length; i += 2) {
        sum[i] += (a[i] * b[i] + a[i + 1] * b[i + 1]) / m;
        sum[i + 1] += (a[i + 1] * b[i] - a[i] * b[i + 1]) / m;
      }
    }
    overChips.complexInverse(sum, true);
    return sum;
  }

  private static Complex get(double[] array, int index) {
    return new Complex(array[2 * index], array[2 * index + 1]);
  }

  private static void set(double[] array, int index, Complex value) {
    array[2 * index] = value.re();
    array[2 * index + 1] = value.im();
  }
}
