package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.phy.Reception;
import java.util.List;

/** A rule set's mask, laid around one frame. Limits are fractions of the frame's power. */
record Mask(RuleSet ruleSet, Placement placement, double channelWidthHz) {
  Mask(RuleSet ruleSet, Placement placement, Reception frame) {
    this(ruleSet, placement, ruleSet.channelWidthFactor() * frame.bandwidthHz());
  }

  /** The transmit power assumed: the most that the sub-band allows. */
  double powerDbm() {
    return placement.subBand().powerDbm();
  }

  /** A row's limit at an offset from the carrier, or NaN where the row does not apply. */
  double limit(RuleSet.Row row, double offsetHz) {
    return limit(row, offsetHz, 0);
  }

  /** The limit if the sensor's tuning is off in the transmitter's favour. */
  double lenientLimit(RuleSet.Row row, double offsetHz) {
    return limit(row, offsetHz, placement.toleranceHz());
  }

  /** The strictest limit, restated per kilohertz as if for noise; NaN where there is none. */
  double limitPerKilohertz(double offsetHz) {
    return ruleSet.mask().stream()
        .mapToDouble(row -> limit(row, offsetHz) * 1e3 / row.referenceBandwidthHz())
        .filter(limit -> !Double.isNaN(limit))
        .min()
        .orElse(Double.NaN);
  }

  List<String> assumptions(RuleSet.Row row) {
    return List.of(
        "The transmitter sends at " + Text.plain(powerDbm()) + " dBm, the sub-band's limit.",
        placement.subBandAssumption(),
        "The mask is that of %s (%s), read with an average detector."
            .formatted(ruleSet.name(), row.provenance().describe()),
        "The operating channel is " + Text.kilohertz(channelWidthHz) + " wide.",
        placement.tuningAssumption(),
        "The path loses as much at the emission's frequency as at the carrier.");
  }

  private double limit(RuleSet.Row row, double offsetHz, double slackHz) {
    double distanceHz =
        switch (row.anchor()) {
          case CARRIER -> Math.abs(offsetHz);
          case BAND_EDGE ->
              Math.max(-offsetHz - placement.roomHz(-1), offsetHz - placement.roomHz(1)) - slackHz;
        };
    double limitDbm = row.limitDbmAt(distanceHz, channelWidthHz);
    return Double.isNaN(limitDbm) ? limitDbm : Decibels.toRatio(limitDbm - powerDbm());
  }
}
