package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
import io.chirpwatch.radio.dsp.Kernels;
import io.chirpwatch.radio.dsp.Resampler;
import io.chirpwatch.radio.dsp.Samples;
import java.util.Arrays;
import java.util.List;

/**
 * Cuts stretches of one bandwidth out of the raw samples, at any frequency. Frames are demodulated
 * from these, and not from the scanner's streams, so each is centred in its filter, and nothing but
 * raw samples has to be kept while a long frame goes by.
 */
final class Tuner {
  /** A stretch must begin with this many chips that hold little of the frame. */
  static final int LEAD_CHIPS = 1024;

  /** The most chips that a block of a tuner's own holds, and so reads outside a stretch. */
  static final int OVERHANG_CHIPS = 400;

  // In bandwidths. The filter halves at the sweep's edges, so it is flat once folded to the chip
  // rate.
  private static final double PASS = 0.41;
  static final double STOP = 0.59;

  private static final double MIN_OVERSAMPLING = 1.9;
  private static final int DC_PARTS = 32;

  private final Samples samples;
  private final double bandwidthHz;
  private final double samplesPerChip;
  private final Channelizer channelizer;
  private final Channelizer.Tap filter;
  private final Resampler interpolator;

  /** Makes a tuner, which reads the scanner's spectra unless those are too coarse for it. */
  Tuner(Samples samples, double bandwidthHz, Channelizer shared) {
    this.samples = samples;
    this.bandwidthHz = bandwidthHz;
    samplesPerChip = samples.rateHz() / bandwidthHz;
    int decimation = Math.max(1, Integer.highestOneBit((int) (samplesPerChip / MIN_OVERSAMPLING)));
    int size = blockSize(samplesPerChip);
    channelizer = size <= shared.size() ? shared : new Channelizer(samples, size, 0);
    filter = channelizer.tap(0, PASS * bandwidthHz, STOP * bandwidthHz, decimation);
    interpolator = Resampler.forOversampling(samplesPerChip / decimation);
  }

  /** The least block that is long enough for a channel's filters: their edges span 24 bins. */
  static int blockSize(double samplesPerChip) {
    return Integer.highestOneBit(Math.max(1, (int) (OVERHANG_CHIPS * samplesPerChip) - 1));
  }

  /** A stretch, less some frames. Its blocks are computed only when read. */
  Baseband tune(Patch patch, boolean inverted, List<ChirpTrain> unwanted) {
    long lead = patch.from() + (long) (OVERHANG_CHIPS * samplesPerChip);
    double[] dc = Math.abs(patch.offsetHz()) < STOP * bandwidthHz ? dcOffset(lead) : new double[2];
    Residue residue = new Residue(samples, unwanted);
    return new Baseband(
        residue, channelizer, filter.at(patch.offsetHz()), interpolator, patch, inverted, dc);
  }

  /**
   * The sensor's constant offset, as I and Q. A median of means ignores a chirp that passes 0 Hz.
   */
  private double[] dcOffset(long from) {
    int length = (int) (LEAD_CHIPS * samplesPerChip / DC_PARTS);
    float[][] part = new float[2][length];
    float[] ones = new float[length];
    Arrays.fill(ones, 1);
    double[][] means = new double[2][DC_PARTS];
    for (int i = 0; i < DC_PARTS; i++) {
      samples.read(Math.max(from, samples.start()) + (long) i * length, length, part[0], part[1]);
      for (int axis = 0; axis < 2; axis++) {
        means[axis][i] = Kernels.FASTEST.dot(part[axis], 0, ones, 0, length);
      }
    }
    double inPhase = Statistics.median(means[0]);
    double quadrature = Statistics.median(means[1]);
    double[] scatter = new double[DC_PARTS];
    Arrays.setAll(scatter, i -> Math.hypot(means[0][i] - inPhase, means[1][i] - quadrature));
    // An offset that the scatter could explain is not one: a capture may begin in mid-frame.
    boolean steady =
        Math.hypot(inPhase, quadrature) > 3 * Statistics.median(scatter) / Math.sqrt(DC_PARTS);
    return steady ? new double[] {inPhase / length, quadrature / length} : new double[2];
  }
}
