package io.chirpwatch.radio.compliance;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns a complete rule file into {@link Rules}. The format is described in docs/rules.md. */
final class RulesReader {
  private static final int FORMAT = 1;
  private static final double HIGHEST_HZ = 1e11;
  private static final int MOST_CHANNELS_A_ROW = 1000;
  private static final int MOST_CHANNELS = 4096;
  private static final int MOST_MASK_ROWS = 64;

  private final Map<String, String> sources = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, RuleSet> ruleSets = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private @Nullable Detector chosenDetector;
  private @Nullable RuleSet chosenRuleSet;

  private RulesReader() {}

  /** Refuses a file of a later format, before anything else in it can be misunderstood. */
  static void checkFormat(ObjectNode file) {
    if (file.path("format").isNumber() && file.get("format").asDouble() > FORMAT) {
      throw new IllegalArgumentException(
          "format is %s, but this release reads only %s; upgrade it"
              .formatted(file.get("format"), FORMAT));
    }
  }

  static Rules read(ObjectNode root) {
    return Fields.read(root, "", file -> new RulesReader().rules(root, file));
  }

  private Rules rules(ObjectNode root, Fields file) {
    file.whole("format", 1, FORMAT);
    file.text("base");
    sources.putAll(file.object("sources", RulesReader::sources));
    chosenDetector = file.has("detector") ? file.choice("detector", Detector.class) : null;
    List<String> names = file.list("rule_sets", this::ruleSet).stream().map(RuleSet::name).toList();
    chosenRuleSet = file.has("rule_set") ? ruleSetNamed(file) : null;
    return new Rules(
        root,
        file.object("thresholds", RulesReader::thresholds),
        file.has("assumed_power_dbm") ? dbm(file, "assumed_power_dbm") : null,
        names,
        chosenRuleSet,
        file.list("regions", this::region));
  }

  /** By its whole name, or by a part that no other has, such as "v2.4.1" or "fcc". */
  private RuleSet ruleSetNamed(Fields fields) {
    String name = fields.text("rule_set");
    List<RuleSet> matches =
        ruleSets.values().stream()
            .filter(set -> !bare(name).isEmpty() && bare(set.name()).contains(bare(name)))
            .toList();
    return matches.size() == 1 ? matches.get(0) : lookUp(fields, "rule_set", ruleSets);
  }

  private static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\s._-]", "");
  }

  private static Map<String, String> sources(Fields fields) {
    Map<String, String> sources = new TreeMap<>();
    fields.names().forEach(key -> sources.put(key, fields.text(key)));
    return sources;
  }

  private static Thresholds thresholds(Fields fields) {
    return new Thresholds(
        fields.number("sensor_tolerance_ppm", 0, 1000),
        fields.number("clipped_fraction", 0, 1),
        fields.number("distortion_dbc", -100, 0),
        fields.number("gross_distortion_dbc", -100, 0),
        fields.number("weakest_snr_db", -50, 100),
        fields.number("judged_fraction", 0, 1),
        fields.number("spur_dbc", -100, 0),
        fields.number("carrier_leak_dbc", -100, 0),
        fields.number("skirts_dbc", -100, 0));
  }

  private RuleSet ruleSet(Fields fields) {
    Detector own =
        fields.has("detector") ? fields.choice("detector", Detector.class) : Detector.AVERAGE;
    Detector detector = Objects.requireNonNullElse(chosenDetector, own);
    List<RuleSet.Row> mask =
        fields.list("mask", row -> rowUnder(detector, row)).stream().flatMap(List::stream).toList();
    if (mask.isEmpty() || mask.size() > MOST_MASK_ROWS) {
      throw fields.error(
          "mask",
          "needs 1 to " + MOST_MASK_ROWS + " rows for the " + detector.label() + " detector");
    }
    RuleSet set =
        new RuleSet(
            fields.text("name"),
            fields.texts("regions"),
            detector,
            fields.has("channel_width_factor") ? fields.number("channel_width_factor", 1, 100) : 1,
            mask);
    ruleSets.put(set.name(), set);
    return set;
  }

  /** The row, or nothing if it is for another detector. */
  private List<RuleSet.Row> rowUnder(Detector detector, Fields fields) {
    RuleSet.Row row = row(fields);
    return fields.has("detector") && fields.choice("detector", Detector.class) != detector
        ? List.of()
        : List.of(row);
  }

  private RuleSet.Row row(Fields fields) {
    RuleSet.Distance from = fields.object("from", RulesReader::distance);
    RuleSet.Distance to = fields.has("to") ? fields.object("to", RulesReader::distance) : null;
    if (to != null && to.channelWidths() <= from.channelWidths() && to.hz() <= from.hz()) {
      throw fields.error("to", "must lie beyond from");
    }
    boolean relative = fields.has("limit_db") && !fields.has("limit_dbm");
    String limit = relative ? "limit_db" : "limit_dbm";
    if (!relative && fields.has("limit_db")) {
      throw fields.error("limit_db", "cannot stand beside limit_dbm; give one");
    }
    boolean slopes = fields.has("end_" + limit);
    if (slopes && to == null) {
      throw fields.error("end_" + limit, "needs a field to, where the slope ends");
    }
    return new RuleSet.Row(
        fields.choice("anchor", RuleSet.Anchor.class),
        from,
        to,
        dbm(fields, limit),
        dbm(fields, slopes ? "end_" + limit : limit),
        relative,
        fields.number("reference_bandwidth_hz", 1000, 1e7),
        provenance(fields));
  }

  private static RuleSet.Distance distance(Fields fields) {
    boolean inWidths = fields.has("channel_widths");
    return new RuleSet.Distance(
        inWidths ? fields.number("channel_widths", 0, 1000) : 0,
        fields.has("hz") || !inWidths ? fields.number("hz", 0, HIGHEST_HZ) : 0);
  }

  private Region region(Fields fields) {
    String name = fields.text("name");
    double fromHz = fields.number("from_hz", 0, HIGHEST_HZ);
    RuleSet ruleSet = fields.has("rule_set") ? ruleSetNamed(fields) : null;
    List<Region.SubBand> subBands = subBands(fields);
    if (ruleSet != null && subBands.isEmpty()) {
      throw fields.error("sub_bands", "is missing; a mask needs their edges and power");
    }
    if (chosenRuleSet != null && chosenRuleSet.covers(name) && !subBands.isEmpty()) {
      ruleSet = chosenRuleSet;
    }
    List<Region.Channels> channels = fields.list("channels", this::channels);
    if (channels.stream().mapToInt(Region.Channels::count).sum() > MOST_CHANNELS) {
      throw fields.error("channels", "lists more than " + MOST_CHANNELS);
    }
    return new Region(
        name,
        fromHz,
        fields.number("to_hz", fromHz + 1, HIGHEST_HZ),
        provenance(fields),
        ruleSet,
        subBands,
        dutyCycle(fields),
        fields.list("dwell", this::dwell),
        channels);
  }

  private List<Region.SubBand> subBands(Fields region) {
    List<Region.SubBand> sorted =
        region.list("sub_bands", this::subBand).stream()
            .sorted(Comparator.comparingDouble(Region.SubBand::fromHz))
            .toList();
    for (int i = 1; i < sorted.size(); i++) {
      if (sorted.get(i).fromHz() < sorted.get(i - 1).toHz()) {
        throw region.error(
            "sub_bands",
            "has %s and %s, which overlap; change or remove one"
                .formatted(sorted.get(i - 1).describe(), sorted.get(i).describe()));
      }
    }
    return sorted;
  }

  private Region.SubBand subBand(Fields fields) {
    double fromHz = fields.number("from_hz", 0, HIGHEST_HZ);
    return new Region.SubBand(
        fromHz,
        fields.number("to_hz", fromHz + 1, HIGHEST_HZ),
        dbm(fields, "power_dbm"),
        dutyCycle(fields),
        provenance(fields));
  }

  private Region.@Nullable Allowance dutyCycle(Fields owner) {
    if (!owner.has("duty_cycle")) {
      return null;
    }
    return owner.object(
        "duty_cycle",
        row -> allowance(row, row.number("percent", 0.001, 100) * AirtimeLimits.WINDOW_S / 100));
  }

  private Region.Dwell dwell(Fields fields) {
    return new Region.Dwell(
        fields.has("below_bandwidth_hz")
            ? fields.number("below_bandwidth_hz", 1, HIGHEST_HZ)
            : HIGHEST_HZ,
        allowance(fields, fields.number("limit_s", 0.001, AirtimeLimits.WINDOW_S)));
  }

  private Region.Allowance allowance(Fields fields, double seconds) {
    return new Region.Allowance(
        seconds,
        !fields.has("certain") || fields.flag("certain"),
        fields.has("assumption") ? fields.text("assumption") : null,
        provenance(fields));
  }

  private Region.Channels channels(Fields fields) {
    boolean several = fields.has("count") || fields.has("step_hz");
    return new Region.Channels(
        fields.has("use") ? fields.text("use") : "",
        fields.number("first_hz", 0, HIGHEST_HZ),
        several ? fields.number("step_hz", 1, HIGHEST_HZ) : 0,
        several ? fields.whole("count", 1, MOST_CHANNELS_A_ROW) : 1,
        fields.number("bandwidth_hz", 7000, 2e6),
        provenance(fields));
  }

  private Provenance provenance(Fields fields) {
    return new Provenance(
        fields.has("source") ? lookUp(fields, "source", sources) : "the rule file",
        fields.has("status")
            ? fields.choice("status", Provenance.Status.class)
            : Provenance.Status.USER);
  }

  private static double dbm(Fields fields, String name) {
    return fields.number(name, -150, 60);
  }

  private static <T> T lookUp(Fields fields, String name, Map<String, T> defined) {
    T value = defined.get(fields.text(name));
    if (value == null) {
      throw fields.error(name, "is " + fields.text(name) + ", not one of " + defined.keySet());
    }
    return value;
  }
}
