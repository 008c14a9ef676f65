package io.chirpwatch.radio.compliance;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Regions, channel plans, masks and thresholds, as described in docs/rules.md. Immutable. */
public final class Rules {
  /** The size of the largest rule file. It fits in a Kafka record. */
  public static final int MOST_BYTES = 512 << 10;

  private static final int LONGEST_ERROR = 400;

  private final ObjectNode file;
  private final String json;
  private final Thresholds thresholds;
  private final @Nullable Double assumedPowerDbm;
  private final List<String> ruleSetNames;
  private final @Nullable RuleSet chosenRuleSet;
  private final List<Region> regions;

  Rules(
      ObjectNode file,
      Thresholds thresholds,
      @Nullable Double assumedPowerDbm,
      List<String> ruleSetNames,
      @Nullable RuleSet chosenRuleSet,
      List<Region> regions) {
    this.file = file;
    this.thresholds = thresholds;
    this.assumedPowerDbm = assumedPowerDbm;
    this.ruleSetNames = ruleSetNames;
    this.chosenRuleSet = chosenRuleSet;
    this.regions = regions;
    json = RuleFile.write(file);
    if (json.getBytes(StandardCharsets.UTF_8).length > MOST_BYTES) {
      throw new IllegalArgumentException("with its base it is over 512 KiB; shorten it");
    }
  }

  /** The rules that ship with Chirpwatch. */
  public static Rules builtIn() {
    return BuiltIn.RULES;
  }

  /**
   * Reads a rule file from disk, as {@link #parse} does.
   *
   * @throws IllegalArgumentException also if the file cannot be read
   */
  public static Rules read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return parse(in.readNBytes(MOST_BYTES + 1), file.toString());
    } catch (IOException e) {
      String problem =
          Files.isDirectory(file)
              ? "it is a folder, not a rule file"
              : Files.exists(file) ? "cannot read it; check its permissions" : "no such file";
      throw new IllegalArgumentException(file + ": " + problem, e);
    }
  }

  /**
   * Reads a rule file, in UTF-8, UTF-16 or UTF-32. It need only say how it differs from the
   * built-in rules.
   *
   * @param name what errors call the file
   * @throws IllegalArgumentException naming the file, the field and the problem, in one line
   */
  public static Rules parse(byte[] json, String name) {
    try {
      ObjectNode changes = RuleFile.read(json);
      RulesReader.checkFormat(changes);
      return RulesReader.read(Overlay.apply(builtIn().file, changes));
    } catch (IllegalArgumentException e) {
      // The message may quote the file, which may hold anything.
      String problem = String.valueOf(e.getMessage()).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
      throw new IllegalArgumentException(
          name + ": " + problem.substring(0, Math.min(problem.length(), LONGEST_ERROR)), e);
    }
  }

  /**
   * These rules, with one rule set in force in every region that it covers.
   *
   * @param name its name, or a part that no other has, such as {@code v2.4.1}; in any letter case
   * @throws IllegalArgumentException if there is no such set; the message lists those there are
   */
  public Rules withRuleSet(String name) {
    return RulesReader.read(file.deepCopy().put("rule_set", name));
  }

  /**
   * These rules, with every mask read by one detector.
   *
   * @param name {@code average} or {@code peak}, in any letter case
   * @throws IllegalArgumentException for any other
   */
  public Rules withDetector(String name) {
    return RulesReader.read(file.deepCopy().put("detector", name));
  }

  /**
   * These rules, with every transmitter assumed to send at this power and not its sub-band's limit.
   *
   * @throws IllegalArgumentException if no transmitter has such a power
   */
  public Rules withAssumedPowerDbm(double powerDbm) {
    return RulesReader.read(file.deepCopy().put("assumed_power_dbm", powerDbm));
  }

  /** These rules as a complete rule file, which {@link #parse} turns back into them. */
  public String toJson() {
    return json;
  }

  /** The regions, in order of precedence. */
  public List<String> regionNames() {
    return regions.stream().map(Region::name).toList();
  }

  /** The rule sets that can be chosen. */
  public List<String> ruleSetNames() {
    return ruleSetNames;
  }

  /**
   * The limits on a channel's airtime; empty if no region applies to it.
   *
   * @param regionName as in {@link #plan}
   */
  public Optional<AirtimeLimits> airtimeLimits(
      @Nullable String regionName, double carrierHz, double bandwidthHz) {
    return Optional.ofNullable(regionFor(regionName, carrierHz))
        .map(region -> AirtimeLimits.of(region, carrierHz, bandwidthHz, toleranceHz(carrierHz)));
  }

  /**
   * The emission mask around a channel.
   *
   * @param regionName as in {@link #plan}
   * @throws IllegalArgumentException saying why, if there is none
   */
  public Mask mask(@Nullable String regionName, double carrierHz, double bandwidthHz) {
    if (!(bandwidthHz > 0) || !Double.isFinite(carrierHz + bandwidthHz)) {
      throw new IllegalArgumentException(
          "no channel is " + bandwidthHz + " Hz wide at " + carrierHz + " Hz");
    }
    Region region = regionFor(regionName, carrierHz);
    if (region == null) {
      throw new IllegalArgumentException(
          regionName == null
              ? "no known region covers " + Text.megahertz(carrierHz)
              : Text.megahertz(carrierHz) + " lies outside " + named(regionName).name());
    }
    Placement placement = Placement.of(this, region, carrierHz, bandwidthHz);
    Mask mask = placement == null ? null : placement.mask();
    if (mask == null) {
      throw new IllegalArgumentException("the rules have no mask for " + region.name());
    }
    return mask;
  }

  /**
   * Decides where to listen in a capture, and which law applies.
   *
   * @param regionName in any letter case, or null to go by the centre frequency
   * @param centerHz the capture's centre, or null if it is unknown
   * @throws IllegalArgumentException if there is no such region; the message lists those there are
   */
  public ListeningPlan plan(@Nullable String regionName, @Nullable Double centerHz, double rateHz) {
    if (!(rateHz > 0) || Double.isInfinite(rateHz)) {
      throw new IllegalArgumentException("the sample rate must be positive, not " + rateHz);
    }
    if (centerHz != null && !Double.isFinite(centerHz)) {
      throw new IllegalArgumentException("the centre frequency cannot be " + centerHz);
    }
    return new ListeningPlan(this, regionName == null ? null : named(regionName), centerHz, rateHz);
  }

  /**
   * Checks a region's name as {@link #plan} does. Null passes.
   *
   * @throws IllegalArgumentException if there is no such region; the message lists those there are
   */
  public void checkRegion(@Nullable String regionName) {
    if (regionName != null) {
      named(regionName);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rules rules && json.equals(rules.json);
  }

  @Override
  public int hashCode() {
    return json.hashCode();
  }

  @Nullable Double assumedPowerDbm() {
    return assumedPowerDbm;
  }

  /** The rule set that the user chose by name, if any. */
  @Nullable RuleSet chosenRuleSet() {
    return chosenRuleSet;
  }

  /** How far a sensor's tuning may be off at a frequency. */
  double toleranceHz(double hz) {
    return Math.abs(hz) * thresholds.sensorTolerancePpm() * 1e-6;
  }

  /** The assumed region, unless the carrier lies outside it but inside another. */
  @Nullable Region judging(Region assumed, double carrierHz) {
    List<Region> holders = overlapping(carrierHz, carrierHz);
    return holders.isEmpty() || assumed.overlaps(carrierHz, carrierHz) ? assumed : null;
  }

  Thresholds thresholds() {
    return thresholds;
  }

  /** The regions that touch a range, in order of precedence. */
  List<Region> overlapping(double lowHz, double highHz) {
    return regions.stream().filter(region -> region.overlaps(lowHz, highHz)).toList();
  }

  private @Nullable Region regionFor(@Nullable String name, double carrierHz) {
    return name == null
        ? overlapping(carrierHz, carrierHz).stream().findFirst().orElse(null)
        : judging(named(name), carrierHz);
  }

  private Region named(String name) {
    for (Region region : regions) {
      if (region.name().equalsIgnoreCase(name.strip())) {
        return region;
      }
    }
    throw new IllegalArgumentException(
        "unknown region '" + name + "'; use one of " + String.join(", ", regionNames()));
  }

  /** Reads the resource on first use. */
  private static final class BuiltIn {
    static final Rules RULES = load();

    private static Rules load() {
      try (InputStream in = Objects.requireNonNull(Rules.class.getResourceAsStream("rules.json"))) {
        return RulesReader.read(RuleFile.read(in.readAllBytes()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
