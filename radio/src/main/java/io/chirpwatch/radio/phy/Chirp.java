package io.chirpwatch.radio.phy;

/**
 * One symbol of a frame, placed in a capture. Times are in samples from the frame's origin.
 *
 * @param m chips a whole symbol
 * @param symbol the starting frequency, 0 to m - 1
 * @param down whether the chirp is conjugated
 * @param start when it begins
 * @param samplesPerChip the transmitter's clock, as the sensor sees it
 * @param turns the carrier's phase at {@code start}
 * @param turnsPerSample the carrier's frequency
 * @param amplitude relative to full scale
 */
record Chirp(
    int m,
    int symbol,
    boolean down,
    double start,
    double samplesPerChip,
    double turns,
    double turnsPerSample,
    double amplitude) {

  /**
   * The paper's phase, in turns, {@code chips} into an upchirp: t (a/M - 1/2 + t/2M - u(t - M +
   * a)).
   */
  static double phase(int m, int symbol, double chips) {
    return chips * ((symbol + chips / 2) / m - (chips >= m - symbol ? 1.5 : 0.5));
  }

  /** The phase in turns, carrier included. */
  double turnsAt(double time) {
    double sweep = phase(m, symbol, (time - start) / samplesPerChip);
    return turns + turnsPerSample * (time - start) + (down ? -sweep : sweep);
  }

  /** The slope of {@link #turnsAt}. */
  double turnsPerSampleAt(double time) {
    double chips = (time - start) / samplesPerChip;
    double sweep = ((symbol + chips) / m - (chips >= m - symbol ? 1.5 : 0.5)) / samplesPerChip;
    return turnsPerSample + (down ? -sweep : sweep);
  }

  /** Half the slope of {@link #turnsPerSampleAt}. */
  double bend() {
    return (down ? -0.5 : 0.5) / (m * samplesPerChip * samplesPerChip);
  }

  /** When the frequency jumps from one edge of the band to the other. */
  double wrap() {
    return start + (m - symbol) * samplesPerChip;
  }

  Chirp withAmplitude(double other) {
    return new Chirp(m, symbol, down, start, samplesPerChip, turns, turnsPerSample, other);
  }

  /** The same chirp again, going on from this one's end. */
  Chirp repeated() {
    return new Chirp(
        m, symbol, down, end(), samplesPerChip, turnsAt(end()) % 1, turnsPerSample, amplitude);
  }

  /** When a whole symbol would end. */
  double end() {
    return start + m * samplesPerChip;
  }
}
