package io.chirpwatch.radio.compliance;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A regional band: where to listen in it, and the law that holds there.
 *
 * @param ruleSet null where the rules have no mask for the region
 * @param subBands empty where the rules do not say what is permitted
 * @param dutyCycle holds wherever no sub-band has its own
 */
record Region(
    String name,
    double fromHz,
    double toHz,
    Provenance provenance,
    @Nullable RuleSet ruleSet,
    List<SubBand> subBands,
    @Nullable Allowance dutyCycle,
    List<Dwell> dwell,
    List<Channels> channels) {
  /** A permitted range, and the greatest power and airtime allowed in it. */
  record SubBand(
      double fromHz,
      double toHz,
      double powerDbm,
      @Nullable Allowance dutyCycle,
      Provenance provenance) {
    String describe() {
      return Text.range(fromHz, toHz);
    }

    /** How far a frequency lies beyond the nearer edge; negative inside. */
    double outsideHz(double hz) {
      return Math.max(fromHz - hz, hz - toHz);
    }
  }

  /** A limit on airtime; see {@link AirtimeLimits.Limit}. */
  record Allowance(
      double seconds, boolean certain, @Nullable String assumption, Provenance provenance) {}

  /** The longest frame, for those narrower than some bandwidth. */
  record Dwell(double belowBandwidthHz, Allowance allowance) {}

  /** Evenly spaced channels of one bandwidth. */
  record Channels(
      String use,
      double firstHz,
      double stepHz,
      int count,
      double bandwidthHz,
      Provenance provenance) {}

  boolean overlaps(double lowHz, double highHz) {
    return highHz >= fromHz && lowHz <= toHz;
  }

  /** The sub-band that holds a frequency, or else the nearest; null if there are none. */
  @Nullable SubBand nearestSubBand(double hz) {
    return subBands.stream()
        .min(Comparator.comparingDouble(band -> band.outsideHz(hz)))
        .orElse(null);
  }
}
