package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.HertzConverter;
import picocli.CommandLine.Option;

/** The option {@code --bandwidth}. */
final class BandwidthMixin {
  @Option(
      names = "--bandwidth",
      paramLabel = "HZ",
      defaultValue = "125k",
      converter = HertzConverter.class,
      description = "The LoRa bandwidth B. Default: ${DEFAULT-VALUE}.")
  private double hz;

  double hz() {
    if (!(hz >= 1e3 && hz <= 10e6)) {
      throw CommandException.usage("--bandwidth is 1k to 10M, such as 125k, not " + hz + " Hz");
    }
    return hz;
  }
}
