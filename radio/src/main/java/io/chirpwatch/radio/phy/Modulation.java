package io.chirpwatch.radio.phy;

/** What a frame's chirps look like, in a capture at {@code rateHz}. */
record Modulation(double rateHz, double bandwidthHz, int sf, boolean inverted) {
  static final int MIN_SF = 5;
  static final int MAX_SF = 12;

  /** Chips a symbol. */
  int m() {
    return 1 << sf;
  }

  Modulation with(int otherSf, boolean otherInverted) {
    return new Modulation(rateHz, bandwidthHz, otherSf, otherInverted);
  }

  /** A frame is followed for 30 s, or for 2^26 samples if that is longer. This bounds memory. */
  long longestFrame() {
    return Math.max(1L << 26, Math.round(30 * rateHz));
  }

  double samplesPerChip() {
    return rateHz / bandwidthHz;
  }

  /** The length of so many symbols, in samples. */
  long samples(double symbols) {
    return Math.round(symbols * m() * samplesPerChip());
  }

  /** How many samples a tuner needs before a frame. */
  long leadSamples() {
    return (long) ((Tuner.LEAD_CHIPS + Tuner.OVERHANG_CHIPS) * samplesPerChip());
  }

  double symbolS() {
    return m() / bandwidthHz;
  }

  /** The receiver conjugates inverted frames, which negates frequencies: -1 for those, else 1. */
  int sign() {
    return inverted ? -1 : 1;
  }
}
