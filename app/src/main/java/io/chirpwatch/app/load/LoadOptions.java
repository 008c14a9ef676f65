package io.chirpwatch.app.load;

import io.chirpwatch.app.cli.CaptureMixin;
import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.radio.capture.Captures;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What both load benchmarks take. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class LoadOptions {
  @Parameters(paramLabel = "CAPTURE", description = "The samples to use: one tuning, up to 1 GiB.")
  private Path path;

  @Mixin private CaptureMixin captureOptions;

  @Option(
      names = "--work",
      paramLabel = "DIR",
      description = "Where to make a scratch folder. Default: ${DEFAULT-VALUE}.")
  private Path work = Path.of(System.getProperty("java.io.tmpdir"));

  Loop loop() throws IOException {
    return Loop.of(Captures.open(path, captureOptions.options()));
  }

  Workbench workbench() throws IOException {
    return new Workbench(work);
  }

  static void requireAtLeast(double least, double value, String option) {
    if (!(value >= least && Double.isFinite(value))) {
      throw CommandException.usage(option + " is " + value + "; give " + least + " or more");
    }
  }
}
