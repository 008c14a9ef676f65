package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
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
  /** The flat part of a stretch reaches this many bandwidths to each side. */
  static final double PASS = 0.75;

  /** A stretch must begin with this many chips that hold little of the frame. */
  static final int LEAD_CHIPS = 1024;

  private static final double STOP = 0.95;
  private static final int MIN_CHIPS_A_BLOCK = 128;
  private static final int FILTER_CHIPS = 16;
  private static final int DC_PARTS = 32;

  private final Samples samples;
  private final double bandwidthHz;
  private final double samplesPerChip;
  private final int decimation;
  private final Channelizer channelizer;
  private final Resampler chipFilter;

  Tuner(Samples samples, double bandwidthHz) {
    this.samples = samples;
    this.bandwidthHz = bandwidthHz;
    samplesPerChip = samples.rateHz() / bandwidthHz;
    decimation = Math.max(1, Integer.highestOneBit((int) (samplesPerChip / (2 * STOP))));
    channelizer = new Channelizer(samples, fftSize(MIN_CHIPS_A_BLOCK * samplesPerChip));
    double oversampling = samplesPerChip / decimation;
    // Whole vectors of taps.
    chipFilter =
        new Resampler(
            16 * (int) Math.ceil(FILTER_CHIPS * oversampling / 16 - 0.2), 0.5 / oversampling);
  }

  /** The least power of two that holds so many samples. */
  static int fftSize(double samples) {
    return Integer.highestOneBit(2 * (int) Math.ceil(samples) - 1);
  }

  /** How far outside its patch a stretch may read, in samples. */
  static long overhang(Modulation modulation) {
    return fftSize(MIN_CHIPS_A_BLOCK * modulation.samplesPerChip());
  }

  /** A stretch, less some frames. Its blocks are computed only when read. */
  Baseband tune(Patch patch, boolean inverted, List<ChirpTrain> unwanted) {
    Channelizer.Tap tap =
        channelizer.tap(patch.offsetHz(), PASS * bandwidthHz, STOP * bandwidthHz, decimation);

    double[] dc =
        Math.abs(patch.offsetHz()) < STOP * bandwidthHz ? dcOffset(patch.from()) : new double[2];
    return new Baseband(samples, channelizer, tap, chipFilter, patch, inverted, dc, unwanted);
  }

  /**
   * The sensor's constant offset, as I and Q. A median of means ignores a chirp that passes 0 Hz.
   */
  private double[] dcOffset(long from) {
    int length = (int) (LEAD_CHIPS * samplesPerChip / DC_PARTS);
    float[][] part = new float[2][length];
    double[][] means = new double[2][DC_PARTS];
    for (int i = 0; i < DC_PARTS; i++) {
      samples.read(Math.max(from, samples.start()) + (long) i * length, length, part[0], part[1]);
      for (int axis = 0; axis < 2; axis++) {
        for (float value : part[axis]) {
          means[axis][i] += value;
        }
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
