package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Kernels;
import java.util.Arrays;

/** Measures a frame's signal-to-noise ratio from what is left when the frame is subtracted. */
final class Meter {
  private static final int PIECE_CHIPS = 256;
  private static final int PIECES_IN_FRAME = 12;

  /**
   * Relative to the frame. Air this quiet was zeroed by a squelch or an editor, and is not noise.
   */
  private static final double SILENCE = 1e-9;

  /**
   * The noise before the frame is used only if the residue exceeds it by more than chance would.
   */
  private static final double CLEARLY_LOWER = 0.8;

  /** Likewise for a single piece of the frame, which a collision has spared. */
  private static final double CLEARLY_LOWER_PIECE = 0.6;

  private Meter() {}

  /**
   * The SNR in the frame's own bandwidth. A strong frame's residue is mostly the transmitter's own
   * imperfection, and a collided frame's is the other frame; the air just before it is then
   * quieter.
   *
   * @param residue the frame's patch, with the waveform subtracted
   */
  static double snrDb(Modulation modulation, ChirpTrain waveform, Baseband residue) {
    double piece = PIECE_CHIPS * modulation.samplesPerChip();
    double start = waveform.start() + (double) (waveform.origin() - residue.origin());
    double stride = (waveform.end() - waveform.start() - piece) / PIECES_IN_FRAME;
    double[] inFrame = powers(modulation, residue, start + stride / 2, stride, PIECES_IN_FRAME);
    double silence = SILENCE * waveform.meanPower();
    double noise = Statistics.median(inFrame);
    double quietest = Arrays.stream(inFrame).filter(power -> power > silence).min().orElse(noise);
    noise = quietest < CLEARLY_LOWER_PIECE * noise ? quietest : noise;

    int pieces = Tuner.LEAD_CHIPS / PIECE_CHIPS - 1;
    double lead = start - (pieces + 0.25) * piece;
    if (residue.isRecorded(lead, start)) {
      double before = Statistics.median(powers(modulation, residue, lead, piece, pieces));
      noise = before > silence && before < CLEARLY_LOWER * noise ? before : noise;
    }
    double inBand = noise * modulation.bandwidthHz() / residue.noiseBandwidthHz();
    return -decibels(Math.max(inBand / waveform.meanPower(), SILENCE));
  }

  static double decibels(double powerRatio) {
    return 10 * Math.log10(powerRatio);
  }

  private static double[] powers(
      Modulation modulation, Baseband baseband, double first, double stride, int pieces) {
    float[] re = new float[PIECE_CHIPS];
    float[] im = new float[PIECE_CHIPS];
    double[] powers = new double[pieces];
    for (int i = 0; i < pieces; i++) {
      baseband.chips(first + i * stride, modulation.samplesPerChip(), PIECE_CHIPS, re, im);
      powers[i] = Kernels.FASTEST.power(re, im, re, PIECE_CHIPS) / PIECE_CHIPS;
    }
    return powers;
  }
}
