package io.chirpwatch.radio.compliance;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A regional band: where to listen in it, and the law that holds there.
 *
 * @param ruleSet null where the rules have no mask for the region
 * @param subBands empty where the rules do not say what is permitted
 */
record Region(
    String name,
    double fromHz,
    double toHz,
    Provenance provenance,
    @Nullable RuleSet ruleSet,
    List<SubBand> subBands,
    List<Channels> channels) {
  /** A permitted range, and the greatest power allowed in it. */
  record SubBand(double fromHz, double toHz, double powerDbm, Provenance provenance) {
    String describe() {
      return Text.megahertz(fromHz).replace(" MHz", "-") + Text.megahertz(toHz);
    }
  }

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
}
