package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.dsp.LevelMeter;
import io.chirpwatch.radio.dsp.Samples;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Waveform;
import java.util.List;
import java.util.Optional;

/** Tells when a sensor is driven too hard for its spectra to be trusted. */
final class Overload {
  private static final int BLOCK = 4096;
  private static final int HARMONIC_BLOCKS = 16;

  /** A fault or a neighbour matches the harmonic by chance with less of its power than this. */
  private static final double CHANCE_SHARE = 0.01;

  private Overload() {}

  /** Finds clipping at full scale, given the share of the samples that are clipped. */
  static Optional<Finding> ofClipping(double fraction, Thresholds thresholds) {
    if (fraction <= thresholds.clippedFraction()) {
      return Optional.empty();
    }
    String what = "The sensor clips " + Text.percent(fraction) + " of its samples";
    String assumption = "The converter's rails are at the sample format's full scale.";
    return finding(fraction, thresholds.clippedFraction(), "fraction", assumption, what);
  }

  /** Finds clipping at full scale during a frame. */
  static Optional<Finding> ofClipping(Reception frame, Samples samples, Thresholds thresholds) {
    LevelMeter meter = new LevelMeter(BLOCK);
    float[] re = new float[BLOCK];
    float[] im = new float[BLOCK];
    for (long first = frame.startSample(); first < frame.endSample(); first += BLOCK) {
      int count = (int) Math.min(BLOCK, frame.endSample() - first);
      samples.read(first, count, re, im);
      meter.add(re, im, count);
    }
    return ofClipping(meter.clippedFraction(), thresholds);
  }

  /**
   * Finds compression at any level, such as a 12-bit converter's clipping in 16-bit samples.
   * Flattening I and Q apart adds the frame's conjugate cubed, which mirrors it about the sensor's
   * centre. A transmitter does not know where that is.
   */
  static Optional<Finding> ofDistortion(
      Reception frame, Waveform waveform, Samples samples, double limitDbc) {
    float[] re = new float[BLOCK];
    float[] im = new float[BLOCK];
    float[] idealRe = new float[BLOCK];
    float[] idealIm = new float[BLOCK];
    long step = Math.max(1, (frame.endSample() - frame.startSample()) / HARMONIC_BLOCKS);
    int count = (int) Math.min(BLOCK, step);
    double matchRe = 0;
    double matchIm = 0;
    double idealEnergy = 0;
    double cubeEnergy = 0;
    double residualEnergy = 0;
    for (int block = 0; block < HARMONIC_BLOCKS; block++) {
      samples.read(frame.startSample() + block * step, count, re, im);
      waveform.render(frame.startSample() + block * step, count, idealRe, idealIm);
      for (int i = 0; i < count; i++) {
        double x = idealRe[i];
        double y = idealIm[i];
        double cubeRe = x * (x * x - 3 * y * y);
        double cubeIm = y * (3 * x * x - y * y);
        double restRe = re[i] - x;
        double restIm = im[i] - y;
        matchRe += restRe * cubeRe - restIm * cubeIm;
        matchIm += restRe * cubeIm + restIm * cubeRe;
        idealEnergy += x * x + y * y;
        cubeEnergy += cubeRe * cubeRe + cubeIm * cubeIm;
        residualEnergy += restRe * restRe + restIm * restIm;
      }
    }
    double harmonicEnergy = (matchRe * matchRe + matchIm * matchIm) / cubeEnergy;
    double dbc = Decibels.of(harmonicEnergy / idealEnergy);
    if (!(dbc > limitDbc && harmonicEnergy > CHANCE_SHARE * residualEnergy)) {
      return Optional.empty();
    }
    String what = "The sensor adds a third harmonic at " + Text.tenths(dbc) + " dBc";
    String assumption = "A harmonic mirrored about the sensor's centre is the sensor's own.";
    return finding(dbc, limitDbc, "dBc", assumption, what);
  }

  private static Optional<Finding> finding(
      double measured, double limit, String unit, String assumption, String what) {
    String message = what + ", so it cannot judge spectra. Lower its gain.";
    return Optional.of(
        new Finding(
            Rule.OVERLOAD, measured, limit, unit, null, List.of(assumption), message, null));
  }
}
