package io.chirpwatch.radio.compliance;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Turns a rule file into {@link Rules}. The format is described in docs/compliance.md. */
final class RulesReader {
  private static final int FORMAT = 1;
  private static final double HIGHEST_HZ = 1e11;
  private static final int MOST_CHANNELS_A_ROW = 1000;

  private final Map<String, String> sources = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, RuleSet> ruleSets = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<String> regionNames = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  private RulesReader() {}

  static Rules read(byte[] json, String name) {
    try {
      JsonNode root =
          JsonMapper.builder()
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .build()
              .readTree(json);
      return Fields.read(root, "", new RulesReader()::rules);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : " at line " + at.getLineNr();
      throw new IllegalArgumentException(
          name + ": not valid JSON" + line + ": " + e.getOriginalMessage(), e);
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
    }
  }

  private Rules rules(Fields file) {
    int format = file.whole("format", 1, Integer.MAX_VALUE);
    if (format > FORMAT) {
      throw file.error(
          "format", "is " + format + ", but this release reads only " + FORMAT + "; upgrade it");
    }
    sources.putAll(file.object("sources", RulesReader::sources));
    Thresholds thresholds = file.object("thresholds", RulesReader::thresholds);
    file.list("rule_sets", this::ruleSet);
    return new Rules(thresholds, file.list("regions", this::region));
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
    RuleSet set =
        new RuleSet(
            fields.text("name"),
            fields.choice("detector", RuleSet.Detector.class),
            fields.number("channel_width_factor", 1, 100),
            fields.list("mask", this::row));
    if (set.mask().isEmpty()) {
      throw fields.error("mask", "needs at least one row");
    }
    if (ruleSets.put(set.name(), set) != null) {
      throw fields.error("name", "repeats " + set.name());
    }
    return set;
  }

  private RuleSet.Row row(Fields fields) {
    RuleSet.Distance from = fields.object("from", RulesReader::distance);
    RuleSet.Distance to = fields.has("to") ? fields.object("to", RulesReader::distance) : null;
    if (to != null && to.channelWidths() <= from.channelWidths() && to.hz() <= from.hz()) {
      throw fields.error("to", "must lie beyond from");
    }
    double limitDbm = dbm(fields, "limit_dbm");
    boolean slopes = fields.has("end_limit_dbm");
    if (slopes && to == null) {
      throw fields.error("end_limit_dbm", "needs a field to, where the slope ends");
    }
    return new RuleSet.Row(
        fields.choice("anchor", RuleSet.Anchor.class),
        from,
        to,
        limitDbm,
        slopes ? dbm(fields, "end_limit_dbm") : limitDbm,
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
    if (!regionNames.add(name)) {
      throw fields.error("name", "repeats " + name);
    }
    double fromHz = fields.number("from_hz", 0, HIGHEST_HZ);
    RuleSet ruleSet = fields.has("rule_set") ? lookUp(fields, "rule_set", ruleSets) : null;
    List<Region.SubBand> subBands = fields.list("sub_bands", this::subBand);
    if (ruleSet != null && subBands.isEmpty()) {
      throw fields.error("sub_bands", "is missing; a mask needs their edges and power");
    }
    return new Region(
        name,
        fromHz,
        fields.number("to_hz", fromHz + 1, HIGHEST_HZ),
        provenance(fields),
        ruleSet,
        subBands,
        fields.list("channels", this::channels));
  }

  private Region.SubBand subBand(Fields fields) {
    double fromHz = fields.number("from_hz", 0, HIGHEST_HZ);
    return new Region.SubBand(
        fromHz,
        fields.number("to_hz", fromHz + 1, HIGHEST_HZ),
        dbm(fields, "power_dbm"),
        provenance(fields));
  }

  private Region.Channels channels(Fields fields) {
    boolean several = fields.has("count") || fields.has("step_hz");
    return new Region.Channels(
        fields.text("use"),
        fields.number("first_hz", 0, HIGHEST_HZ),
        several ? fields.number("step_hz", 1, HIGHEST_HZ) : 0,
        several ? fields.whole("count", 1, MOST_CHANNELS_A_ROW) : 1,
        fields.number("bandwidth_hz", 7000, 2e6),
        provenance(fields));
  }

  private Provenance provenance(Fields fields) {
    return new Provenance(
        lookUp(fields, "source", sources), fields.choice("status", Provenance.Status.class));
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
