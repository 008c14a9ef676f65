package io.chirpwatch.app.bench;

import io.chirpwatch.app.load.LiveBenchCommand;
import io.chirpwatch.app.load.ReplayBenchCommand;
import picocli.CommandLine.Command;

/** {@code chirpwatch bench}: the measurements behind the figures in the docs. */
@Command(
    name = "bench",
    description = "Measure Chirpwatch on simulated signals.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      SensitivityCommand.class,
      ReplayBenchCommand.class,
      LiveBenchCommand.class,
      ComplianceCommand.class,
    })
public final class BenchCommand {}
