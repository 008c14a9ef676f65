package io.chirpwatch.radio.compliance;

import java.util.ArrayList;
import java.util.List;

/** A rule set's emission mask, laid around one channel. Made by {@link Rules#mask}. Immutable. */
public final class Mask {
  /**
   * A limit that runs straight, in decibels, between two frequencies.
   *
   * @param fromHz the lower end, from the carrier; may be infinite
   * @param toHz the upper end, likewise
   * @param fromLevel the limit at the lower end, on the power in the reference bandwidth
   * @param toLevel the same at the upper end
   * @param relative whether levels are in dB against the signal's own strongest reference
   *     bandwidth, and not in dBm
   * @param referenceBandwidthHz the width in which power is summed
   * @param source how well the limit is sourced, and where from
   */
  public record Segment(
      double fromHz,
      double toHz,
      double fromLevel,
      double toLevel,
      boolean relative,
      double referenceBandwidthHz,
      String source) {
    /** The limit at an offset from the carrier, or NaN outside the segment. */
    public double levelAt(double offsetHz) {
      if (offsetHz < fromHz || offsetHz > toHz) {
        return Double.NaN;
      }
      return fromLevel == toLevel
          ? fromLevel
          : fromLevel + (toLevel - fromLevel) * (offsetHz - fromHz) / (toHz - fromHz);
    }
  }

  private final RuleSet ruleSet;
  private final Placement placement;
  private final double bandwidthHz;
  private final List<Segment> segments;

  /** With the sub-band's edges moved outward by {@code slackHz}. */
  private Mask(RuleSet ruleSet, Placement placement, double slackHz) {
    this.ruleSet = ruleSet;
    this.placement = placement;
    bandwidthHz = placement.bandwidthHz();
    List<Segment> laid = new ArrayList<>();
    for (RuleSet.Row row : ruleSet.mask()) {
      double nearHz = row.from().resolveHz(channelWidthHz());
      double farHz =
          row.to() == null ? Double.POSITIVE_INFINITY : row.to().resolveHz(channelWidthHz());
      for (int side = -1; side <= 1 && nearHz < farHz; side += 2) {
        double anchorHz =
            row.anchor() == RuleSet.Anchor.CARRIER ? 0 : placement.roomHz(side) + slackHz;
        Span span = Span.beside(side, anchorHz + nearHz, anchorHz + farHz);
        laid.add(
            new Segment(
                span.lowHz(),
                span.highHz(),
                side < 0 ? row.endLevel() : row.level(),
                side < 0 ? row.level() : row.endLevel(),
                row.relative(),
                row.referenceBandwidthHz(),
                row.provenance().describe()));
      }
    }
    segments = List.copyOf(laid);
  }

  Mask(RuleSet ruleSet, Placement placement) {
    this(ruleSet, placement, 0);
  }

  /** The region whose law this is. */
  public String regionName() {
    return placement.region().name();
  }

  /** The standard and its edition. */
  public String ruleSetName() {
    return ruleSet.name();
  }

  /** How emissions are to be read. */
  public Detector detector() {
    return ruleSet.detector();
  }

  /** The transmit power assumed: the sub-band's limit, unless the rules give another. */
  public double powerDbm() {
    return placement.powerDbm();
  }

  /** The most power that the sub-band allows. */
  public double powerLimitDbm() {
    return placement.subBand().powerDbm();
  }

  /** The lower edge of the sub-band that holds the carrier, or else of the nearest. */
  public double subBandFromHz() {
    return placement.subBand().fromHz();
  }

  /** Its upper edge. */
  public double subBandToHz() {
    return placement.subBand().toHz();
  }

  /** The operating channel's width. Makers declare it, so this is an assumption. */
  public double channelWidthHz() {
    return ruleSet.channelWidthFactor() * bandwidthHz;
  }

  /** The limits. Where they overlap, each must be met. */
  public List<Segment> segments() {
    return segments;
  }

  /**
   * The strictest limit at an offset from the carrier, restated per kilohertz as if for noise; NaN
   * where there is none. It is for plots. The power matters only to relative limits.
   */
  public double limitDbmPerKilohertz(double offsetHz, double powerDbm) {
    double least = Double.NaN;
    for (Segment segment : segments) {
      double widthHz = segment.referenceBandwidthHz();
      double level = segment.levelAt(offsetHz) + Decibels.of(1e3 / widthHz);
      if (segment.relative()) {
        level += powerDbm + Decibels.of(Math.min(1, widthHz / bandwidthHz));
      }
      least = Double.isNaN(least) || level < least ? level : least;
    }
    return least;
  }

  /** What laying the mask takes for granted, as sentences. */
  public List<String> assumptions() {
    List<String> all = new ArrayList<>();
    all.add(placement.subBandAssumption());
    all.add(
        "The mask is that of %s, read with the %s detector."
            .formatted(ruleSet.name(), detector().label()));
    if (ruleSet.mask().stream()
        .anyMatch(
            row ->
                row.from().channelWidths() > 0
                    || (row.to() != null && row.to().channelWidths() > 0))) {
      all.add("The operating channel is " + Text.kilohertz(channelWidthHz()) + " wide.");
    }
    return List.copyOf(all);
  }

  Placement placement() {
    return placement;
  }

  /** The mask if the sensor's tuning is off in the transmitter's favour. */
  Mask lenient() {
    return new Mask(ruleSet, placement, placement.toleranceHz());
  }
}
