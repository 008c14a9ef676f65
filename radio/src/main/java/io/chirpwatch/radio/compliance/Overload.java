package io.chirpwatch.radio.compliance;

import static io.chirpwatch.radio.compliance.Excerpts.dot;

import io.chirpwatch.radio.dsp.Kernels;
import io.chirpwatch.radio.dsp.LevelMeter;
import io.chirpwatch.radio.dsp.Samples;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Waveform;
import java.util.List;
import java.util.Optional;

/** Tells when a sensor is driven too hard for its spectra to be trusted. */
final class Overload {
  private static final int BLOCK = 4096;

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
    Excerpts part = new Excerpts(frame, waveform, samples);
    int count = part.re.length;
    float[] x = part.idealRe;
    float[] y = part.idealIm;
    float[] cubeRe = new float[count];
    float[] cubeIm = new float[count];
    double matchRe = 0;
    double matchIm = 0;
    double idealEnergy = 0;
    double cubeEnergy = 0;
    double residualEnergy = 0;
    for (int block = 0; block < Excerpts.BLOCKS; block++) {
      part.load(block);
      Kernels.FASTEST.multiply(x, y, 0, x, y, cubeRe, cubeIm, 0, count);
      Kernels.FASTEST.multiply(cubeRe, cubeIm, 0, x, y, cubeRe, cubeIm, 0, count);
      Remainder.subtract(x, part.re, 0, count);
      Remainder.subtract(y, part.im, 0, count);
      matchRe += dot(part.re, cubeRe) - dot(part.im, cubeIm);
      matchIm += dot(part.re, cubeIm) + dot(part.im, cubeRe);
      idealEnergy += dot(x, x) + dot(y, y);
      cubeEnergy += dot(cubeRe, cubeRe) + dot(cubeIm, cubeIm);
      residualEnergy += dot(part.re, part.re) + dot(part.im, part.im);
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
