package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Ending;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.schemas.Alert;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.co.CoBroadcastWithKeyedOperator;
import org.apache.flink.streaming.util.KeyedBroadcastOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** The live device stage in Flink's harness, with every record that it wrote across restarts. */
final class DeviceBench implements AutoCloseable {
  final List<Alert> records = new ArrayList<>();

  private KeyedOneInputStreamOperatorTestHarness<Integer, Hearing, Alert> harness;
  private long nowMs;

  DeviceBench() throws Exception {
    start(null);
  }

  /** What a replay makes of these frames. */
  static List<Alert> replay(List<Hearing> hearings, Ending... ends) throws Exception {
    try (var replay =
        new KeyedBroadcastOperatorTestHarness<String, Hearing, Ending, Alert>(
            new CoBroadcastWithKeyedOperator<>(
                new ReplayedDevices(), List.of(ReplayedDevices.ENDS)),
            Hearing::subject,
            Types.STRING,
            1,
            1,
            0)) {
      replay.setup(
          Messages.ALERT.createSerializer(replay.getExecutionConfig().getSerializerConfig()));
      replay.open();
      for (Hearing hearing : hearings) {
        replay.processElement(hearing, 0);
      }
      for (Ending end : ends) {
        replay.processBroadcastElement(end, 0);
      }
      replay.processWatermark(Long.MAX_VALUE);
      replay.processBroadcastWatermark(Long.MAX_VALUE);
      return replay.extractOutputValues();
    }
  }

  DeviceBench send(List<Hearing> hearings) throws Exception {
    for (Hearing hearing : hearings) {
      harness.processElement(hearing, 0);
    }
    collect();
    return this;
  }

  DeviceBench tick(long count) throws Exception {
    for (long i = 0; i < count; i++) {
      stall(Device.TICK_MS);
    }
    return this;
  }

  /** Lets time pass at once, as when the job is not running. */
  void stall(long millis) throws Exception {
    nowMs += millis;
    harness.setProcessingTime(nowMs);
    collect();
  }

  /** Checkpoints, and goes on in a new operator. Gives the checkpoint's size in bytes. */
  long restart() throws Exception {
    OperatorSubtaskState state = harness.snapshot(1, nowMs);
    harness.close();
    start(state);
    return state.getStateSize();
  }

  /** As a dashboard would have them once every update is out: the latest record of each id. */
  List<Alert> alerts() throws Exception {
    tick(90);
    Map<String, Alert> latest = new LinkedHashMap<>();
    records.forEach(alert -> latest.put(alert.getId(), alert));
    return List.copyOf(latest.values());
  }

  int stateAndTimers() {
    return harness.numKeyedStateEntries() + harness.numProcessingTimeTimers();
  }

  @Override
  public void close() throws Exception {
    harness.close();
  }

  private void start(OperatorSubtaskState state) throws Exception {
    // One shelf, so that it soon fills.
    harness =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new KeyedProcessOperator<>(new LiveDevices()), hearing -> 0, Types.INT);
    harness.setup(
        Messages.ALERT.createSerializer(harness.getExecutionConfig().getSerializerConfig()));
    harness.setProcessingTime(nowMs);
    if (state != null) {
      harness.initializeState(state);
    }
    harness.open();
  }

  private void collect() {
    records.addAll(harness.extractOutputValues());
    harness.getOutput().clear();
  }
}
