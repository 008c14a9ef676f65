package io.chirpwatch.radio.phy;

/** A stretch of air: the samples from {@code from} up to {@code to}, in one band. */
record Patch(long from, long to, double offsetHz, double bandwidthHz) {
  boolean sharesTimeWith(Patch other) {
    return from < other.to && other.from < to;
  }

  /** The smallest patch that holds both. */
  Patch union(Patch other) {
    double low = Math.min(offsetHz - bandwidthHz / 2, other.offsetHz - other.bandwidthHz / 2);
    double high = Math.max(offsetHz + bandwidthHz / 2, other.offsetHz + other.bandwidthHz / 2);
    return new Patch(
        Math.min(from, other.from), Math.max(to, other.to), (low + high) / 2, high - low);
  }

  /** This channel, with room for any carrier offset that the synchronizer accepts. */
  Patch widened() {
    return new Patch(from, to, offsetHz, bandwidthHz * (1 + 2 * Synchronizer.MAX_CARRIER_OFFSET));
  }

  /** This patch, begun so many samples sooner. */
  Patch earlier(long samples) {
    return new Patch(from - samples, to, offsetHz, bandwidthHz);
  }

  /** Whether a tuner would pass any of this band into another patch, at the same time. */
  boolean reaches(Patch other) {
    return overlaps(
        new Patch(other.from, other.to, other.offsetHz, 2 * Tuner.STOP * other.bandwidthHz));
  }

  boolean overlaps(Patch other) {
    return sharesTimeWith(other)
        && Math.abs(offsetHz - other.offsetHz) < (bandwidthHz + other.bandwidthHz) / 2;
  }
}
