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
    render(first, 1, 0, 0, count, re, im);
  }

  /** Renders every {@code stride}th sample, as it is after mixing down with an oscillator. */
  void render(
      long first,
      int stride,
      double turnsAtFirst,
      double turnsPerSample,
      int count,
      float[] re,
      float[] im) {
    double begin = (double) (first - origin);
    int from = indexAt(start(), begin, stride, count);
    int firstChirp = chirpAt(begin);
    int to = from;
    for (int c = firstChirp; c < chirps.size() && to < count; c++) {
      Chirp chirp = chirps.get(c);
      int stop = indexAt(endOf(c), begin, stride, count);
      for (; to < stop; to++) {
        double elapsed = (double) to * stride;
        double turns = chirp.turnsAt(begin + elapsed) - turnsAtFirst - turnsPerSample * elapsed;
        re[to] = (float) (turns - Math.rint(turns));
      }
    }
    Kernels.FASTEST.phasors(re, re, im, to);
    for (int c = firstChirp, i = from; i < to; c++) {
      float amplitude = (float) chirps.get(c).amplitude();
      for (int stop = indexAt(endOf(c), begin, stride, count); i < stop; i++) {
        re[i] *= amplitude;
        im[i] *= amplitude;
      }
    }
    for (float[] part : List.of(re, im)) {
      Arrays.fill(part, 0, from, 0);
      Arrays.fill(part, to, count, 0);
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

  /** The first output that lies at or after a time. */
  private static int indexAt(double time, double begin, int stride, int count) {
    return (int) Math.max(0, Math.min(count, Math.ceil((time - begin) / stride)));
  }
}
