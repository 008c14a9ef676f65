package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.MonitorJob;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped job jar on a cluster of separate JVMs, with a broker that demands TLS and SASL. */
@Tag("slow")
class ClusterFaultsTest {
  @TempDir Path scratch;

  @Test
  void itLosesATaskManagerAndIsThenMovedToOneSubtask() throws Exception {
    Credentials credentials = new Credentials(scratch);
    try (OutsideBroker broker = new OutsideBroker(scratch, credentials);
        FlinkCluster cluster =
            new FlinkCluster(scratch, Map.of("taskmanager.numberOfTaskSlots", 1));
        Trial trial = new Trial(scratch, broker.open().servers())) {
      cluster.startSession();
      Child doomed = cluster.addTaskManager();
      cluster.addTaskManager();
      Path properties = credentials.file("acks=0", "transactional.id=mine", "max.poll.records=50");
      Object[] monitor = {
        "-c",
        MonitorJob.class.getName(),
        FlinkCluster.JOB_JAR,
        "--kafka",
        broker.secure(),
        "--kafka-properties",
        properties,
        "--rules",
        Street.rules(scratch)
      };
      String job = run(cluster, monitor, "-p", 2);

      trial.catchInTheAct(2);
      doomed.close();
      cluster.addTaskManager();
      cluster.await(
          "a restore",
          () -> cluster.get("/jobs/" + job + "/checkpoints").at("/counts/restored").asInt() > 0);

      trial.checkpointIn(5);
      String stopped = cluster.flink("stop", job).succeeded().out();
      String savepoint = stopped.replaceFirst("(?s).*Savepoint completed. Path: (\\S+).*", "$1");
      // The TaskManagers have now seen the login module in one class loader, and get it in another.
      String resumed = run(cluster, monitor, "-p", 1, "-s", savepoint);

      trial.finishesAsUndisturbed();
      assertThat(
              cluster
                  .get("/jobs/" + resumed + "/checkpoints")
                  .at("/latest/restored/is_savepoint")
                  .asBoolean())
          .isTrue();
      String shown =
          cluster.logs()
              + cluster.get("/jobs/" + job + "/config")
              + cluster.get("/jobs/" + job + "/exceptions");
      assertThat(shown.contains("sasl.jaas.config = [hidden]")).as("clients log settings").isTrue();
      assertThat(shown.lines().filter(line -> line.contains(Credentials.SECRET))).isEmpty();
    }
  }

  private static String run(FlinkCluster cluster, Object[] job, Object... options)
      throws Exception {
    cluster
        .flink(Stream.of(new Object[] {"run", "-d"}, options, job).flatMap(Stream::of).toArray())
        .succeeded();
    return cluster.awaitRunningJob();
  }
}
