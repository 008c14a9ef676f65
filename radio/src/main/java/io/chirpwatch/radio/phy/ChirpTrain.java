package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Kernels;
import java.util.Arrays;
import java.util.List;

/**
 * A frame's waveform as a row of chirps. Each lasts until the next begins.
 *
 * @param origin the sample index from which the chirps count their time
 */
record ChirpTrain(long origin, List<Chirp> chirps) implements Waveform {
  /** Phases start afresh after this many samples, before a float would lose their precision. */
  private static final int PIECE = 256;

  /** When the frame begins, from the origin. */
  double start() {
    return chirps.get(0).start();
  }

  /** When the frame ends, from the origin. */
  double end() {
    return chirps.get(chirps.size() - 1).end();
  }

  long firstSample() {
    return origin + Math.round(start());
  }

  long endSample() {
    return origin + Math.round(end());
  }

  double meanPower() {
    return chirps.stream()
        .mapToDouble(chirp -> chirp.amplitude() * chirp.amplitude())
        .average()
        .orElse(0);
  }

  double meanTurnsPerSample() {
    return chirps.stream().mapToDouble(Chirp::turnsPerSample).average().orElse(0);
  }

  ChirpTrain scaled(double gain) {
    return new ChirpTrain(
        origin,
        chirps.stream().map(chirp -> chirp.withAmplitude(gain * chirp.amplitude())).toList());
  }

  @Override
  public void render(long first, int count, float[] re, float[] im) {
    Arrays.fill(re, 0, count, 0);
    Arrays.fill(im, 0, count, 0);
    add(1, first, first, first + count, re, im);
  }

  /**
   * Adds the samples from {@code from} up to {@code to}, times a gain, to arrays whose first
   * element is sample {@code first}.
   */
  void add(double gain, long first, long from, long to, float[] re, float[] im) {
    long stop = to - origin;
    long time = Math.max(from - origin, (long) Math.ceil(start()));
    for (int c = chirpAt((double) time); c < chirps.size() && time < stop; c++) {
      Chirp chirp = chirps.get(c);
      long end = Math.min(stop, (long) Math.ceil(endOf(c)));
      long wrap = (long) Math.ceil(chirp.wrap());
      while (time < end) {
        int count = (int) (Math.min(time < wrap ? Math.min(wrap, end) : end, time + PIECE) - time);
        double turns = chirp.turnsAt((double) time);
        double step = chirp.turnsPerSampleAt((double) time);
        Kernels.FASTEST.addSweep(
            (float) (gain * chirp.amplitude()),
            (float) (turns - Math.rint(turns)),
            (float) (step - Math.rint(step)),
            (float) chirp.bend(),
            re,
            im,
            (int) (time + origin - first),
            count);
        time += count;
      }
    }
  }

  private double endOf(int chirp) {
    return chirp + 1 < chirps.size() ? chirps.get(chirp + 1).start() : end();
  }

  /** The last chirp that has begun by this time, or else the first. */
  private int chirpAt(double time) {
    int low = 0;
    for (int high = chirps.size(); high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (chirps.get(middle).start() <= time) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
