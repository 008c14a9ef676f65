package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.SplitReader.Reading;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.Tally;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Spectrum;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.api.common.ExecutionConfig.ClosureCleanerLevel;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/** The bounded job: from capture files to JSON lines, in this process. Immutable. */
public final class ReplayJob {
  /** The files that {@link #run} writes: frames, alerts and spectra. */
  public static final List<String> FILES = List.of("frames.jsonl", "alerts.jsonl", "spectra.jsonl");

  private static final Duration PROGRESS_INTERVAL = Duration.ofMillis(500);

  /** Follows a replay, on the thread that called {@link #run}. */
  public interface Observer {
    /** Called now and then with the share of the samples done, from 0 to 1. */
    default void progress(double fraction) {}

    /**
     * Called once for each capture, when all have been read.
     *
     * @param failure why it could not be read to its end, as a line; null if it could
     */
    default void read(Capture capture, Tally tally, @Nullable String failure) {}

    /** Called for each frame as it is written. */
    default void frame(Frame frame) {}

    /** Called for each alert as it is written. A file that failed shows as {@code bad-input}. */
    default void alert(Alert alert) {}

    /**
     * Called once, with how many candidates gave no payload for each reason, such as {@code
     * bad-crc}. Those too faint or short to be written as frames are among them.
     */
    default void undecoded(Map<String, Long> byReason) {}
  }

  private final List<Capture> captures;
  private final Setup setup;
  private final int parallelism;

  private ReplayJob(List<Capture> captures, Setup setup, int parallelism) {
    this.captures = captures;
    this.setup = setup;
    this.parallelism = parallelism;
  }

  /** A job on one core over these captures. Each one's name is its sensor, so they must differ. */
  public static ReplayJob of(List<Capture> captures) {
    if (captures.isEmpty()
        || captures.stream().map(Capture::name).distinct().count() < captures.size()) {
      throw new IllegalArgumentException("a replay needs captures, each with a name of its own");
    }
    return new ReplayJob(List.copyOf(captures), Setup.defaults(), 1);
  }

  /** Sets rules, region and profiles. */
  public ReplayJob withSetup(Setup setup) {
    return new ReplayJob(captures, setup, parallelism);
  }

  /** Uses up to this many cores. The results are the same for any number. */
  public ReplayJob withParallelism(int parallelism) {
    if (parallelism < 1 || parallelism > Pipeline.MAX_PARALLELISM) {
      throw new IllegalArgumentException(
          "the parallelism must be 1 to " + Pipeline.MAX_PARALLELISM + ", not " + parallelism);
    }
    return new ReplayJob(captures, setup, parallelism);
  }

  /**
   * Replays the captures and writes {@link #FILES}, in time order, to a folder that has none yet.
   *
   * @throws IOException if the job or the writing fails
   */
  public void run(Path folder, Observer observer) throws IOException, InterruptedException {
    Path runs = Files.createTempDirectory(folder, ".runs");
    try (Rehearsal unused = Rehearsal.of(captures.get(0), setup)) {
      SortedRuns<Frame> frames = new SortedRuns<>(Frame.class, runs);
      SortedRuns<Alert> alerts = new SortedRuns<>(Alert.class, runs);
      SortedRuns<Spectrum> spectra = new SortedRuns<>(Spectrum.class, runs).linesOnly();
      SplitPlan plan = SplitPlan.of(captures, setup, parallelism);
      MiniCluster cluster = LocalFlink.cluster(configuration(plan), plan.subtasks());
      try {
        follow(
            submit(cluster, topology(plan, new Pipeline.Sinks(frames, spectra, alerts))), observer);
        write(frames, folder.resolve(FILES.get(0)), observer::frame);
        write(alerts, folder.resolve(FILES.get(1)), observer::alert);
        write(spectra, folder.resolve(FILES.get(2)), spectrum -> {});
      } finally {
        cluster.closeAsync().exceptionally(harmless -> null).join();
      }
    } finally {
      FileUtils.deleteDirectory(runs.toFile());
    }
  }

  private static Configuration configuration(SplitPlan plan) {
    // Only small records are shuffled, and Flink clears all of this memory as it starts.
    MemorySize network = MemorySize.ofMebiBytes(Math.min(64, 4 * plan.subtasks()));
    return LocalFlink.configuration()
        .set(TaskManagerOptions.NETWORK_MEMORY_MIN, network)
        .set(TaskManagerOptions.NETWORK_MEMORY_MAX, network)
        // It serializes every function once more, and ours capture nothing that it could clean.
        .set(PipelineOptions.CLOSURE_CLEANER_LEVEL, ClosureCleanerLevel.NONE)
        .set(RestartStrategyOptions.RESTART_STRATEGY, "none")
        // Progress travels with the heartbeats. In one process, a missed one means nothing.
        .set(HeartbeatManagerOptions.HEARTBEAT_INTERVAL, PROGRESS_INTERVAL)
        .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(1));
  }

  StreamExecutionEnvironment topology(SplitPlan plan, Pipeline.Sinks sinks) {
    List<Split> splits = plan.splits();
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.createLocalEnvironment(plan.subtasks(), configuration(plan));
    Pipeline.configure(env);
    // Only the splits' keys are shuffled. Samples are read in the subtask that owns their key.
    DataStream<Delivery> iq =
        env.fromData(splits.stream().map(Split::key).toList(), Types.STRING)
            .name("splits")
            .uid("splits")
            .keyBy(key -> key, Types.STRING)
            .flatMap(new SplitReader(splits), Messages.DELIVERY)
            .name("read")
            .uid("read");
    Pipeline.replay(
        DataStreamUtils.reinterpretAsKeyedStream(iq, Delivery::key, Types.STRING), setup, sinks);
    return env;
  }

  private static JobClient submit(MiniCluster cluster, StreamExecutionEnvironment env)
      throws IOException, InterruptedException {
    StreamGraph graph = env.getStreamGraph();
    graph.setJobName("chirpwatch replay");
    try {
      cluster.start();
      return new MiniClusterJobClient(
          cluster.submitJob(graph).get().getJobID(),
          cluster,
          ReplayJob.class.getClassLoader(),
          MiniClusterJobClient.JobFinalizationBehavior.NOTHING);
    } catch (InterruptedException e) {
      throw e;
    } catch (Exception e) {
      throw new IOException("Flink did not start", e);
    }
  }

  private void follow(JobClient job, Observer observer) throws IOException, InterruptedException {
    CompletableFuture<JobExecutionResult> result = job.getJobExecutionResult();
    try {
      while (!hasFinished(result)) {
        reportProgress(job, observer);
      }
      observer.progress(1);
      reportReadings(result.join().getAccumulatorResult(SplitReader.READINGS), observer);
      observer.undecoded(UndecodedCounts.in(result.join().getAllAccumulatorResults()));
    } finally {
      if (!result.isDone()) {
        job.cancel().exceptionally(alreadyOver -> null).join();
      }
    }
  }

  private static boolean hasFinished(CompletableFuture<JobExecutionResult> result)
      throws IOException, InterruptedException {
    try {
      result.get(PROGRESS_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw new IOException("the replay failed", e.getCause());
    }
  }

  private void reportProgress(JobClient job, Observer observer) throws InterruptedException {
    Object done;
    try {
      done = job.getAccumulators().get(1, TimeUnit.SECONDS).get(SplitReader.SAMPLES_DONE);
    } catch (ExecutionException | TimeoutException | IllegalStateException e) {
      return; // The cluster is shutting down, or busy. The job's result says how it went.
    }
    if (done instanceof Long samples) {
      double likely = captures.stream().mapToDouble(Capture::likelySampleCount).sum();
      observer.progress(Math.min(0.99, samples / likely));
    }
  }

  private void reportReadings(List<Reading> readings, Observer observer) {
    Map<String, List<Reading>> byCapture =
        readings.stream().collect(Collectors.groupingBy(Reading::capture));
    for (Capture capture : captures) {
      List<Reading> own = byCapture.getOrDefault(capture.name(), List.of());
      observer.read(
          capture,
          own.stream().map(Reading::tally).reduce(Tally.NONE, Tally::plus),
          own.stream().flatMap(each -> Stream.ofNullable(each.failure())).findFirst().orElse(null));
    }
  }

  private static <T extends SpecificRecordBase> void write(
      SortedRuns<T> runs, Path file, Consumer<T> observer) throws IOException {
    try (OutputStream lines =
        new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW))) {
      runs.merge(lines, observer);
    }
  }
}
