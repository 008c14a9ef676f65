package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.theory.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * Where a channel lies in its region.
 *
 * @param subBand the permitted sub-band that holds the carrier, or else the nearest
 * @param powerDbm the transmit power assumed
 * @param toleranceHz how far the sensor's tuning, and so the carrier, may be off
 */
record Placement(
    Region region,
    Region.SubBand subBand,
    double carrierHz,
    double bandwidthHz,
    double powerDbm,
    double toleranceHz) {
  /** No spreading factor's 99% bandwidth is this many LoRa bandwidths wide. */
  private static final double WIDEST_B99 = 2;

  /** Null if there is no region, or it has no sub-bands. */
  static @Nullable Placement of(
      Rules rules, @Nullable Region region, double carrierHz, double bandwidthHz) {
    Region.SubBand subBand = region == null ? null : region.nearestSubBand(carrierHz);
    if (region == null || subBand == null) {
      return null;
    }
    Double powerDbm = rules.assumedPowerDbm();
    return new Placement(
        region,
        subBand,
        carrierHz,
        bandwidthHz,
        powerDbm == null ? subBand.powerDbm() : powerDbm,
        rules.toleranceHz(carrierHz));
  }

  /** The region's mask here, or null if it has none. */
  @Nullable Mask mask() {
    return region.ruleSet() == null ? null : new Mask(region.ruleSet(), this);
  }

  /** The distance from the carrier to the lower (-1) or upper (1) edge; negative if past it. */
  double roomHz(int side) {
    return side < 0 ? carrierHz - subBand.fromHz() : subBand.toHz() - carrierHz;
  }

  /** The sub-band, from the carrier. */
  Span permitted() {
    return new Span(-roomHz(-1), roomHz(1));
  }

  /** The side on which the sub-band's edge is nearer. */
  int tighterSide() {
    return roomHz(-1) < roomHz(1) ? -1 : 1;
  }

  /** Half of a flawless transmitter's 99% bandwidth. */
  double idealHalfWidthHz(int sf) {
    return Spectrum.of(sf).b99() * bandwidthHz / 2;
  }

  /** Whether even a flawless transmitter here would leave the sub-band, whatever the tuning. */
  boolean isOutOfBand(int sf) {
    double roomHz = roomHz(tighterSide()) + toleranceHz;
    // The first test spares most frames the closed form, which is slow to compute the first time.
    return WIDEST_B99 * bandwidthHz / 2 > roomHz && idealHalfWidthHz(sf) > roomHz;
  }

  String powerAssumption() {
    return "The transmitter sends at "
        + Text.plain(powerDbm)
        + (powerDbm == subBand.powerDbm()
            ? " dBm, the sub-band's limit."
            : " dBm, as the rules assume.");
  }

  String tuningAssumption() {
    return "The sensor is tuned to within " + Text.kilohertz(toleranceHz) + ".";
  }

  String subBandAssumption() {
    return "The region is %s, and the sub-band %s (%s)."
        .formatted(region.name(), subBand.describe(), subBand.provenance().describe());
  }
}
