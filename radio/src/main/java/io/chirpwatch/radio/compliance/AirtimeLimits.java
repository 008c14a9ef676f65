package io.chirpwatch.radio.compliance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How long one transmitter may be on the air, on one channel. Made by {@link Rules#airtimeLimits}.
 *
 * @param region the region's name
 * @param subBand the range over which airtime is summed, such as {@code 868-868.6 MHz}
 * @param dutyCycle the most airtime in any {@link #WINDOW_S}; null if there is no limit
 * @param dwell the longest frame; null if there is no limit
 */
public record AirtimeLimits(
    String region, String subBand, @Nullable Limit dutyCycle, @Nullable Limit dwell) {
  /** The time over which a duty cycle is taken: an hour. */
  public static final int WINDOW_S = 3600;

  /**
   * One limit.
   *
   * @param seconds the airtime allowed
   * @param certain false if it binds only in some countries or at some powers, so that exceeding it
   *     is an observation and not yet an offence
   * @param assumptions sentences for an alert
   */
  public record Limit(double seconds, boolean certain, List<String> assumptions) {
    /** Copies the list. */
    public Limit {
      assumptions = List.copyOf(assumptions);
    }
  }

  static AirtimeLimits of(Region region, double carrierHz, double bandwidthHz, double toleranceHz) {
    Region.SubBand band = region.nearestSubBand(carrierHz);
    Region.SubBand holder = band != null && band.outsideHz(carrierHz) <= toleranceHz ? band : null;
    Region.Allowance duty = holder == null ? null : holder.dutyCycle();
    String range =
        holder == null || (duty == null && region.dutyCycle() != null)
            ? Text.range(region.fromHz(), region.toHz())
            : holder.describe();
    Region.Allowance dwell =
        region.dwell().stream()
            .filter(row -> bandwidthHz < row.belowBandwidthHz())
            .map(Region.Dwell::allowance)
            .min(Comparator.comparingDouble(Region.Allowance::seconds))
            .orElse(null);
    return new AirtimeLimits(
        region.name(),
        range,
        limit(duty == null ? region.dutyCycle() : duty, region, range),
        limit(dwell, region, range));
  }

  private static @Nullable Limit limit(
      Region.@Nullable Allowance row, Region region, String range) {
    if (row == null) {
      return null;
    }
    List<String> assumptions = new ArrayList<>();
    assumptions.add(
        "The region is %s, and the limit that of %s (%s)."
            .formatted(region.name(), range, row.provenance().describe()));
    if (row.assumption() != null) {
      assumptions.add(row.assumption());
    }
    return new Limit(row.seconds(), row.certain(), assumptions);
  }
}
