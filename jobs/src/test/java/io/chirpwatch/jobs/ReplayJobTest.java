package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real job, on a mini-cluster. */
class ReplayJobTest implements ReplayJob.Observer {
  private final List<Frame> frames = new ArrayList<>();
  private final List<Alert> alerts = new ArrayList<>();

  @TempDir Path folder;

  @Test
  void splitsParallelismAndTheLiveOperatorAllGiveTheSameRecords() throws Exception {
    Scene scene =
        new Scene(60)
            .frame(0, 7, "0101")
            .frame(28, 7, "0202", 3)
            .frame(29.5, 12, "0303")
            .frame(30.6, 8, "0404")
            .frame(31, 7, "0505", 3)
            .frame(59.95, 7, "0606");
    List<Capture> captures = List.of(scene.capture(folder, "roof"));
    assertThat(Split.plan(captures, Setup.defaults(), 2))
        .extracting(Split::from)
        .containsExactly(0L, 30L * Scene.RATE);

    List<String> whole = replay(captures, 1);

    assertThat(frames)
        .extracting(Frame::getPayload)
        .containsExactly("0101", "0202", "0303", "0404", "0505", "0606");
    assertThat(alerts).extracting(Alert::getRule).containsExactly("overload", "overload");
    assertThat(replay(captures, 2)).isEqualTo(whole);
    assertThat(whole.stream().sorted()).isEqualTo(Bench.linesOf(scene.blocks("roof", "a", 50_000)));
  }

  @Test
  void filesInterleaveInTimeOrderAndABrokenOneCostsTheOthersNothing() throws Exception {
    Capture shrunk = new Scene(2).frame(0.5, 7, "0202").frame(1.5, 7, "ffff").capture(folder, "b");
    Path file = Path.of(shrunk.data());
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 2 * Scene.RATE));

    replay(
        List.of(
            new Scene(1).frame(0.1, 9, "0101").frame(0.8, 7, "0303").capture(folder, "a"), shrunk),
        2);

    assertThat(frames).extracting(Frame::getPayload).containsExactly("0101", "0202", "0303");
    assertThat(alerts)
        .extracting(alert -> alert.getSensor() + " " + alert.getRule())
        .containsExactly("b bad-input");
  }

  @Test
  void eachSubtaskGetsItsShareAndReadsItWhereItListens() throws Exception {
    List<Capture> captures = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      captures.add(new Scene(0.01).capture(folder, "file" + i));
    }
    var sinks =
        new Pipeline.Sinks(new DiscardingSink<>(), new DiscardingSink<>(), new DiscardingSink<>());

    assertThat(Split.plan(captures, Setup.defaults(), 3))
        .extracting(
            split -> KeyGroupRangeAssignment.assignKeyToParallelOperator(split.key(), 720, 3))
        .containsExactly(0, 0, 1, 1, 2, 2);
    assertThat(
            ReplayJob.of(captures)
                .withParallelism(3)
                .topology(sinks)
                .getStreamGraph()
                .getJobGraph()
                .getVertices())
        .anyMatch(vertex -> vertex.getName().startsWith("read -> listen"));
  }

  @Override
  public void frame(Frame frame) {
    frames.add(frame);
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }

  private List<String> replay(List<Capture> captures, int parallelism) throws Exception {
    Path out = Files.createTempDirectory(folder, "out");
    ReplayJob.of(captures).withParallelism(parallelism).run(out, this);
    assertThat(out.toFile().list()).containsExactlyInAnyOrderElementsOf(ReplayJob.FILES);
    List<String> lines = new ArrayList<>();
    for (String name : ReplayJob.FILES) {
      lines.addAll(Files.readAllLines(out.resolve(name)));
    }
    return lines;
  }
}
