package io.chirpwatch.app.rules;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.BrokerMixin;
import io.chirpwatch.app.kafka.RulesTopic;
import io.chirpwatch.radio.compliance.Rules;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code rules} command. */
@Command(
    name = "rules",
    description = "Check or print rules, or change those of a running job.",
    synopsisSubcommandLabel = "COMMAND")
@SuppressWarnings("NullAway.Init") // picocli fills the field.
public final class RulesCommand {
  private static final String FILE = "A rule file. Default: the built-in rules.";

  @Spec private CommandSpec spec;

  @Command(name = "check", description = "Say whether a rule file is sound, or what is wrong.")
  void check(
      @Parameters(paramLabel = "FILE", description = "A rule file.") Path file,
      @Mixin RulesMixin changes) {
    Rules rules = changes.read(file);
    print(file + " is sound.");
    print("Regions: " + String.join(", ", rules.regionNames()));
    print("Rule sets: " + String.join("; ", rules.ruleSetNames()));
  }

  @Command(
      name = "show",
      description = "Print rules as a complete rule file; with --kafka, the published ones.",
      sortOptions = false)
  void show(
      @Parameters(paramLabel = "FILE", arity = "0..1", description = FILE) @Nullable Path file,
      @Mixin RulesMixin changes,
      @Mixin BrokerMixin broker)
      throws InterruptedException {
    if (broker.isGiven() && (file != null || changes.isGiven())) {
      throw CommandException.usage("--kafka prints the published rules as they are; give it alone");
    }
    Rules rules = broker.isGiven() ? published(broker.address()) : changes.read(file);
    spec.commandLine().getOut().println(rules.toJson().stripTrailing());
  }

  @Command(
      name = "publish",
      description = "Check rules, and put them in force in the running job.",
      sortOptions = false)
  void publish(
      @Parameters(paramLabel = "FILE", arity = "0..1", description = FILE) @Nullable Path file,
      @Mixin RulesMixin changes,
      @Mixin BrokerMixin broker)
      throws InterruptedException {
    if (file == null && !changes.isGiven()) {
      throw CommandException.usage(
          "there is nothing to publish; give a rule file, or an option such as --detector");
    }
    RulesTopic.publish(broker.address(), changes.read(file));
    say("Published. These rules replace the job's own until 'chirpwatch rules reset'.");
  }

  @Command(name = "reset", description = "Return the running job to the rules it was started with.")
  void reset(@Mixin BrokerMixin broker) throws InterruptedException {
    RulesTopic.publish(broker.address(), null);
    say("Withdrawn. The job goes by its own rules again.");
  }

  private static Rules published(BrokerAddress broker) throws InterruptedException {
    return RulesTopic.published(broker)
        .orElseThrow(
            () ->
                CommandException.failed(
                    "no rules are published at " + broker.servers() + ", so a job goes by its own",
                    null));
  }

  private void print(String line) {
    spec.commandLine().getOut().println(Terminal.text(line));
  }

  private void say(String line) {
    spec.commandLine().getErr().println(line);
  }
}
