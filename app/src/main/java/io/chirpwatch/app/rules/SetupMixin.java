package io.chirpwatch.app.rules;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.jobs.Profiles;
import io.chirpwatch.jobs.Setup;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what a job listens for, and which law it applies. */
public final class SetupMixin {
  @Option(
      names = "--region",
      paramLabel = "NAME",
      description = "Whose channels and rules apply, such as EU868. Default: by centre frequency.")
  private @Nullable String region;

  @Option(
      names = "--rules",
      paramLabel = "FILE",
      description = "A rule file, which says how to differ from the built-in rules.")
  private @Nullable Path rules;

  @Mixin private RulesMixin changes = new RulesMixin();

  @Option(
      names = "--profiles",
      paramLabel = "FILE",
      description =
          "A JSON file that describes frames with an implicit header, so that they decode.")
  private @Nullable Path profiles;

  /**
   * What the options ask for.
   *
   * @throws CommandException if a file or an option is wrong
   */
  public Setup setup() {
    try {
      Setup setup = Setup.defaults().withRules(changes.read(rules)).withRegion(region);
      return profiles == null ? setup : setup.withProfiles(Profiles.read(profiles));
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
  }
}
