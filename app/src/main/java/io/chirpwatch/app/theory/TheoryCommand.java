package io.chirpwatch.app.theory;

import picocli.CommandLine.Command;

/** {@code chirpwatch theory}: the modulation's properties, computed from the closed forms. */
@Command(
    name = "theory",
    description = "Compute the LoRa modulation's properties and spectrum.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      TableCommand.class,
      AirtimeCommand.class,
      WaveformCommand.class,
      CorrelationCommand.class,
      SpectrumCommand.class,
      BinsCommand.class,
      MaskCommand.class,
      FiguresCommand.class,
    })
public final class TheoryCommand {}
