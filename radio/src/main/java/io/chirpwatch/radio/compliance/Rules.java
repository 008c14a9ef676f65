package io.chirpwatch.radio.compliance;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Regions, channel plans, masks and thresholds, as read from a rule file. Immutable. */
public final class Rules {
  private final Thresholds thresholds;
  private final List<Region> regions;

  Rules(Thresholds thresholds, List<Region> regions) {
    this.thresholds = thresholds;
    this.regions = regions;
  }

  /** The rules that ship with Chirpwatch. */
  public static Rules builtIn() {
    return BuiltIn.RULES;
  }

  /**
   * Reads a rule file, in UTF-8, UTF-16 or UTF-32.
   *
   * @param name what errors call the file
   * @throws IllegalArgumentException naming the file, the field and the problem
   */
  public static Rules parse(byte[] json, String name) {
    return RulesReader.read(json, name);
  }

  /** The regions, in order of precedence. */
  public List<String> regionNames() {
    return regions.stream().map(Region::name).toList();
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

  Thresholds thresholds() {
    return thresholds;
  }

  /** The regions that touch a range, in order of precedence. */
  List<Region> overlapping(double lowHz, double highHz) {
    return regions.stream().filter(region -> region.overlaps(lowHz, highHz)).toList();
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
        return parse(in.readAllBytes(), "the built-in rules");
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
