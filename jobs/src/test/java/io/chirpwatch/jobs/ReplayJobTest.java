package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.Tally;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real job, on a mini-cluster. */
class ReplayJobTest implements ReplayJob.Observer {
  private final List<Frame> frames = new ArrayList<>();
  private final List<Alert> alerts = new ArrayList<>();
  private final List<Tally> tallies = new ArrayList<>();
  private final List<Map<String, Long>> undecoded = new ArrayList<>();

  @TempDir Path folder;

  @Test
  void splitsParallelismAndTheLiveOperatorAllGiveTheSameRecords() throws Exception {
    Scene scene =
        new Scene(60)
            .frame(0, 7, "0101")
            .frame(38, 7, "0202", 3)
            .frame(39.5, 12, "0303")
            .frame(40.6, 8, "0404")
            .frame(41, 7, "0505", 3)
            .frame(42, new Transmitter(8, 125e3).implicitHeader(true), "a1b2c3d4e5", 0.1)
            .frame(59.95, 7, "0606");
    List<Capture> captures = List.of(scene.capture(folder, "roof"));
    assertThat(SplitPlan.of(captures, Setup.defaults(), 2).splits())
        .extracting(Split::from)
        .containsExactly(Long.MIN_VALUE, 40L * Scene.RATE);

    List<String> whole = replay(captures, 1);

    assertThat(frames)
        .extracting(Frame::getPayload)
        .containsExactly("0101", "0202", "0303", "0404", "0505", null, "0606");
    assertThat(alerts).extracting(Alert::getRule).containsExactly("overload", "overload");
    assertThat(replay(captures, 2)).isEqualTo(whole);
    assertThat(undecoded).containsOnly(undecoded.get(0)).hasSize(2);
    assertThat(undecoded.get(0)).containsKey("bad-header");
    assertThat(whole.stream().sorted()).isEqualTo(Bench.linesOf(scene.blocks("roof", "a", 50_000)));
  }

  @Test
  void gapsAndRetunesAreReportedOnceWhereverTheCutsFall() throws Exception {
    Scene scene =
        new Scene(70)
            .frame(1, 7, "0101")
            .frame(30.2, 7, "0202")
            .frame(49.5, 7, "0303")
            .frame(68.5, 7, "0404")
            .frame(69.8, 7, "0505");
    // One gap starts at a cut, one lies across a cut, one comes with a retune, and one near the
    // end.
    String more =
        """
        , {"core:sample_start": 7500000, "core:global_index": 7500100}
        , {"core:sample_start": 12250000, "core:global_index": 12750000}
        , {"core:sample_start": 17000000, "core:global_index": 5000000000, "core:frequency": 868.3e6}
        , {"core:sample_start": 17400000, "core:global_index": 5000400007}
        """;
    List<Capture> captures = List.of(scene.capture(folder, "roof", more));
    assertThat(SplitPlan.of(captures, Setup.defaults(), 3).splits())
        .extracting(Split::from)
        .contains(30L * Scene.RATE, 50L * Scene.RATE);

    List<String> whole = replay(captures, 1);

    assertThat(frames)
        .extracting(
            Frame::getPayload,
            frame -> Math.round(frame.getStartSample() / 100.0),
            frame -> Math.round(frame.getFrequencyHz() / 1e5))
        .containsExactly(
            tuple("0101", 2500L, 8681L),
            tuple("0202", 75_501L, 8681L),
            tuple("0303", 128_750L, 8681L),
            tuple("0404", 50_001_250L, 8683L),
            tuple("0505", 50_004_500L, 8683L));
    assertThat(alerts)
        .extracting(Alert::getRule, Alert::getMeasured)
        .containsExactly(
            tuple("gap", 100.0),
            tuple("gap", 499_900.0),
            tuple("gap", 4_982_500_000.0),
            tuple("gap", 7.0));
    assertThat(replay(captures, 3)).isEqualTo(whole);
    assertThat(tallies).extracting(Tally::samples).containsOnly(70L * Scene.RATE);
  }

  @Test
  void aSplitReadsNoFurtherThanItsResultsNeed() throws Exception {
    Capture capture = new Scene(15).frame(9.9, 9, "0101").capture(folder, "roof");
    Split split = new Split("key", capture, 0, 1, Long.MIN_VALUE, Long.MIN_VALUE, 10L * Scene.RATE);
    Path data = folder.resolve("roof.sigmf-data");
    Files.write(data, Arrays.copyOf(Files.readAllBytes(data), 2 * 14 * Scene.RATE));
    SortedRuns<Frame> heard = new SortedRuns<>(Frame.class, folder);
    SortedRuns<Alert> raised = new SortedRuns<>(Alert.class, folder);

    topology(
            new SplitPlan(List.of(split), 1),
            new Pipeline.Sinks(heard, new DiscardingSink<>(), raised))
        .execute();

    heard.merge(OutputStream.nullOutputStream(), frames::add);
    raised.merge(OutputStream.nullOutputStream(), alerts::add);
    assertThat(frames).extracting(Frame::getPayload).containsExactly("0101");
    assertThat(alerts).as("alerts about the missing last second").isEmpty();
  }

  @Test
  void filesInterleaveInTimeOrderAndABrokenOneCostsTheOthersNothing() throws Exception {
    Capture shrunk = new Scene(2).frame(0.5, 7, "0202").frame(1.5, 7, "ffff").capture(folder, "b");
    Path file = folder.resolve("b.sigmf-data");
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

    assertThat(SplitPlan.of(captures, Setup.defaults(), 3).splits())
        .extracting(
            split -> KeyGroupRangeAssignment.assignKeyToParallelOperator(split.key(), 720, 3))
        .containsExactlyInAnyOrder(0, 0, 1, 1, 2, 2);
    assertThat(
            topology(SplitPlan.of(captures, Setup.defaults(), 3), sinks)
                .getStreamGraph()
                .getJobGraph()
                .getVertices())
        .anyMatch(vertex -> vertex.getName().startsWith("read -> listen"));
  }

  @Override
  public void read(Capture capture, Tally tally, String failure) {
    tallies.add(tally);
  }

  @Override
  public void frame(Frame frame) {
    frames.add(frame);
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }

  @Override
  public void undecoded(Map<String, Long> byReason) {
    undecoded.add(byReason);
  }

  private static StreamExecutionEnvironment topology(SplitPlan plan, Pipeline.Sinks sinks) {
    StreamExecutionEnvironment env = ReplayJob.localEnvironment(plan.subtasks());
    ReplayJob.connect(CaptureInput.read(env, plan), Setup.defaults(), sinks);
    return env;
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
