package io.chirpwatch.app.serve;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.jobs.LocalFlink;
import io.chirpwatch.jobs.MonitorJob;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.jspecify.annotations.Nullable;

/** The monitor job, on a Flink mini-cluster in this process. */
final class EmbeddedJob implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Configuration configuration = LocalFlink.configuration();
  private final JobID id = new JobID();
  private final String snapshots;
  private final MiniCluster cluster;
  private final FutureTask<Boolean> clusterStart;
  private @Nullable ErrorInfo failure;
  private long toldFailureMs;

  /** Begins to start the cluster, which takes some seconds that the broker can use too. */
  EmbeddedJob(DataFolder data, int parallelism) {
    snapshots = location(data.snapshots());
    configuration.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    configuration.set(CoreOptions.TMP_DIRS, data.scratch().toString());
    configuration.set(WebOptions.TMP_DIR, data.scratch().toString());
    configuration.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, snapshots);
    configuration.set(
        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    // Flink deletes a claimed snapshot once it has a newer one.
    configuration.set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM);
    configuration.set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
    cluster = LocalFlink.cluster(configuration, parallelism);
    clusterStart =
        new FutureTask<>(
            () -> {
              cluster.start();
              return true;
            });
    new Thread(clusterStart, "start-flink").start();
  }

  /** Flink takes a location's path literally, so it must not be percent-encoded. */
  private static String location(Path folder) {
    return "file://" + folder;
  }

  /** Submits the job, from a snapshot if there is one. */
  void start(MonitorJob job, @Nullable Path snapshot) throws Exception {
    clusterStart.get();
    Configuration settings = new Configuration(configuration);
    if (snapshot != null) {
      settings.set(StateRecoveryOptions.SAVEPOINT_PATH, location(snapshot));
    }
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(settings);
    job.addTo(environment);
    StreamGraph graph = environment.getStreamGraph();
    graph.setJobName("chirpwatch");
    graph.setJobId(id);
    await(cluster.submitJob(graph));
  }

  /**
   * Whether every task is running, rather than starting or restarting.
   *
   * @throws CommandException if the job has ended for good
   */
  boolean isRunning() throws InterruptedException, ExecutionException, TimeoutException {
    AccessExecutionGraph graph = await(cluster.getExecutionGraph(id));
    failure = graph.getFailureInfo();
    if (graph.getState().isTerminalState()) {
      Throwable cause = failure == null ? null : causeOf(failure);
      throw CommandException.failed(
          "the job ended: " + (cause == null ? graph.getState() : Errors.rootCause(cause)), cause);
    }
    for (AccessExecutionVertex task : graph.getAllExecutionVertices()) {
      if (task.getExecutionState() != ExecutionState.RUNNING) {
        return false;
      }
    }
    return graph.getState() == JobStatus.RUNNING;
  }

  /** The reason for the latest failure that {@link #isRunning} has seen, once for each. */
  Optional<String> newFailure() {
    if (failure == null || failure.getTimestamp() == toldFailureMs) {
      return Optional.empty();
    }
    toldFailureMs = failure.getTimestamp();
    return Optional.of(Errors.rootCause(causeOf(failure)));
  }

  private static Throwable causeOf(ErrorInfo failure) {
    return failure.getException().deserializeError(EmbeddedJob.class.getClassLoader());
  }

  /**
   * Stops the job at a savepoint. That commits its results, and keeps frames in flight for later.
   */
  void suspend() throws InterruptedException, ExecutionException, TimeoutException {
    await(
        cluster.stopWithSavepoint(
            id, snapshots, /* terminate= */ false, SavepointFormatType.CANONICAL));
  }

  private static <T> T await(Future<T> answer)
      throws InterruptedException, ExecutionException, TimeoutException {
    return answer.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  /** Shuts the cluster down. May be called again. */
  @Override
  public void close() throws ExecutionException, TimeoutException {
    try {
      await(clusterStart);
      await(cluster.closeAsync());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
