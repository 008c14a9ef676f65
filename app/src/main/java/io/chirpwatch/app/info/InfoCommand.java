package io.chirpwatch.app.info;

import io.chirpwatch.app.cli.CaptureMixin;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code info} command. */
@Command(
    name = "info",
    description = "Say what a capture is: format, rate, centre, length, level and clipping.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class InfoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "CAPTURE",
      arity = "1..*",
      description = "A SigMF, WAV or raw IQ file, a folder of them, or - for standard input.")
  private List<Path> paths;

  @Option(names = "--json", description = "Print a JSON object a line, one for each capture.")
  private boolean json;

  @Mixin private CaptureMixin captureOptions;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Batch batch = captureOptions.open(paths, err);
    boolean sound = batch.refusals().isEmpty();
    boolean first = true;
    for (Capture capture : batch.captures()) {
      Levels levels = Levels.measure(capture);
      Description description = new Description(capture, levels);
      if (json) {
        out.println(description.json());
      } else {
        out.print(first ? "" : System.lineSeparator());
        description.lines().forEach(line -> out.println(Terminal.text(line)));
      }
      out.flush();
      first = false;
      CaptureMixin.warn(err, capture, description.warnings());
      CaptureException damage = levels.damage();
      if (damage != null) {
        Errors.print(err, String.valueOf(damage.getMessage()));
        sound = false;
      }
    }
    return sound ? ExitCode.OK : ExitCode.USAGE;
  }
}
