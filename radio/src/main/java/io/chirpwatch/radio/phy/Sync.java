package io.chirpwatch.radio.phy;

/**
 * A guess at a frame's timing and carrier, good to a fraction of a chip and of a bin.
 *
 * @param earliest the sample before which the preamble's start is not looked for
 * @param delimiter the sample at which the first downchirp begins
 * @param fraction the part of a sample to add to that
 * @param offsetHz the carrier, from the capture's centre
 */
record Sync(
    Modulation modulation, long earliest, long delimiter, double fraction, double offsetHz) {
  /** The shortest preamble, and the sync word. */
  private static final int SHADOW_SYMBOLS = 8;

  /** The patch that holds the preamble, and so many symbols after the delimiter. */
  Patch patch(int dataSymbols) {
    // The margin allows for a clock that is slow by 200 ppm.
    long length =
        Math.min(
            modulation.samples((2.25 + dataSymbols) * 1.0002 + 0.5), modulation.longestFrame());
    return new Patch(
        earliest - modulation.leadSamples(),
        delimiter + length,
        offsetHz,
        modulation.bandwidthHz());
  }

  /** Whether the carrier lies in the capture. */
  boolean isInView() {
    return Math.abs(offsetHz) < modulation.rateHz() / 2;
  }

  /** The air of the sync word and the delimiter. */
  Patch openingPatch() {
    return new Patch(
        delimiter - modulation.samples(2), sampleAfter(0), offsetHz, modulation.bandwidthHz());
  }

  /** The patch that holds the preamble and the first block. */
  Patch headerPatch() {
    return patch(Framing.usualAt(modulation.sf()).extraSymbols() + FrameCode.FIRST_BLOCK_SYMBOLS);
  }

  /** The sample so many symbols after the delimiter's end. */
  long sampleAfter(double dataSymbols) {
    return delimiter + modulation.samples(2.25 + dataSymbols);
  }

  /** Whether the two could be one transmission, heard twice: as a leak, mirror image or echo. */
  boolean coincidesWith(Sync other) {
    return modulation.samples(1) == other.modulation.samples(1)
        && Math.abs(delimiter - other.delimiter) < modulation.samples(0.6);
  }

  /**
   * Whether this could be an illusion that another frame's preamble caused. Repeating chirps of one
   * shape look, faintly, like a preamble of many other shapes, even in the next channel.
   */
  boolean isInShadowOf(Sync other) {
    return Math.abs(offsetHz - other.offsetHz)
            < modulation.bandwidthHz() + other.modulation.bandwidthHz()
        && delimiter - modulation.samples(SHADOW_SYMBOLS) < other.delimiter
        && other.delimiter - other.modulation.samples(SHADOW_SYMBOLS) < delimiter;
  }

  /**
   * The guess half a bandwidth above (1) or below (-1) this one, and half a symbol earlier. Its
   * preamble dechirps alike; only the amplitude that comes through the filter tells which is the
   * frame.
   */
  Sync alias(int side) {
    double time = fraction - modulation.m() * modulation.samplesPerChip() / 2;
    double whole = Math.floor(time);
    return new Sync(
        modulation,
        earliest,
        delimiter + (long) whole,
        time - whole,
        offsetHz + side * modulation.bandwidthHz() / 2);
  }

  /** The candidate that a channel at this carrier would have given. */
  Candidate asCandidate() {
    return new Candidate(modulation, offsetHz, earliest, delimiter - modulation.samples(1));
  }

  /** Where a sensor's IQ imbalance puts this frame's image. */
  Sync mirrored() {
    Modulation conjugate = modulation.with(modulation.sf(), !modulation.inverted());
    return new Sync(conjugate, earliest, delimiter, fraction, -offsetHz);
  }

  /** Whether the two share some band, and their chirps are equally steep. */
  boolean sweepsAlongWith(Sync other) {
    double slopes =
        modulation.bandwidthHz()
            / modulation.symbolS()
            / (other.modulation.bandwidthHz() / other.modulation.symbolS());
    return Math.abs(slopes - 1) < 0.2 && patch(0).overlaps(other.patch(0));
  }

  /** Whether the two have locked onto the very same signal. */
  boolean matches(Sync other) {
    return modulation.equals(other.modulation)
        && Math.abs(delimiter - other.delimiter) <= 1 + 1.5 * modulation.samplesPerChip()
        && Math.abs(offsetHz - other.offsetHz) * modulation.symbolS() <= 1.5;
  }
}
