package io.chirpwatch.jobs;

import io.chirpwatch.radio.compliance.ListeningPlan;
import io.chirpwatch.radio.compliance.Rules;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** What a job listens for, and which law it applies. Immutable. */
public final class Setup implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Carries the rules to Flink's tasks. Null stands for the built-in ones. */
  private final @Nullable String rulesJson;

  private final @Nullable String region;
  private final Profiles profiles;
  private transient volatile @Nullable Rules rules;

  private Setup(@Nullable Rules rules, @Nullable String region, Profiles profiles) {
    this.rulesJson = rules == null || rules.equals(Rules.builtIn()) ? null : rules.toJson();
    this.rules = rules;
    this.region = region;
    this.profiles = profiles;
    if (region != null) {
      rules().checkRegion(region);
    }
  }

  /** The built-in rules, with the region following from each sensor's centre frequency. */
  public static Setup defaults() {
    return new Setup(null, null, Profiles.NONE);
  }

  /**
   * Applies other rules.
   *
   * @throws IllegalArgumentException if they lack the chosen region
   */
  public Setup withRules(Rules rules) {
    return new Setup(rules, region, profiles);
  }

  /**
   * Holds every sensor to one of the rules' regions; with null, its centre frequency decides.
   *
   * @throws IllegalArgumentException if there is no such region; the message lists those there are
   */
  public Setup withRegion(@Nullable String region) {
    return new Setup(rules(), region, profiles);
  }

  /** Also decodes the frames with an implicit header that these describe. */
  public Setup withProfiles(Profiles profiles) {
    return new Setup(rules(), region, profiles);
  }

  Profiles profiles() {
    return profiles;
  }

  /** The rules. */
  public Rules rules() {
    Rules known = rules;
    if (known == null) {
      known =
          rulesJson == null
              ? Rules.builtIn()
              : Rules.parse(rulesJson.getBytes(StandardCharsets.UTF_8), "the job's rules");
      rules = known;
    }
    return known;
  }

  /** Where to listen in a stream, and which law applies to it. */
  public ListeningPlan plan(@Nullable Double centerHz, double rateHz) {
    return rules().plan(region, centerHz, rateHz);
  }
}
