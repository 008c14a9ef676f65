package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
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
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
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

/**
 * The bounded job: from capture files, or a time range of the IQ topic, to JSON lines. It runs in
 * this process or on a cluster. Immutable.
 */
public final class ReplayJob {
  static final String FRAMES = "frames.jsonl";
  static final String ALERTS = "alerts.jsonl";
  static final String SPECTRA = "spectra.jsonl";

  /** The files that {@link #run} writes: frames, alerts and spectra. */
  public static final List<String> FILES = List.of(FRAMES, ALERTS, SPECTRA);

  private static final String NAME = "chirpwatch replay";
  private static final Duration PROGRESS_INTERVAL = Duration.ofMillis(500);

  /** Follows a replay, on the thread that called {@link #run}. */
  public interface Observer {
    /** Called now and then with the share of the work done, from 0 to 1. */
    default void progress(double fraction) {}

    /**
     * Called once for each capture, when all have been read.
     *
     * @param failure why it could not be read to its end, as a line; null if it could
     */
    default void read(Capture capture, Tally tally, @Nullable String failure) {}

    /** Called once in a replay of the IQ topic, when it has been read. */
    default void read(TopicReading topic) {}

    /** Called for each frame as it is written. */
    default void frame(Frame frame) {}

    /** Called for each alert as it is written. A file that failed shows as {@code bad-input}. */
    default void alert(Alert alert) {}

    /**
     * Called once, with how many candidates gave no payload for each reason, such as {@code
     * bad-crc}. Those too faint or short to be written as frames are among them.
     */
    default void undecoded(Map<String, Long> byReason) {}

    /** Called last, when the files are whole, while Flink shuts down. */
    default void written() throws IOException, InterruptedException {}
  }

  private final ReplayInput input;
  private final Setup setup;
  private final int parallelism;

  private ReplayJob(ReplayInput input, Setup setup, int parallelism) {
    this.input = input;
    this.setup = setup;
    this.parallelism = parallelism;
  }

  /** A job on one core over these captures. Each one's name is its sensor, so they must differ. */
  public static ReplayJob of(List<Capture> captures) {
    if (captures.isEmpty()
        || captures.stream().map(Capture::name).distinct().count() < captures.size()) {
      throw new IllegalArgumentException("a replay needs captures, each with a name of its own");
    }
    return new ReplayJob(new CaptureInput(List.copyOf(captures)), Setup.defaults(), 1);
  }

  /** A job on one core over part of the IQ topic. Its Kafka clients are given these properties. */
  public static ReplayJob of(String bootstrapServers, Properties properties, TimeRange range) {
    return new ReplayJob(new TopicInput(bootstrapServers, properties, range), Setup.defaults(), 1);
  }

  /** Runs a replay on the cluster that it was submitted to. */
  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    ClusterReplay.addTo(env, args);
    env.execute(NAME);
  }

  /** Sets rules, region and profiles. */
  public ReplayJob withSetup(Setup setup) {
    return new ReplayJob(input, setup, parallelism);
  }

  /** Uses up to this many cores. The results are the same for any number. */
  public ReplayJob withParallelism(int parallelism) {
    if (parallelism < 1 || parallelism > Pipeline.MAX_PARALLELISM) {
      throw new IllegalArgumentException(
          "the parallelism must be 1 to " + Pipeline.MAX_PARALLELISM + ", not " + parallelism);
    }
    return new ReplayJob(input, setup, parallelism);
  }

  /**
   * Replays in this process, and writes {@link #FILES}, in time order, to a folder that has none
   * yet.
   *
   * @throws IOException if the job or the writing fails
   */
  public void run(Path folder, Observer observer) throws IOException, InterruptedException {
    Path runs = Files.createTempDirectory(folder, ".runs");
    try (Rehearsal unused = input.rehearse(setup)) {
      SortedRuns<Frame> frames = new SortedRuns<>(Frame.class, runs);
      SortedRuns<Alert> alerts = new SortedRuns<>(Alert.class, runs);
      SortedRuns<Spectrum> spectra = new SortedRuns<>(Spectrum.class, runs).linesOnly();
      StreamExecutionEnvironment env = localEnvironment(parallelism);
      ReplayInput.Source source = input.addTo(env, setup);
      connect(source.iq(), setup, new Pipeline.Sinks(frames, spectra, alerts));
      int subtasks = env.getParallelism();
      MiniCluster cluster = LocalFlink.cluster(configuration(subtasks), subtasks);
      try {
        follow(submit(cluster, env), source.work(), observer);
        // Flink takes a while to stop, and the writing need not wait for that.
        CompletableFuture<Void> stopping = stop(cluster);
        write(frames, folder.resolve(FRAMES), observer::frame);
        write(alerts, folder.resolve(ALERTS), observer::alert);
        write(spectra, folder.resolve(SPECTRA), spectrum -> {});
        observer.written();
        stopping.join();
      } finally {
        stop(cluster).join();
      }
    } finally {
      FileUtils.deleteDirectory(runs.toFile());
    }
  }

  private static CompletableFuture<Void> stop(MiniCluster cluster) {
    return cluster.closeAsync().exceptionally(harmless -> null);
  }

  private static Configuration configuration(int subtasks) {
    // Flink clears all of this memory as it starts, and files shuffle only small records.
    MemorySize network = MemorySize.ofMebiBytes(Math.min(64, 4 * subtasks));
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

  static StreamExecutionEnvironment localEnvironment(int parallelism) {
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.createLocalEnvironment(parallelism, configuration(parallelism));
    Pipeline.configure(env);
    return env;
  }

  /** Listens to each key's blocks in the subtask that already has them. */
  static void connect(DataStream<Delivery> iq, Setup setup, Pipeline.Sinks sinks) {
    Pipeline.replay(
        DataStreamUtils.reinterpretAsKeyedStream(iq, Delivery::key, Types.STRING), setup, sinks);
  }

  private static JobClient submit(MiniCluster cluster, StreamExecutionEnvironment env)
      throws IOException, InterruptedException {
    StreamGraph graph = env.getStreamGraph();
    graph.setJobName(NAME);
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

  private void follow(JobClient job, double work, Observer observer)
      throws IOException, InterruptedException {
    CompletableFuture<JobExecutionResult> result = job.getJobExecutionResult();
    try {
      while (!hasFinished(result)) {
        reportProgress(job, work, observer);
      }
      observer.progress(1);
      input.report(result.join(), observer);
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

  private static void reportProgress(JobClient job, double work, Observer observer)
      throws InterruptedException {
    Object done;
    try {
      done = job.getAccumulators().get(1, TimeUnit.SECONDS).get(ReplayInput.WORK_DONE);
    } catch (ExecutionException | TimeoutException | IllegalStateException e) {
      return; // The cluster is shutting down, or busy. The job's result says how it went.
    }
    if (done instanceof Long count && work > 0) {
      observer.progress(Math.min(0.99, count / work));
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
