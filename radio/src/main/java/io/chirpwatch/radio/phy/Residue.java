package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Samples;
import java.util.List;

/** A capture with some frames subtracted. */
record Residue(Samples capture, List<ChirpTrain> frames) implements Samples {
  @Override
  public double rateHz() {
    return capture.rateHz();
  }

  @Override
  public long start() {
    return capture.start();
  }

  @Override
  public long end() {
    return capture.end();
  }

  @Override
  public void read(long first, int count, float[] re, float[] im) {
    capture.read(first, count, re, im);
    for (ChirpTrain frame : frames) {
      frame.add(-1, first, Math.max(first, start()), Math.min(first + count, end()), re, im);
    }
  }

  /** Whether it is any different from the capture between two samples. */
  boolean differs(long from, long to) {
    for (ChirpTrain frame : frames) {
      if (frame.firstSample() <= to && frame.endSample() >= from) {
        return true;
      }
    }
    return false;
  }
}
