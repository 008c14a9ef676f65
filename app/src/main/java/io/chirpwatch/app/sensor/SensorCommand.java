package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.CaptureMixin;
import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.kafka.BrokerMixin;
import io.chirpwatch.jobs.Admission;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.Captures;
import io.chirpwatch.radio.capture.Hertz;
import io.chirpwatch.radio.capture.SampleFormat;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code sensor} command. */
@Command(
    name = "sensor",
    description = "Publish a capture, or a radio's samples on standard input, to Kafka.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SensorCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "SOURCE",
      description = "A SigMF, WAV or raw capture, or - for raw samples on standard input.")
  private String source;

  @Option(
      names = "--id",
      paramLabel = "NAME",
      description = "The sensor's name. Default: the file's base name.")
  private @Nullable String id;

  @Mixin private BrokerMixin broker;
  @Mixin private CaptureMixin captureOptions;

  @Option(names = "--realtime", description = "Send at the sample rate, not as fast as possible.")
  private boolean realtime;

  @Option(
      names = "--block-size",
      paramLabel = "SAMPLES",
      description = "Samples in each Kafka record. Default: ${DEFAULT-VALUE}.")
  private int blockSamples = Sensor.DEFAULT_BLOCK_SAMPLES;

  /**
   * What was assumed of the source, or is amiss with it. Held back so that an error stands alone.
   */
  private final List<String> notes = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (source.matches("[A-Za-z][\\w+]+://.*")) {
      throw CommandException.usage(
          source.substring(0, source.indexOf(':'))
              + " sources are not supported; give a file, or pipe the radio in,"
              + " as in 'rtl_sdr - | chirpwatch sensor -'");
    }
    if (source.equals("-")) {
      publishStandardInput();
    } else {
      publishFile(captureOptions.open(Path.of(source)));
    }
    return ExitCode.OK;
  }

  private void publishFile(Capture capture) throws IOException, InterruptedException {
    capture.assumptions().forEach(assumption -> notes.add("assumed: " + assumption));
    capture.warnings().forEach(warning -> notes.add("warning: " + warning));
    String name = Objects.requireNonNullElse(id, capture.name());
    try (SampleSource file = new FileSource(capture)) {
      long sent = publish(name, file);
      if (sent < capture.sampleCount()) {
        throw CommandException.failed(
            "stopped after " + sent + " of " + capture.sampleCount() + " samples", null);
      }
      summarize(name, file, sent);
    }
  }

  private void publishStandardInput() throws IOException, InterruptedException {
    SampleSource.Tuning tuning = tuning(captureOptions.options());
    String name = id;
    if (name == null) {
      throw CommandException.usage("standard input has no name; give one, such as --id rooftop");
    }
    try (FileInputStream in = new FileInputStream(FileDescriptor.in);
        SampleSource pipe =
            new PipeSource(in.getChannel(), tuning, warning -> say("warning: " + warning))) {
      long sent = publish(name, pipe);
      if (sent == 0) {
        throw CommandException.usage("standard input gave no samples; check what feeds it");
      }
      summarize(name, pipe, sent);
    }
  }

  private SampleSource.Tuning tuning(CaptureOptions options) {
    SampleFormat format = options.format();
    Double rateHz = options.rateHz();
    if (format == null || rateHz == null) {
      String unknown = format != null ? "rate" : rateHz != null ? "format" : "format and rate";
      throw CommandException.usage(
          "standard input does not tell its sample "
              + unknown
              + "; give both, such as --format cu8 --rate 2M");
    }
    try {
      Captures.checkTuning(rateHz, options.centerHz());
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
    Double centerHz = options.centerHz();
    if (centerHz == null || centerHz == 0) {
      notes.add("assumed: " + Captures.UNKNOWN_CENTER);
      centerHz = null;
    }
    return new SampleSource.Tuning(format, rateHz, centerHz);
  }

  private long publish(String name, SampleSource samples) throws IOException, InterruptedException {
    if (!Admission.isName(name)) {
      throw CommandException.usage(
          "a sensor's name has 1 to "
              + Admission.MAX_NAME_LENGTH
              + " characters; give another with --id");
    }
    int most = Admission.MAX_BLOCK_BYTES / samples.tuning().format().bytesPerSample();
    if (blockSamples < 1 || blockSamples > most) {
      throw CommandException.usage(
          "--block-size is " + blockSamples + "; give 1 to " + most + " samples");
    }
    try (Sensor sensor = new Sensor(broker.address(), name, samples);
        Stop stop = Stop.onSignals()) {
      notes.forEach(this::say);
      if (samples instanceof PipeSource) {
        closeOnStop(samples, stop);
      }
      return sensor.publish(blockSamples, realtime, stop);
    }
  }

  /** Frees a read that waits on a silent pipe. */
  private static void closeOnStop(SampleSource pipe, Stop stop) {
    Callable<Boolean> close =
        () -> {
          stop.await();
          pipe.close();
          return true;
        };
    Thread closer = new Thread(new FutureTask<>(close), "close-on-stop");
    closer.setDaemon(true);
    closer.start();
  }

  private void summarize(String name, SampleSource samples, long sent) {
    double rateHz = samples.tuning().rateHz();
    say(
        String.format(
            Locale.ROOT,
            "Sent %,d samples (%.2f s at %s) as sensor '%s'.",
            sent,
            sent / rateHz,
            Hertz.format(rateHz),
            name));
  }

  private void say(String line) {
    spec.commandLine().getErr().println(Terminal.text(line));
  }
}
