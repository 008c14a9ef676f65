package io.chirpwatch.radio.compliance;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One edition of a standard's emission mask. Where rows overlap, each must be met.
 *
 * @param channelWidthFactor the operating channel's width over the LoRa bandwidth; makers declare
 *     it, so a monitor has to assume it
 */
record RuleSet(String name, Detector detector, double channelWidthFactor, List<Row> mask) {
  /** How readings over a frame are combined. */
  enum Detector {
    AVERAGE
  }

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
   */
  record Row(
      Anchor anchor,
      Distance from,
      @Nullable Distance to,
      double limitDbm,
      double endLimitDbm,
      double referenceBandwidthHz,
      Provenance provenance) {
    /** The limit at this distance from the anchor, or NaN where the row does not apply. */
    double limitDbmAt(double distanceHz, double channelWidthHz) {
      double fromHz = from.resolveHz(channelWidthHz);
      double toHz = to == null ? Double.POSITIVE_INFINITY : to.resolveHz(channelWidthHz);
      if (distanceHz < fromHz || distanceHz >= toHz) {
        return Double.NaN;
      }
      return limitDbm + (endLimitDbm - limitDbm) * (distanceHz - fromHz) / (toHz - fromHz);
    }
  }
}
