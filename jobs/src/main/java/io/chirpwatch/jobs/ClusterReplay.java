package io.chirpwatch.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.CapturePath;
import io.chirpwatch.radio.capture.Hertz;
import io.chirpwatch.radio.capture.Position;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Spectrum;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets a {@link ReplayJob} up from its arguments, for a cluster. The job needs no client. */
final class ClusterReplay {
  /** Lists the captures that could not be used, as nobody waits for an exit status. */
  static final String REFUSED = "refused.txt";

  private static final Logger LOG = LoggerFactory.getLogger(ClusterReplay.class);
  private static final int RESTARTS = 10;
  private static final String USAGE =
      "--out URI "
          + JobArguments.SETUP_USAGE
          + ", with --input URI[,URI...] [--format NAME] [--rate HZ] [--center HZ]"
          + " [--full-scale-dbm DBM] [--position LAT,LON[,ALT]] [--swap-iq true] [--channel N],"
          + " or with --kafka HOST:PORT --from TIME [--to TIME] [--sensor NAME[,NAME...]]"
          + " [--max-skew SECONDS] [--kafka-properties FILE]";

  private ClusterReplay() {}

  static void addTo(StreamExecutionEnvironment env, String... args) throws IOException {
    JobArguments arguments = new JobArguments(USAGE, args);
    Path out = new Path(arguments.required("out"));
    Setup setup = arguments.setup();
    for (String name : ReplayJob.FILES) {
      if (out.getFileSystem().exists(new Path(out, name))) {
        throw ResultFile.inTheWay(new Path(out, name));
      }
    }
    ReplayInput input =
        arguments.optional("kafka") == null ? captures(arguments, out) : topic(arguments);
    startAfreshOnFailure(env);
    Pipeline.configure(env);
    ReplayJob.connect(
        input.addTo(env, setup).iq(),
        setup,
        new Pipeline.Sinks(
            new ResultFile<>(Frame.class, new Path(out, ReplayJob.FRAMES)),
            new ResultFile<>(Spectrum.class, new Path(out, ReplayJob.SPECTRA)),
            new ResultFile<>(Alert.class, new Path(out, ReplayJob.ALERTS))));
    // A folder that cannot be made is better known now than after hours of work.
    if (!out.getFileSystem().mkdirs(out)) {
      throw new IOException("cannot make the folder " + out + "; give another --out");
    }
  }

  /** A checkpoint would hold neither a split's place nor the results so far. */
  private static void startAfreshOnFailure(StreamExecutionEnvironment env) {
    if (env.getConfiguration().getOptional(RestartStrategyOptions.RESTART_STRATEGY).isEmpty()) {
      env.configure(
          new Configuration()
              .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
              .set(RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_ATTEMPTS, RESTARTS));
    }
    env.getCheckpointConfig().disableCheckpointing();
  }

  private static ReplayInput topic(JobArguments arguments) throws IOException {
    TimeRange range =
        new TimeRange(
            TimeRange.parseTime(arguments.required("from")),
            arguments.optional("to", TimeRange::parseTime),
            Set.copyOf(
                Objects.requireNonNullElse(
                    arguments.optional("sensor", ClusterReplay::list), List.of())),
            arguments.optional("max-skew", TimeRange::parseSkew));
    ReplayInput input =
        new TopicInput(arguments.required("kafka"), arguments.kafkaProperties(), range);
    arguments.refuseOthers();
    return input;
  }

  private static ReplayInput captures(JobArguments arguments, Path out) throws IOException {
    List<CapturePath> paths = new ArrayList<>();
    for (String uri : list(arguments.required("input"))) {
      paths.add(FlinkPath.of(new Path(uri)));
    }
    CaptureOptions options =
        new CaptureOptions(
            arguments.optional("rate", Hertz::parse),
            arguments.optional("center", Hertz::parse),
            arguments.optional("format", SampleFormat::parse),
            arguments.optional("full-scale-dbm", CaptureOptions::parseLevel),
            arguments.optional("position", Position::parse),
            arguments.isOn("swap-iq"),
            arguments.optional("channel", Integer::valueOf));
    arguments.refuseOthers();
    Batch batch = Batch.of(paths, options);
    List<String> refusals =
        batch.refusals().stream().map(each -> String.valueOf(each.getMessage())).toList();
    if (batch.captures().isEmpty()) {
      throw new IllegalArgumentException(String.join("\n", refusals));
    }
    batch.skipped().forEach(file -> LOG.info("Skipped {}, which is not named as a capture", file));
    for (Capture capture : batch.captures()) {
      capture.assumptions().forEach(text -> LOG.info("{}: assuming {}", capture.shown(), text));
      capture.warnings().forEach(text -> LOG.warn("{}: {}", capture.shown(), text));
    }
    Path refused = new Path(out, REFUSED);
    if (!refusals.isEmpty()) {
      refusals.forEach(LOG::error);
      ResultFile.publish(
          refused,
          UUID.randomUUID().toString(),
          file -> file.write((String.join("\n", refusals) + "\n").getBytes(UTF_8)));
    } else if (refused.getFileSystem().exists(refused)) {
      throw ResultFile.inTheWay(refused); // An earlier job's, which would pass for this one's.
    }
    return new CaptureInput(batch.captures());
  }

  private static List<String> list(String text) {
    return List.of(text.split(",", -1));
  }
}
