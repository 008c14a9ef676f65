package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.dsp.Samples;
import io.chirpwatch.radio.phy.Waveform;
import java.util.List;

/** Samples with some decoded frames taken out. An instance serves one thread. */
final class Remainder implements Samples {
  private final Samples samples;
  private final List<Waveform> frames;
  private float[] frameRe = new float[0];
  private float[] frameIm = new float[0];

  Remainder(Samples samples, List<Waveform> frames) {
    this.samples = samples;
    this.frames = frames;
  }

  @Override
  public double rateHz() {
    return samples.rateHz();
  }

  @Override
  public long start() {
    return samples.start();
  }

  @Override
  public long end() {
    return samples.end();
  }

  @Override
  public void read(long first, int count, float[] re, float[] im) {
    samples.read(first, count, re, im);
    for (Waveform frame : frames) {
      if (frameRe.length < count) {
        frameRe = new float[count];
        frameIm = new float[count];
      }
      frame.render(first, count, frameRe, frameIm);
      int held = (int) Math.max(0, Math.min(count, end() - first));
      int from = (int) Math.max(0, Math.min(count, start() - first));
      subtract(frameRe, re, from, held);
      subtract(frameIm, im, from, held);
    }
  }

  /** Takes each of {@code part} out of {@code whole}, over a range of indices. */
  static void subtract(float[] part, float[] whole, int from, int to) {
    for (int i = from; i < to; i++) {
      whole[i] -= part[i];
    }
  }
}
