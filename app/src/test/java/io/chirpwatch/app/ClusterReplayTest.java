package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.app.export.Tshark;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.replay.Forms;
import io.chirpwatch.jobs.ReplayJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ReplayJob} from the shipped job jar, on a cluster of separate JVMs. */
@Tag("slow")
class ClusterReplayTest {
  private static final Instant NOON = Instant.parse("2026-01-31T12:00:00Z");

  @TempDir Path scratch;

  @AfterEach
  void closeLog() {
    Logs.off();
  }

  @Test
  void anApplicationThatLosesATaskManagerWritesWhatALocalReplayWrites() throws Exception {
    Path in = scratch.resolve("in");
    Path out = scratch.resolve("out");
    List<String> sensors = new Forms(in).writeAll();
    new Recorded("long", NOON, 40).frame(1, 7, "0101").frame(39, 9, "0202").save(in);
    try (FlinkCluster cluster =
        new FlinkCluster(
            scratch, Map.of("taskmanager.numberOfTaskSlots", 1, "parallelism.default", 2))) {
      Child application =
          cluster.startApplication(
              ReplayJob.class.getName(), "--input", in.toUri(), "--out", out.toUri());
      Child doomed = cluster.addTaskManager();
      cluster.addTaskManager();
      cluster.await(
          "samples to be read", () -> doomed.out().matches("(?s).*read -> .* to RUNNING.*"));
      doomed.close();
      cluster.addTaskManager();

      assertThat(application.exitStatus()).as(application.out()).isZero();
      assertThat(application.out().contains("RUNNING to RESTARTING")).as("a restart").isTrue();
    }

    // With the cluster's JVM flags, as the vector module may change a spectrum's last digit.
    Path local = scratch.resolve("local");
    Child.light(scratch, "replay", in, "--out", local).ended().succeeded();
    assertThat(Results.read(local, "frames")).hasSize(sensors.size() + 2);
    assertThat(out.toFile().list()).containsExactlyInAnyOrderElementsOf(ReplayJob.FILES);
    for (String name : ReplayJob.FILES) {
      assertThat(out.resolve(name)).hasSameBinaryContentAs(local.resolve(name));
    }
  }

  @Test
  void aDetachedReplayOfTheTopicAndTailsExportsHaveTheLiveJobsFrames() throws Exception {
    Path out = scratch.resolve("out");
    try (Child serve = Child.serve(scratch, scratch.resolve("data"), "--kafka-port", 0);
        FlinkCluster cluster = new FlinkCluster(scratch, Map.of("parallelism.default", 2))) {
      Recorded roof =
          new Recorded("roof", NOON, 24)
              .frame(1, 7, "0101")
              .frame(21.5, 7, "40101e000000020101aa11223344")
              .frame(21.9, 10, "0303");
      Recorded.publish(new BrokerAddress(serve.kafka()), "roof", roof.blocks(true));
      List<JsonNode> live = Results.await(serve, "frames", "roof", 3);

      cluster.startSession();
      cluster.addTaskManager();
      Object[] replay = {
        "run",
        "-d",
        "-c",
        ReplayJob.class.getName(),
        FlinkCluster.JOB_JAR,
        "--kafka",
        serve.kafka(),
        "--out",
        out.toUri(),
        "--from",
        NOON.plusSeconds(21),
        "--to",
        NOON.plusSeconds(22)
      };
      cluster.flink(replay).succeeded();
      cluster.await(
          "the replay's end",
          () -> cluster.get("/jobs/overview").at("/jobs/0/state").asText().equals("FINISHED"));

      assertThat(Results.read(out, "frames")).isEqualTo(live.subList(1, 3));
      assertThat(Results.tail(serve, "frames", "roof")).isEqualTo(live);
      assertThat(tail(serve, "csv"))
          .content()
          .hasLineCount(4)
          .contains(live.get(2).get("id").asText());
      assertThat(Tshark.fields(tail(serve, "pcap"), "loratap.channel.sf", "lorawan.fhdr.fcnt"))
          .hasSize(3)
          .contains("7 258");
    }
  }

  private Path tail(Child serve, String format) throws Exception {
    Path file = scratch.resolve("frames." + format);
    Object[] args = {
      "tail",
      "frames",
      "--kafka",
      serve.kafka(),
      "--from-start",
      "--idle-exit=0",
      "--format",
      format
    };
    Process tail =
        Child.java(Child.CLASS_PATH, Child.LIGHT, Main.class, args)
            .redirectOutput(Files.createFile(file).toFile())
            .start();
    assertThat(tail.waitFor()).isZero();
    return file;
  }
}
