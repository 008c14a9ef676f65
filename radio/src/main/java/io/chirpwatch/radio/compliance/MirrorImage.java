package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.dsp.Samples;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Waveform;

/** Recognises a frame that is only the sensor's mirror image of another, and so lies elsewhere. */
final class MirrorImage {
  private static final int BLOCKS = 16;
  private static final int LONGEST_BLOCK = 4096;

  private MirrorImage() {}

  /** Whether the frame's conjugate is in the samples more strongly than the frame itself. */
  static boolean is(Reception frame, Waveform waveform, Samples samples) {
    long step = Math.max(1, (frame.endSample() - frame.startSample()) / BLOCKS);
    int count = (int) Math.min(LONGEST_BLOCK, step);
    float[] re = new float[count];
    float[] im = new float[count];
    float[] idealRe = new float[count];
    float[] idealIm = new float[count];
    double direct = 0;
    double mirrored = 0;
    for (int block = 0; block < BLOCKS; block++) {
      samples.read(frame.startSample() + block * step, count, re, im);
      waveform.render(frame.startSample() + block * step, count, idealRe, idealIm);
      double rr = dot(re, idealRe);
      double ii = dot(im, idealIm);
      double ri = dot(re, idealIm);
      double ir = dot(im, idealRe);
      direct += (rr + ii) * (rr + ii) + (ir - ri) * (ir - ri);
      mirrored += (rr - ii) * (rr - ii) + (ir + ri) * (ir + ri);
    }
    return mirrored > direct;
  }

  private static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
