package io.chirpwatch.app.serve;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.dashboard.Dashboard;
import io.chirpwatch.app.dashboard.Endpoint;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.RulesTopic;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.app.sim.SimulatedRadio;
import io.chirpwatch.app.sim.Town;
import io.chirpwatch.jobs.MonitorJob;
import io.chirpwatch.jobs.Rehearsal;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.schemas.IqBlock;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** All that {@code serve} runs: the broker, the monitor job and the dashboard. */
public final class Server {
  /**
   * How to run a server. A port of 0 is any free one.
   *
   * @param web where the dashboard listens
   * @param outsideBroker the broker to use, or null to run one
   * @param parallelism the number of subtasks that share the sensors
   * @param iqBytes how much each partition of the IQ topic is to keep; empty leaves that as it is
   * @param jsonTopics whether the results go to the JSON topics too
   * @param saveOnStop whether to stop at a savepoint, which is wasted on a throwaway folder
   */
  public record Settings(
      Path data,
      Endpoint web,
      int kafkaPort,
      @Nullable BrokerAddress outsideBroker,
      Setup setup,
      int parallelism,
      OptionalLong iqBytes,
      boolean jsonTopics,
      boolean saveOnStop) {}

  /**
   * A server whose job has started.
   *
   * @param resumed whether the job went on from saved state
   */
  public record Ready(BrokerAddress broker, URI dashboard, URI health, Path log, boolean resumed) {}

  /** Hears how a server fares, on the thread that runs it. */
  public interface Listener {
    /** The dashboard answers, and says that all else is starting. */
    default void serving(URI dashboard) {}

    /** The broker takes samples, which wait there for the job. */
    default void accepting(BrokerAddress broker) {}

    /** The job runs for the first time. */
    void started(Ready ready) throws Exception;

    /** The server is about to stop, and its broker still answers. */
    default void stopping() throws Exception {}

    /** Something that the operator should know, in one line. */
    void warn(String message);
  }

  private static final Duration WATCH_INTERVAL = Duration.ofMillis(200);
  private static final Duration START_LIMIT = Duration.ofMinutes(2);
  private static final Duration DELETION_LIMIT = Duration.ofSeconds(15);

  // Ten seconds of a town, with frames strong enough to be judged.
  private static final double REHEARSED_RATE_HZ = 2e6;
  private static final double REHEARSED_SNR_DB = 20;
  private static final int REHEARSED_BLOCK_SAMPLES = 100_000;
  private static final int REHEARSED_BLOCKS = 200;

  private final Settings settings;
  private final Listener listener;
  private final Stop stop;

  private Server(Settings settings, Listener listener, Stop stop) {
    this.settings = settings;
    this.listener = listener;
    this.stop = stop;
  }

  /** Runs until a stop is requested, then shuts everything down. */
  public static void run(Settings settings, Listener listener, Stop stop) throws Exception {
    new Server(settings, listener, stop).run();
  }

  private void run() throws Exception {
    BrokerAddress outside = settings.outsideBroker;
    if (outside != null) {
      TopicAdmin.refuseWrongCredentials(outside);
    }
    try (DataFolder data = new DataFolder(settings.data);
        Dashboard dashboard = Dashboard.besideJob(settings.web, settings.setup);
        Rehearsal unused = rehearse()) {
      listener.serving(dashboard.address());
      Logs.toFile(data.log());
      int port = outside == null ? Loopback.freePort(settings.kafkaPort, "--kafka-port") : 0;
      try (EmbeddedJob job = new EmbeddedJob(data, settings.parallelism)) {
        if (outside != null) {
          monitor(data, dashboard, job, outside);
          return;
        }
        // The job is named again so that it closes before its broker.
        try (BrokerHalt unusedHalt = new BrokerHalt(data);
            EmbeddedBroker broker = new EmbeddedBroker(data.kafka(), port);
            job) {
          monitor(data, dashboard, job, broker.address());
        }
      }
    }
  }

  /** Without this, a fleet that is already sending would find the job seconds behind. */
  private Rehearsal rehearse() {
    SimulatedRadio radio =
        new SimulatedRadio(
            new Town(0),
            0,
            REHEARSED_SNR_DB,
            Instant.now(),
            REHEARSED_RATE_HZ,
            SimulatedRadio.CENTER_HZ);
    return Rehearsal.of(
        () -> {
          IqBlock block = radio.next(REHEARSED_BLOCK_SAMPLES);
          block.setSensor("rehearsal");
          block.setStream("rehearsal");
          return block;
        },
        REHEARSED_BLOCKS,
        settings.setup);
  }

  private void monitor(DataFolder data, Dashboard dashboard, EmbeddedJob job, BrokerAddress broker)
      throws Exception {
    Optional<Path> snapshot = Snapshots.newest(data.snapshots());
    try (TopicAdmin topics = new TopicAdmin(broker)) {
      data.bindTo(topics.clusterId(), snapshot.isPresent());
      topics.createMissing(settings.iqBytes);
      if (settings.jsonTopics) {
        topics.createMissingJson();
      }
    }
    if (snapshot.isPresent()) {
      Snapshots.deleteAllBut(data.snapshots(), snapshot.get());
    }
    awaitRoom(data);
    if (stop.isRequested()) {
      return;
    }
    dashboard.follow(broker);
    listener.accepting(broker);
    job.start(
        MonitorJob.on(broker.servers())
            .withKafkaProperties(broker.properties())
            .withJsonTopics(settings.jsonTopics)
            .withSetup(settings.setup),
        snapshot.orElse(null));
    if (awaitStart(job, data)) {
      dashboard.setHealthy(true);
      listener.started(
          new Ready(
              broker, dashboard.address(), dashboard.health(), data.log(), snapshot.isPresent()));
      warnIfOverridden(broker);
      watch(job, dashboard, data);
      dashboard.setHealthy(false);
      listener.stopping();
      if (settings.saveOnStop) {
        suspend(job);
      }
    }
  }

  private void warnIfOverridden(BrokerAddress broker) throws InterruptedException {
    Rules own = settings.setup.rules();
    if (!own.equals(Rules.builtIn()) && !RulesTopic.published(broker).orElse(own).equals(own)) {
      listener.warn(
          "published rules override those given here; 'chirpwatch rules reset' withdraws them");
    }
  }

  /** A lower limit on the samples kept frees space, but only at the broker's next round. */
  private void awaitRoom(DataFolder data) throws InterruptedException {
    long deadline = System.nanoTime() + DELETION_LIMIT.toNanos();
    while (settings.iqBytes.isPresent() && data.lackOfRoom().isPresent()) {
      if (System.nanoTime() - deadline > 0 || stop.await(WATCH_INTERVAL)) {
        break;
      }
    }
    data.requireRoom();
  }

  /** Returns false if a stop is requested first. */
  private boolean awaitStart(EmbeddedJob job, DataFolder data) throws Exception {
    long deadline = System.nanoTime() + START_LIMIT.toNanos();
    while (!job.isRunning()) {
      data.requireRoom();
      warnOfFailure(job, data);
      if (System.nanoTime() - deadline > 0) {
        throw CommandException.failed("the job did not start; see " + data.log(), null);
      }
      if (stop.await(WATCH_INTERVAL)) {
        return false;
      }
    }
    return true;
  }

  private void watch(EmbeddedJob job, Dashboard dashboard, DataFolder data) throws Exception {
    while (!stop.await(WATCH_INTERVAL)) {
      boolean running = job.isRunning();
      data.requireRoom();
      dashboard.setHealthy(running);
      warnOfFailure(job, data);
    }
  }

  private void warnOfFailure(EmbeddedJob job, DataFolder data) {
    job.newFailure()
        .map(why -> "the job failed (" + why + "), and restarts from its last checkpoint; see ")
        .ifPresent(words -> listener.warn(words + data.log()));
  }

  private void suspend(EmbeddedJob job) throws InterruptedException {
    try {
      job.suspend();
    } catch (ExecutionException | TimeoutException e) {
      listener.warn(
          "no savepoint was taken (%s); the next start resumes from the last checkpoint"
              .formatted(Errors.rootCause(e)));
    }
  }
}
