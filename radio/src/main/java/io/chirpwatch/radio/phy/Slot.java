package io.chirpwatch.radio.phy;

/**
 * Where a symbol lies in its frame.
 *
 * @param chip its start, in chips from the start of the delimiter
 * @param down whether it is a downchirp
 * @param turns the phase that the transmitter carries into it
 * @param shift what the transmitter adds to the symbol's value
 */
record Slot(long chip, boolean down, double turns, int shift) {
  /** A symbol before the data: 0 and 1 are the delimiter, -2 and -1 the sync word. */
  static Slot opening(int m, int index) {
    return new Slot((long) index * m, index >= 0, 0, 0);
  }
}
