package io.chirpwatch.app.replay;

import io.chirpwatch.app.cli.CaptureMixin;
import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.app.export.Exports;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.BrokerMixin;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.app.report.Report;
import io.chirpwatch.app.rules.SetupMixin;
import io.chirpwatch.jobs.ReplayJob;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.jobs.TimeRange;
import io.chirpwatch.jobs.TopicReading;
import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.Tally;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    description = "Decode and judge capture files, or a time range of the IQ topic.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ReplayCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "CAPTURE",
      arity = "0..*",
      description =
          "A SigMF, WAV or raw IQ file, a folder of them, or - for standard input. A file's base name becomes the sensor's.")
  private List<Path> paths = List.of();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Folder for frames.jsonl, alerts.jsonl, spectra.jsonl and report.html.")
  private Path folder;

  @Option(
      names = "--export",
      split = ",",
      paramLabel = "FORMAT",
      description =
          "Also write any of pcap, for Wireshark; sigmf, an annotated copy of each capture; csv.")
  private @Nullable Set<Exports.Format> formats;

  @Mixin private CaptureMixin captureOptions;

  @Mixin private RangeMixin rangeOptions;

  @Mixin private BrokerMixin broker;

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
    checkOptionsAgree();
    Batch batch = captureOptions.open(paths, new EarlierCopies(paths, folder), err);
    List<Capture> captures = batch.captures();
    if (captures.isEmpty() && !paths.isEmpty()) {
      return ExitCode.USAGE;
    }
    Exports exports = new Exports(formats == null ? Set.of() : formats, captures);
    ReplayJob job = job(captures, setup);
    Summary summary = new Summary(batch, setup);
    List<String> results = new ArrayList<>(ReplayJob.FILES);
    results.add(Report.FILE);
    results.addAll(exports.names());
    try (OutputFolder output = OutputFolder.claim(folder, results, batch::reads);
        exports;
        Report report = new Report(setup, captures.size(), paths);
        Progress progress = new Progress(err, Progress.stderrIsTerminal(), captures)) {
      captures.forEach(capture -> CaptureMixin.warn(err, capture, capture.warnings()));
      Logs.toFile(output.log());
      exports.begin(output.staging());
      job.run(output.staging(), observer(output.staging(), progress, summary, report, exports));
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

  private void checkOptionsAgree() {
    if (!paths.isEmpty() && (rangeOptions.isGiven() || broker.isGiven())) {
      throw CommandException.usage(
          "--kafka, --from, --to, --sensor and --max-skew are for the IQ topic; give them or captures");
    } else if (rangeOptions.isGiven() && !captureOptions.options().equals(CaptureOptions.NONE)) {
      throw CommandException.usage(
          "the IQ topic's records describe themselves; leave out --rate, --center and the like");
    }
  }

  private ReplayJob job(List<Capture> captures, Setup setup) throws InterruptedException {
    try {
      ReplayJob job = paths.isEmpty() ? ofTopic(rangeOptions.range()) : ReplayJob.of(captures);
      return job.withSetup(setup).withParallelism(parallelism);
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
  }

  private ReplayJob ofTopic(TimeRange range) throws InterruptedException {
    BrokerAddress address = broker.address();
    TopicAdmin.require(address, Topics.IQ);
    return ReplayJob.of(address.servers(), address.properties(), range);
  }

  private static ReplayJob.Observer observer(
      Path staging, Progress progress, Summary summary, Report report, Exports exports) {
    return new ReplayJob.Observer() {
      @Override
      public void progress(double fraction) {
        progress.show(fraction);
      }

      @Override
      public void read(Capture capture, Tally tally, @Nullable String failure) {
        summary.count(capture, tally, failure);
        report.draw(capture, tally.samples());
      }

      @Override
      public void read(TopicReading topic) {
        summary.count(topic);
      }

      @Override
      public void frame(Frame frame) {
        summary.count(frame);
        exports.add(frame);
      }

      @Override
      public void alert(Alert alert) {
        summary.count(alert);
        exports.add(alert);
      }

      @Override
      public void undecoded(Map<String, Long> byReason) {
        summary.countUndecoded(byReason);
      }

      @Override
      public void written() throws IOException, InterruptedException {
        exports.finish(staging);
        report.write(staging, summary.overview());
      }
    };
  }
}
