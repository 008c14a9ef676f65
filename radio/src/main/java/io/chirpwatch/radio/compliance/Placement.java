package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.theory.Spectrum;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Where a frame lies in its region.
 *
 * @param subBand the permitted sub-band that holds the carrier, or else the nearest
 * @param toleranceHz how far the sensor's tuning, and so the carrier, may be off
 * @param idealHalfWidthHz half of a flawless transmitter's 99% bandwidth
 */
record Placement(
    Region region,
    Region.SubBand subBand,
    double carrierHz,
    double toleranceHz,
    double idealHalfWidthHz) {
  /** Null if the centre is unknown, or if no region with sub-bands applies. */
  static @Nullable Placement of(Reception frame, ListeningPlan plan) {
    Double centerHz = plan.centerHz();
    if (centerHz == null) {
      return null;
    }
    double carrierHz = centerHz + frame.offsetHz();
    Region region = plan.regionAt(carrierHz);
    if (region == null || region.subBands().isEmpty()) {
      return null;
    }
    return new Placement(
        region,
        region.subBands().stream()
            .min(
                Comparator.comparingDouble(
                    band -> Math.max(band.fromHz() - carrierHz, carrierHz - band.toHz())))
            .orElseThrow(),
        carrierHz,
        carrierHz * plan.thresholds().sensorTolerancePpm() * 1e-6,
        Spectrum.of(frame.sf()).b99() * frame.bandwidthHz() / 2);
  }

  /** The distance from the carrier to the lower (-1) or upper (1) edge; negative if past it. */
  double roomHz(int side) {
    return side < 0 ? carrierHz - subBand.fromHz() : subBand.toHz() - carrierHz;
  }

  /** The side on which the sub-band's edge is nearer. */
  int tighterSide() {
    return roomHz(-1) < roomHz(1) ? -1 : 1;
  }

  /** Whether even a flawless transmitter here would leave the sub-band, whatever the tuning. */
  boolean isOutOfBand() {
    return idealHalfWidthHz > roomHz(tighterSide()) + toleranceHz;
  }

  String tuningAssumption() {
    return "The sensor is tuned to within " + Text.kilohertz(toleranceHz) + ".";
  }

  String subBandAssumption() {
    return "The region is "
        + region.name()
        + ", and the sub-band "
        + subBand.describe()
        + " ("
        + subBand.provenance().describe()
        + ").";
  }
}
