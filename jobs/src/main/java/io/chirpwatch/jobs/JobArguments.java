package io.chirpwatch.jobs;

import io.chirpwatch.radio.compliance.Rules;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Properties;
import java.util.function.Function;
import org.apache.flink.util.ParameterTool;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of a job on a cluster, each {@code --name value}. Whatever is wrong with them is an
 * {@link IllegalArgumentException}.
 */
final class JobArguments {
  /** The arguments that {@link #setup} reads. */
  static final String SETUP_USAGE =
      "[--region NAME] [--rules FILE] [--rule-set NAME] [--detector NAME] [--assumed-power DBM]"
          + " [--profiles FILE]";

  private final ParameterTool options;
  private final String usage;

  JobArguments(String usage, String... args) {
    this.options = ParameterTool.fromArgs(args);
    this.usage = "usage: " + usage;
    if (options.toMap().containsValue("__NO_VALUE_KEY")) {
      throw new IllegalArgumentException(this.usage);
    }
  }

  String required(String name) {
    if (!options.has(name)) {
      throw new IllegalArgumentException("--" + name + " is missing; " + usage);
    }
    return options.get(name);
  }

  @Nullable String optional(String name) {
    return options.get(name);
  }

  <T> @Nullable T optional(String name, Function<String, T> parser) {
    String text = optional(name);
    try {
      return text == null ? null : parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("--" + name + ": " + e.getMessage(), e);
    }
  }

  /** Whether a switch is {@code true}. It is off unless given. */
  boolean isOn(String name) {
    String text = options.get(name, "false");
    if (!text.equals("true") && !text.equals("false")) {
      throw new IllegalArgumentException("--" + name + " takes true or false, not " + text);
    }
    return text.equals("true");
  }

  Setup setup() {
    Rules rules =
        options.has("rules") ? Rules.read(Path.of(options.get("rules"))) : Rules.builtIn();
    if (options.has("rule-set")) {
      rules = rules.withRuleSet(options.get("rule-set"));
    }
    if (options.has("detector")) {
      rules = rules.withDetector(options.get("detector"));
    }
    if (options.has("assumed-power")) {
      rules = rules.withAssumedPowerDbm(options.getDouble("assumed-power"));
    }
    Setup setup = Setup.defaults().withRules(rules).withRegion(options.get("region"));
    return options.has("profiles")
        ? setup.withProfiles(Profiles.read(Path.of(options.get("profiles"))))
        : setup;
  }

  /** Those in the file that {@code --kafka-properties} names; none without it. */
  Properties kafkaProperties() throws IOException {
    String file = optional("kafka-properties");
    return file == null ? new Properties() : KafkaProperties.read(Path.of(file));
  }

  /** Refuses the arguments that nothing has asked for. */
  void refuseOthers() {
    if (!options.getUnrequestedParameters().isEmpty()) {
      throw new IllegalArgumentException(
          "unknown options " + options.getUnrequestedParameters() + "; " + usage);
    }
  }
}
