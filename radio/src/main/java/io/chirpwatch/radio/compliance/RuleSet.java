package io.chirpwatch.radio.compliance;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One edition of a standard's emission mask. Where rows overlap, each must be met.
 *
 * @param regions where choosing it by name takes effect; empty for everywhere
 * @param channelWidthFactor the operating channel's width over the LoRa bandwidth; makers declare
 *     it, so a monitor has to assume it
 * @param mask the rows that hold under this detector
 */
record RuleSet(
    String name,
    List<String> regions,
    Detector detector,
    double channelWidthFactor,
    List<Row> mask) {
  /** What a row's distances are counted from, on both sides. */
  enum Anchor {
    CARRIER,
    /** Outward from the nearer edge of the frame's sub-band. */
    BAND_EDGE
  }

  /** The greater of a number of operating channel widths and a number of hertz. */
  record Distance(double channelWidths, double hz) {
    double resolveHz(double channelWidthHz) {
      return Math.max(channelWidths * channelWidthHz, hz);
    }
  }

  /**
   * A limit that runs straight, in decibels, between two distances.
   *
   * @param to null if the row has no end
   * @param relative see {@link Mask.Segment}
   */
  record Row(
      Anchor anchor,
      Distance from,
      @Nullable Distance to,
      double level,
      double endLevel,
      boolean relative,
      double referenceBandwidthHz,
      Provenance provenance) {}

  boolean covers(String region) {
    return regions.isEmpty() || regions.stream().anyMatch(region::equalsIgnoreCase);
  }
}
