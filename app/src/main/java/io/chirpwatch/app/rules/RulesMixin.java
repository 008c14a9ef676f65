package io.chirpwatch.app.rules;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.radio.compliance.Rules;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that change one thing in the rules, over what a file says. */
final class RulesMixin {
  @Option(
      names = "--rule-set",
      paramLabel = "NAME",
      description = "The edition of the masks, such as v2.4.1. Default: each region's own.")
  private @Nullable String ruleSet;

  @Option(
      names = "--detector",
      paramLabel = "NAME",
      description = "Read masks with the average or the peak detector. Default: the rule set's.")
  private @Nullable String detector;

  @Option(
      names = "--assumed-power",
      paramLabel = "DBM",
      description = "The power that transmitters are taken to send. Default: the sub-band's limit.")
  private @Nullable Double assumedPowerDbm;

  boolean isGiven() {
    return ruleSet != null || detector != null || assumedPowerDbm != null;
  }

  /**
   * The rules in a file, or else the built-in ones, as the options change them.
   *
   * @throws CommandException if the file or an option is wrong
   */
  Rules read(@Nullable Path file) {
    try {
      Rules rules = file == null ? Rules.builtIn() : Rules.read(file);
      rules = ruleSet == null ? rules : rules.withRuleSet(ruleSet);
      rules = detector == null ? rules : rules.withDetector(detector);
      return assumedPowerDbm == null ? rules : rules.withAssumedPowerDbm(assumedPowerDbm);
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
  }
}
