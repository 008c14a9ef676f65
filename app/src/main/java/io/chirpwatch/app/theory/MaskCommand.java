package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.HertzConverter;
import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.radio.compliance.Mask;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.radio.theory.mask.Emission;
import io.chirpwatch.radio.theory.mask.MaskMargin;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code chirpwatch theory mask}. */
@Command(
    name = "mask",
    description = "Would a flawless transmitter pass, by what margin, and at what greatest power?",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class MaskCommand extends ListingCommand<MaskMargin> {
  @Option(names = "--sf", required = true, paramLabel = "N", description = "SF, 3 to 12.")
  int sf;

  @Mixin BandwidthMixin bandwidth;

  @Option(
      names = "--carrier",
      required = true,
      split = ",",
      paramLabel = "HZ",
      converter = HertzConverter.class,
      description = "One or more, such as 868.1M,868.3M,868.5M.")
  List<Double> carriersHz;

  @Option(names = "--together", description = "All carriers are on the air at once.")
  boolean together;

  @Option(
      names = "--power",
      paramLabel = "DBM",
      description = "Each carrier's power. Default: the sub-band's limit.")
  @Nullable Double powerDbm;

  @Option(names = "--region", paramLabel = "NAME", description = "Default: by the carrier.")
  @Nullable String region;

  @Option(
      names = "--rule-set",
      paramLabel = "NAME",
      description = "The mask's edition, such as v2.4.1. Default: the region's own.")
  @Nullable String ruleSet;

  @Option(
      names = "--detector",
      paramLabel = "NAME",
      description = "average or peak. Default: the rule set's.")
  @Nullable String detector;

  @Option(names = "--rules", paramLabel = "FILE", description = "A rule file of your own.")
  @Nullable Path rulesFile;

  @Option(names = "--svg", paramLabel = "FILE", description = "Also draw spectra and mask.")
  @Nullable Path svg;

  @Override
  List<Column<MaskMargin>> columns() {
    List<Column<MaskMargin>> columns =
        new ArrayList<>(
            List.of(
                new Column<>(
                    "carrier_hz", "Carrier, Hz", "%d", m -> Math.round(m.emission().carrierHz())),
                new Column<>("power_dbm", "Power, dBm", "%.2f", m -> m.emission().powerDbm()),
                new Column<>("verdict", "Verdict", "%s", m -> m.passes() ? "pass" : "fail"),
                new Column<>("margin_db", "Margin, dB", "%.2f", m -> m.tightest().marginDb()),
                new Column<>(
                    "at_hz", "Tightest at, Hz", "%d", m -> Math.round(m.tightest().frequencyHz())),
                new Column<>("level_dbm", "Level, dBm", "%.2f", m -> m.tightest().levelDbm()),
                new Column<>("limit_dbm", "Limit, dBm", "%.2f", m -> m.tightest().limitDbm()),
                new Column<>(
                    "reference_bandwidth_hz",
                    "In, Hz",
                    "%.0f",
                    m -> m.tightest().segment().referenceBandwidthHz()),
                new Column<>("max_power_dbm", "Greatest, dBm", "%.2f", MaskCommand::greatestDbm)));
    if (listing.isJson()) {
      columns.addAll(
          List.of(
              Column.field("power_limit_dbm", m -> m.mask().powerLimitDbm()),
              Column.field("in_band", MaskMargin::inBand),
              Column.field("region", m -> m.mask().regionName()),
              Column.field("rule_set", m -> m.mask().ruleSetName()),
              Column.field("detector", m -> m.mask().detector().label()),
              Column.field("notes", MaskCommand::notes)));
    }
    return columns;
  }

  @Override
  List<MaskMargin> rows() {
    Rules rules = rules();
    double bandwidthHz = bandwidth.hz();
    List<Mask> masks = new ArrayList<>();
    List<Emission> emissions = new ArrayList<>();
    for (double carrierHz : carriersHz.stream().distinct().toList()) {
      Mask mask = rules.mask(region, carrierHz, bandwidthHz);
      masks.add(mask);
      emissions.add(
          new Emission(sf, bandwidthHz, carrierHz, powerDbm == null ? mask.powerDbm() : powerDbm));
    }
    List<MaskMargin> channels = new ArrayList<>();
    for (int i = 0; i < masks.size(); i++) {
      Emission own = emissions.get(i);
      List<Emission> others = emissions.stream().filter(e -> together && !e.equals(own)).toList();
      channels.add(MaskMargin.of(masks.get(i), own, others));
    }
    return channels;
  }

  @Override
  void afterPrinting(List<MaskMargin> channels, PrintWriter out) throws IOException {
    if (!listing.isJson()) {
      out.println();
      channels.stream()
          .flatMap(channel -> notes(channel).stream())
          .distinct()
          .forEach(note -> out.println(Terminal.text(note)));
    }
    if (svg != null) {
      MaskChart.of(channels).write(svg);
    }
  }

  private Rules rules() {
    Rules rules = rulesFile == null ? Rules.builtIn() : Rules.read(rulesFile);
    rules = ruleSet == null ? rules : rules.withRuleSet(ruleSet);
    return detector == null ? rules : rules.withDetector(detector);
  }

  /** Rounded down, so that the printed power passes. */
  private static @Nullable Double greatestDbm(MaskMargin channel) {
    OptionalDouble dbm = channel.greatestPowerDbm();
    return dbm.isPresent() ? Math.floor(dbm.getAsDouble() * 100 + 1e-9) / 100 : null;
  }

  /** What is assumed, and the causes of failure that the margin does not show. */
  private static List<String> notes(MaskMargin channel) {
    List<String> notes = new ArrayList<>(channel.mask().assumptions());
    String at = "At " + MaskChart.megahertz(channel.emission().carrierHz());
    notes.add(
        at
            + " the tightest limit's source is rated "
            + channel.tightest().segment().source()
            + ".");
    if (!channel.inBand()) {
      notes.add(at + " the 99% bandwidth leaves the sub-band, so no power passes.");
    }
    double limitDbm = channel.mask().powerLimitDbm();
    if (channel.emission().powerDbm() > limitDbm) {
      notes.add(String.format(Locale.ROOT, "%s the sub-band allows only %.1f dBm.", at, limitDbm));
    }
    return notes;
  }
}
