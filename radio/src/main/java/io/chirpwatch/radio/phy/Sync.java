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
  /** The patch that holds the preamble, and so many symbols after the delimiter. */
  Patch patch(int dataSymbols) {
    // The margin allows for a clock that is slow by 200 ppm.
    long length = modulation.samples((2.25 + dataSymbols) * 1.0002 + 0.5);

    return new Patch(
        earliest - modulation.leadSamples(),
        delimiter + length,
        offsetHz,
        modulation.bandwidthHz());
  }

  /** Whether the two could be one transmission, heard twice: as a leak, mirror image or echo. */
  boolean coincidesWith(Sync other) {
    return modulation.sf() == other.modulation.sf()
        && modulation.bandwidthHz() == other.modulation.bandwidthHz()
        && Math.abs(delimiter - other.delimiter) < modulation.samples(0.6);
  }

  /** Whether the two have locked onto the very same signal. */
  boolean matches(Sync other) {
    return modulation.equals(other.modulation)
        && Math.abs(delimiter - other.delimiter) <= 1 + 1.5 * modulation.samplesPerChip()
        && Math.abs(offsetHz - other.offsetHz) * modulation.symbolS() <= 1.5;
  }
}
