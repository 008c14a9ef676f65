package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.SplitReader.Reading;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.Tally;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Capture files, as the input of a replay. Its work is counted in samples. */
record CaptureInput(List<Capture> captures) implements ReplayInput {
  @Override
  public Rehearsal rehearse(Setup setup) {
    return Rehearsal.of(captures.get(0), setup);
  }

  @Override
  public Source addTo(StreamExecutionEnvironment env, Setup setup) {
    return new Source(
        read(env, SplitPlan.of(captures, setup, env.getParallelism())),
        captures.stream().mapToDouble(Capture::likelySampleCount).sum());
  }

  /** Only the splits' keys are shuffled. Samples are read in the subtask that owns their key. */
  static DataStream<Delivery> read(StreamExecutionEnvironment env, SplitPlan plan) {
    env.setParallelism(plan.subtasks());
    return env.fromData(plan.splits().stream().map(Split::key).toList(), Types.STRING)
        .name("splits")
        .uid("splits")
        .keyBy(key -> key, Types.STRING)
        .flatMap(new SplitReader(plan.splits()), Messages.DELIVERY)
        .name("read")
        .uid("read");
  }

  @Override
  public void report(JobExecutionResult result, ReplayJob.Observer observer) {
    List<Reading> readings = result.getAccumulatorResult(SplitReader.READINGS);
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
}
