package io.chirpwatch.radio.phy;

/**
 * Something that looked like a preamble.
 *
 * @param offsetHz the frequency at which it was sought
 * @param earliest the sample before which its start is not looked for
 * @param anchor were the carrier exact, a symbol near the preamble's end would begin at this sample
 */
record Candidate(Modulation modulation, double offsetHz, long earliest, long anchor) {
  /** A longer preamble is taken to have begun this long before its end, which bounds memory. */
  static final double MAX_PREAMBLE_S = 4;

  /** How far before its anchor a preamble is followed, in samples. */
  static long longestPreamble(Modulation modulation) {
    return Math.max(Math.round(MAX_PREAMBLE_S * modulation.rateHz()), modulation.samples(24));
  }

  Candidate {
    earliest = Math.max(earliest, anchor - longestPreamble(modulation));
  }
}
