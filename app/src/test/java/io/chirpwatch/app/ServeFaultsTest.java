package io.chirpwatch.app;

import static org.apache.flink.runtime.state.KeyGroupRangeAssignment.assignKeyToParallelOperator;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.schemas.Topics;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults strike {@code serve} in the middle of a frame, and nothing is lost or repeated. */
@Tag("slow")
class ServeFaultsTest {
  @TempDir Path scratch;
  private Path data;
  private int port;
  private Child serve;
  private Trial trial;

  @BeforeEach
  void start() throws Exception {
    data = scratch.resolve("my data #1 100%");
    port = Child.freePort();
    serve = serve(2);
    trial = new Trial(scratch, serve.kafka());
  }

  @AfterEach
  void stop() {
    serve.close();
    trial.close();
  }

  private Child serve(int parallelism) throws Exception {
    return Trial.serve(scratch, data, "--kafka-port", port, "--parallelism", parallelism).running();
  }

  @Test
  void aTaskFails() throws Exception {
    trial.checkpointIn(3);
    limitFrameRecords(100);
    trial.playInto(4);
    serve.await("the failure", () -> serve.err().contains("restarts from its last checkpoint"));
    assertThat(trial.committedFrames()).isEqualTo(Street.framesBefore(3));
    limitFrameRecords(1 << 20);

    trial.finishesAsUndisturbed();
    assertThat(serve.err()).contains("larger than the max message size");
    assertThat(log()).contains("from RUNNING to FAILED", "RecordTooLargeException");
  }

  /** The task that writes a frame fails when the broker turns that down. */
  private void limitFrameRecords(int bytes) throws Exception {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, Topics.FRAMES);
    ConfigEntry limit = new ConfigEntry(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, "" + bytes);
    AlterConfigOp change = new AlterConfigOp(limit, AlterConfigOp.OpType.SET);
    trial.admin().incrementalAlterConfigs(Map.of(topic, List.of(change))).all().get();
    Await.until(
        "the limit",
        () ->
            trial
                .admin()
                .describeConfigs(List.of(topic))
                .all()
                .get()
                .get(topic)
                .get(limit.name())
                .value()
                .equals(limit.value()));
  }

  @Test
  void itIsKilledBeforeACheckpointAndJustAfterOne() throws Exception {
    trial.catchInTheAct(2);
    serve.close();
    serve = serve(2);

    // This time, between a checkpoint and the commit that follows it.
    trial.catchInTheAct(5);
    List<File> whole = wholeSnapshots();
    Await.until("a checkpoint", Duration.ZERO, () -> !whole.containsAll(wholeSnapshots()));
    serve.close();
    serve = serve(2);

    assertThat(serve.err()).contains("left off");
    assertThat(log())
        .contains("no clean shutdown file was found")
        .containsPattern("Starting job .* from savepoint .*/chk-");
    trial.finishesAsUndisturbed();
  }

  @Test
  void itStopsAtASavepointAndResumesAtAnotherParallelism() throws Exception {
    assertThat(Street.SENSORS)
        .map(name -> assignKeyToParallelOperator(name, 720, 2))
        .doesNotHaveDuplicates();
    trial.checkpointIn(Street.TURNS / 2);
    assertThat(serve.terminate()).as(serve.err()).isZero();
    assertThat(serve.err()).doesNotContain("warning", "left off");
    serve = serve(5);

    assertThat(log())
        .contains("(5/5)")
        .containsPattern("Starting job .* from savepoint .*/savepoint-");
    trial.finishesAsUndisturbed();
    Await.until("all snapshots but one to be deleted", () -> snapshots().size() == 1);
  }

  private List<File> snapshots() {
    return inside(data.resolve("flink-state").toFile())
        .flatMap(run -> Stream.concat(Stream.of(run), inside(run)))
        .filter(folder -> folder.getName().matches("(chk|savepoint)-.*"))
        .toList();
  }

  private List<File> wholeSnapshots() {
    return snapshots().stream().filter(folder -> new File(folder, "_metadata").exists()).toList();
  }

  private static Stream<File> inside(File folder) {
    return Stream.ofNullable(folder.listFiles()).flatMap(Stream::of);
  }

  private String log() throws Exception {
    return Files.readString(data.resolve("serve.log"));
  }
}
