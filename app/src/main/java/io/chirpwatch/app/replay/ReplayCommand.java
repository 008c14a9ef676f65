package io.chirpwatch.app.replay;

import io.chirpwatch.app.cli.CaptureMixin;
import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.app.rules.SetupMixin;
import io.chirpwatch.jobs.ReplayJob;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.Tally;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code replay} command. */
@Command(
    name = "replay",
    description = "Decode and judge capture files, and write frames, alerts and spectra.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ReplayCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "CAPTURE",
      arity = "1..*",
      description =
          "A SigMF, WAV or raw IQ file, a folder of them, or - for standard input. A file's base name becomes the sensor's.")
  private List<Path> paths;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Folder for frames.jsonl, alerts.jsonl and spectra.jsonl.")
  private Path folder;

  @Mixin private CaptureMixin captureOptions;

  @Mixin private SetupMixin setupOptions;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "Cores to use. The results are the same. Default: all, up to 8.")
  private int parallelism = Math.min(8, Runtime.getRuntime().availableProcessors());

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    Setup setup = setupOptions.setup();
    Batch batch = captureOptions.open(paths, err);
    List<Capture> captures = batch.captures();
    if (captures.isEmpty()) {
      return ExitCode.USAGE;
    }
    ReplayJob job;
    try {
      job = ReplayJob.of(captures).withSetup(setup).withParallelism(parallelism);
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
    Summary summary = new Summary(batch, setup);
    List<String> results = new ArrayList<>(ReplayJob.FILES);
    try (OutputFolder output = OutputFolder.claim(folder, results);
        Progress progress = new Progress(err, Progress.stderrIsTerminal(), captures)) {
      captures.forEach(capture -> CaptureMixin.warn(err, capture, capture.warnings()));
      Logs.toFile(output.log());
      job.run(output.staging(), observer(progress, summary));
      output.commit();
    }
    captures.forEach(capture -> CaptureMixin.warn(err, capture, summary.tally(capture).warnings()));
    summary.print(spec.commandLine().getOut(), folder, results);
    summary.damaged().forEach(damage -> Errors.print(err, damage));
    summary.failures().forEach(failure -> Errors.print(err, failure));
    if (!summary.failures().isEmpty()) {
      return ExitCode.SOFTWARE;
    }
    return batch.refusals().isEmpty() && summary.damaged().isEmpty() ? ExitCode.OK : ExitCode.USAGE;
  }

  private static ReplayJob.Observer observer(Progress progress, Summary summary) {
    return new ReplayJob.Observer() {
      @Override
      public void progress(double fraction) {
        progress.show(fraction);
      }

      @Override
      public void read(Capture capture, Tally tally, @Nullable String failure) {
        summary.count(capture, tally, failure);
      }

      @Override
      public void frame(Frame frame) {
        summary.count(frame);
      }

      @Override
      public void alert(Alert alert) {
        summary.count(alert);
      }

      @Override
      public void undecoded(Map<String, Long> byReason) {
        summary.countUndecoded(byReason);
      }
    };
  }
}
