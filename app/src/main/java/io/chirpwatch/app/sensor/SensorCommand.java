package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.CaptureMixin;
import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.kafka.BrokerMixin;
import io.chirpwatch.jobs.Admission;
import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureException;
import io.chirpwatch.radio.capture.SampleFormat;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
    description = "Publish a capture, or a radio's samples, to Kafka.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SensorCommand implements Callable<Integer> {
  private static final Pattern SCHEME = Pattern.compile("([A-Za-z][\\w+-]+)://.*");

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "SOURCE",
      description =
          "A capture or folder, - for raw samples on standard input, or rtl_tcp://HOST:PORT.")
  private String source;

  @Option(
      names = "--id",
      paramLabel = "NAME",
      description = "The sensor's name. Default: the file's base name.")
  private @Nullable String id;

  @Mixin private BrokerMixin broker;
  @Mixin private CaptureMixin captureOptions;
  @Mixin private RadioOptions radioOptions;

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
    Matcher scheme = SCHEME.matcher(source);
    if (!scheme.matches()) {
      radioOptions.refuseTuning();
      if (source.equals("-")) {
        publishStandardInput();
      } else {
        return publishFiles();
      }
    } else if (scheme.group(1).equalsIgnoreCase(RtlTcp.SCHEME)) {
      RtlTcp server = radioOptions.server(source, captureOptions.options(), notes::add);
      publishRadio(
          "rtl_tcp", SampleFormat.CU8, new RtlTcpSource(server, RtlTcpSource.PATIENCE, this::warn));
    } else {
      throw CommandException.usage(
          scheme.group(1)
              + " sources are not supported; give a file or rtl_tcp://HOST:PORT, or pipe the"
              + " radio in, as in 'rtl_sdr - | chirpwatch sensor -'");
    }
    return ExitCode.OK;
  }

  /** Sends each capture in a file or folder, one after another. */
  private int publishFiles() throws IOException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    Batch batch = captureOptions.open(List.of(Path.of(source)), err);
    boolean sound = batch.refusals().isEmpty();
    batch.captures().forEach(capture -> check(nameOf(capture), capture.format()));
    for (Capture capture : batch.captures()) {
      try {
        publishFile(capture);
      } catch (CaptureException e) {
        Errors.print(err, String.valueOf(e.getMessage()));
        sound = false;
      }
    }
    return sound ? ExitCode.OK : ExitCode.USAGE;
  }

  private String nameOf(Capture capture) {
    return id == null ? capture.name() : id + capture.channelSuffix();
  }

  private void publishFile(Capture capture) throws IOException, InterruptedException {
    notes.clear();
    capture.assumptions().forEach(assumption -> notes.add("assumed: " + assumption));
    capture
        .warnings()
        .forEach(warning -> notes.add("warning: " + capture.shown() + ": " + warning));
    try (FileSource file = new FileSource(capture);
        Sensor sensor = new Sensor(broker.address(), nameOf(capture), file, this::warn);
        Stop stop = Stop.onSignals()) {
      Sensor.Total sent = publish(sensor, stop);
      if (!file.hasEnded()) {
        String of = capture.sampleCount() < 0 ? "" : " of " + capture.sampleCount();
        throw CommandException.failed("stopped after " + sent.samples() + of + " samples", null);
      }
      file.takeTally().warnings().forEach(warning -> warn(capture.shown() + ": " + warning));
      summarize(nameOf(capture), sent);
    }
  }

  private void publishStandardInput() throws IOException, InterruptedException {
    SampleSource.Tuning tuning = radioOptions.pipe(captureOptions.options(), notes::add);
    publishRadio(
        "standard input",
        tuning.format(),
        new PipeSource(new FileInputStream(FileDescriptor.in).getChannel(), tuning, this::warn));
  }

  private void publishRadio(String what, SampleFormat format, SampleSource radio)
      throws IOException, InterruptedException {
    String name = id;
    if (name == null) {
      throw CommandException.usage(what + " has no name; give one, such as --id rooftop");
    }
    check(name, format);
    SampleSource described = new OptionsApplied(radio, captureOptions.options(), this::warn);
    // Reading begins before the broker is found, so that the radio is not kept waiting.
    try (Stop stop = Stop.onSignals();
        Backlog backlog =
            Backlog.of(described, blockSamples, radioOptions.bufferBytes(), this::warn, stop);
        Sensor sensor = new Sensor(broker.address(), name, backlog, this::warn)) {
      Sensor.Total sent = publish(sensor, stop);
      if (sent.samples() == 0) {
        throw CommandException.usage(what + " gave no samples; check what feeds it");
      }
      summarize(name, sent);
    }
  }

  private void check(String name, SampleFormat format) {
    if (!Admission.isName(name)) {
      throw CommandException.usage(
          "a sensor's name has 1 to "
              + Admission.MAX_NAME_LENGTH
              + " characters; give another with --id");
    }
    int most = Admission.MAX_BLOCK_BYTES / format.bytesPerSample();
    if (blockSamples < 1 || blockSamples > most) {
      throw CommandException.usage(
          "--block-size is " + blockSamples + "; give 1 to " + most + " samples");
    }
  }

  private Sensor.Total publish(Sensor sensor, Stop stop) throws IOException, InterruptedException {
    notes.forEach(this::say);
    return sensor.publish(blockSamples, realtime, stop);
  }

  private void summarize(String name, Sensor.Total sent) {
    say(
        String.format(
            Locale.ROOT,
            "Sent %,d samples (%.2f s) as sensor '%s'.",
            sent.samples(),
            sent.seconds(),
            name));
  }

  private void warn(String warning) {
    say("warning: " + warning);
  }

  private void say(String line) {
    spec.commandLine().getErr().println(Terminal.text(line));
  }
}
