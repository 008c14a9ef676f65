package io.chirpwatch.radio.phy;

/**
 * The two ways in which transmitters join the data to the delimiter. The dechirped magnitudes are
 * the same, but the phases differ by symbol/M turns.
 */
enum Layout {
  /** Semtech's chips: the quarter downchirp is one chip short. */
  SILICON(0),

  /** Most software transmitters: a whole quarter, and each symbol one higher. */
  SOFTWARE(1);

  private final int shift;

  Layout(int shift) {
    this.shift = shift;
  }

  /** The place of a data symbol; the first is number 0. */
  Slot data(int m, int index) {
    int quarter = m / 4 - 1 + shift;
    return new Slot((2L + index) * m + quarter, false, -Chirp.phase(m, 0, quarter), shift);
  }
}
