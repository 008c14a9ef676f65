package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Kernels;

/**
 * The newest part of a stream of chips, in a ring. Windows lie on the stream's own grid, so none
 * wraps around the ring's end.
 */
final class Chips {
  final float[] re;
  final float[] im;

  /** The shortest window. */
  private final int cell;

  private final float[] cellEnergies;
  private long end;

  /** A ring that holds silence up to chip {@code first}. */
  Chips(int capacity, int cell, long first) {
    this.re = new float[capacity];
    this.im = new float[capacity];
    this.cell = cell;
    this.cellEnergies = new float[capacity / cell];
    this.end = first;
  }

  long end() {
    return end;
  }

  /** Where a chip lies in the arrays. */
  int at(long chip) {
    return Math.floorMod(chip, re.length);
  }

  /** Takes chips, which must not pass the ring's end. */
  void append(float[] fromRe, float[] fromIm, int from, int count) {
    int at = at(end);
    System.arraycopy(fromRe, from, re, at, count);
    System.arraycopy(fromIm, from, im, at, count);
    end += count;
    Kernels kernels = Kernels.FASTEST;
    for (int i = at / cell, first = i * cell; first + cell <= at + count; i++, first += cell) {
      cellEnergies[i] =
          kernels.dot(re, first, re, first, cell) + kernels.dot(im, first, im, first, cell);
    }
  }

  /** The factor that gives a window's power spectrum a mean of 1, or 0 for silence or overflow. */
  float gain(int at, int length) {
    float energy = 0;
    for (int i = at / cell, stop = (at + length) / cell; i < stop; i++) {
      energy += cellEnergies[i];
    }
    float gain = 1 / energy;
    return gain < Float.POSITIVE_INFINITY ? gain : 0;
  }
}
