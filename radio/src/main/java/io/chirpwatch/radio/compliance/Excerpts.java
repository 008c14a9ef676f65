package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.dsp.Kernels;
import io.chirpwatch.radio.dsp.Samples;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Waveform;
import java.util.Arrays;

/**
 * A few blocks from across a frame, each beside its ideal waveform, for finding what the sensor has
 * made of the frame. Both are scaled to a frame of about unit power.
 */
final class Excerpts {
  static final int BLOCKS = 16;

  private static final int LONGEST_BLOCK = 4096;

  final float[] re;
  final float[] im;
  final float[] idealRe;
  final float[] idealIm;

  private final long start;
  private final long step;
  private final Waveform waveform;
  private final Samples samples;
  private final float[] gain;

  Excerpts(Reception frame, Waveform waveform, Samples samples) {
    this.waveform = waveform;
    this.samples = samples;
    start = frame.startSample();
    step = Math.max(1, (frame.endSample() - start) / BLOCKS);
    int count = (int) Math.min(LONGEST_BLOCK, step);
    re = new float[count];
    im = new float[count];
    idealRe = new float[count];
    idealIm = new float[count];
    gain = new float[count];
    Arrays.fill(gain, (float) Math.sqrt(Decibels.toRatio(-frame.powerDbfs())));
  }

  /** Whether a frame is only the sensor's mirror image of another: its conjugate is stronger. */
  boolean isMirrorImage() {
    double direct = 0;
    double mirrored = 0;
    for (int block = 0; block < BLOCKS; block++) {
      load(block);
      double rr = dot(re, idealRe);
      double ii = dot(im, idealIm);
      double ri = dot(re, idealIm);
      double ir = dot(im, idealRe);
      direct += (rr + ii) * (rr + ii) + (ir - ri) * (ir - ri);
      mirrored += (rr - ii) * (rr - ii) + (ir + ri) * (ir + ri);
    }
    return mirrored > direct;
  }

  void load(int block) {
    samples.read(start + block * step, re.length, re, im);
    waveform.render(start + block * step, re.length, idealRe, idealIm);
    for (float[] part : new float[][] {re, im, idealRe, idealIm}) {
      Kernels.FASTEST.scale(part, 0, gain, part, part.length);
    }
  }

  static double dot(float[] a, float[] b) {
    return Kernels.FASTEST.dot(a, 0, b, 0, a.length);
  }
}
