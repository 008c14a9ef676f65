package io.chirpwatch.radio.compliance;

import static java.util.stream.Collectors.joining;

import io.chirpwatch.radio.phy.Channel;
import io.chirpwatch.radio.phy.Reception;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where to listen in one capture and which law applies to it. Made by {@link Rules#plan}. */
public final class ListeningPlan {
  /**
   * A permitted range, and the greatest power allowed in it.
   *
   * @param dutyCyclePercent of any hour; null if there is no limit
   */
  public record SubBand(
      double fromHz, double toHz, double powerDbm, @Nullable Double dutyCyclePercent) {}

  private static final List<Double> FALLBACK_BANDWIDTHS_HZ = List.of(62.5e3, 125e3, 250e3, 500e3);
  private static final Comparator<Channel> LOW_TO_HIGH =
      Comparator.comparingDouble(Channel::offsetHz).thenComparingDouble(Channel::bandwidthHz);

  /** Each takes half a megabyte of a receiver. No built-in region has half as many. */
  private static final int MOST_CHANNELS = 256;

  private final Rules rules;
  private final @Nullable Double centerHz;
  private final @Nullable Region region;
  private final List<Channel> channels;
  private final List<String> assumptions;

  ListeningPlan(Rules rules, @Nullable Region named, @Nullable Double centerHz, double rateHz) {
    this.rules = rules;
    this.centerHz = centerHz;
    List<String> notes = new ArrayList<>();
    List<Channel> planned = List.of();
    if (centerHz == null) {
      region = null;
      notes.add(
          "The centre frequency is unknown, so frequencies are relative to it and no"
              + " region's rules are checked.");
    } else {
      region = named != null ? named : infer(rules, centerHz, rateHz, notes);
      if (region != null) {
        List<Channel> inView = inView(region, centerHz, rateHz);
        planned = inView.stream().limit(MOST_CHANNELS).sorted(LOW_TO_HIGH).toList();
        notes.add(describeChannels(region, inView.size()));
        notes.add(describeLaw(region, rules.assumedPowerDbm()));
        RuleSet chosen = rules.chosenRuleSet();
        if (chosen != null && !chosen.equals(region.ruleSet())) {
          notes.add("The chosen " + chosen.name() + " does not cover " + region.name() + ".");
        }
      }
    }
    channels = planned.isEmpty() ? atCentre(rateHz, notes) : planned;
    notes.add("Stronger frames are also found anywhere else in view, from 7.8 to 500 kHz wide.");
    assumptions = List.copyOf(notes);
  }

  /** The region whose rules apply, or null if none does. */
  public @Nullable String regionName() {
    return region == null ? null : region.name();
  }

  /** The capture's centre, or null if it is unknown. */
  public @Nullable Double centerHz() {
    return centerHz;
  }

  /** Where to listen, from low to high. Empty if the capture is narrower than 62.5 kHz. */
  public List<Channel> channels() {
    return channels;
  }

  /** The region's sub-bands, in view or not. */
  public List<SubBand> subBands() {
    List<SubBand> bands = new ArrayList<>();
    if (region != null) {
      for (Region.SubBand band : region.subBands()) {
        Region.Allowance duty = band.dutyCycle() == null ? region.dutyCycle() : band.dutyCycle();
        Double percent = duty == null ? null : 100 * duty.seconds() / AirtimeLimits.WINDOW_S;
        bands.add(new SubBand(band.fromHz(), band.toHz(), band.powerDbm(), percent));
      }
    }
    return bands;
  }

  /** What was assumed, as sentences for a summary. */
  public List<String> assumptions() {
    return assumptions;
  }

  Thresholds thresholds() {
    return rules.thresholds();
  }

  /** Where a frame lies in the region; null if the centre is unknown, or no sub-bands apply. */
  @Nullable Placement place(Reception frame) {
    if (centerHz == null || region == null) {
      return null;
    }
    double carrierHz = centerHz + frame.offsetHz();
    return Placement.of(rules, rules.judging(region, carrierHz), carrierHz, frame.bandwidthHz());
  }

  /** The first region that holds the centre, or else the first that reaches into the capture. */
  private static @Nullable Region infer(
      Rules rules, double centerHz, double rateHz, List<String> notes) {
    List<Region> candidates = rules.overlapping(centerHz, centerHz);
    if (candidates.isEmpty()) {
      candidates = rules.overlapping(centerHz - rateHz / 2, centerHz + rateHz / 2);
    }
    String centre = Text.megahertz(centerHz);
    if (candidates.isEmpty()) {
      notes.add("No known region covers " + centre + ", so no regional rule applies.");
      return null;
    }
    String others = candidates.stream().skip(1).map(Region::name).collect(joining(" or "));
    notes.add(
        "Region "
            + candidates.get(0).name()
            + " is assumed from the centre frequency, "
            + centre
            + (others.isEmpty() ? "." : "; if it is " + others + ", say so with --region."));
    return candidates.get(0);
  }

  /** In the rule file's order. */
  private static List<Channel> inView(Region region, double centerHz, double rateHz) {
    Stream.Builder<Channel> all = Stream.builder();
    for (Region.Channels row : region.channels()) {
      for (int i = 0; i < row.count(); i++) {
        all.add(new Channel(row.firstHz() + i * row.stepHz() - centerHz, row.bandwidthHz()));
      }
    }
    return all.build().filter(channel -> channel.fits(rateHz)).distinct().toList();
  }

  private static List<Channel> atCentre(double rateHz, List<String> notes) {
    List<Channel> fitting =
        FALLBACK_BANDWIDTHS_HZ.stream()
            .map(bandwidthHz -> new Channel(0, bandwidthHz))
            .filter(channel -> channel.fits(rateHz))
            .toList();
    String widths =
        fitting.stream().map(each -> Text.kilohertz(each.bandwidthHz())).collect(joining(", "));
    notes.add(
        fitting.isEmpty()
            ? "The capture is narrower than a 62.5 kHz channel, so none is listened on."
            : "Listening at the capture's centre, at bandwidths of " + widths + ".");
    return fitting;
  }

  private static String describeChannels(Region region, int count) {
    if (count > MOST_CHANNELS) {
      return String.format(
          Locale.ROOT,
          "Listening on only the first %d of the %d %s channels in view, in the rules' order.",
          MOST_CHANNELS,
          count,
          region.name());
    }
    return count == 0
        ? "No " + region.name() + " channel is in view."
        : "Listening on the "
            + (count == 1 ? "one" : String.valueOf(count))
            + " "
            + region.name()
            + (count == 1 ? " channel in view." : " channels in view.");
  }

  private static String describeLaw(Region region, @Nullable Double powerDbm) {
    RuleSet ruleSet = region.ruleSet();
    return ruleSet == null
        ? "The rules have no mask for " + region.name() + ", so mask verdicts are inconclusive."
        : "Masks follow "
            + ruleSet.name()
            + " with the "
            + ruleSet.detector().label()
            + " detector, and each transmitter is assumed to send at "
            + (powerDbm == null ? "its sub-band's power limit." : Text.plain(powerDbm) + " dBm.");
  }
}
