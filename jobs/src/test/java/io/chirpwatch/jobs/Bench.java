package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.RuleUpdate;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.JsonLines;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.apache.flink.util.OutputTag;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The listen operator in Flink's harness, with all that it has given out across restarts. */
final class Bench implements AutoCloseable {
  final List<Frame> frames = new ArrayList<>();
  final List<Spectrum> spectra = new ArrayList<>();
  final List<Alert> alerts = new ArrayList<>();
  final List<Rejection> rejections = new ArrayList<>();

  /** What the broker says of the IQ topic; null while it is away. */
  Backlog.Offsets offsets = new Backlog.Offsets(Map.of(0, 9L), Map.of(0, 9L));

  private KeyedTwoInputStreamOperatorTestHarness<String, Delivery, RuleUpdate, Frame> harness;
  private LiveListenOperator operator;
  private long nowMs;

  Bench() {
    try {
      start(null);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  /** What an undisturbed operator makes of these blocks. */
  static List<String> linesOf(List<IqBlock> blocks) throws Exception {
    try (Bench bench = new Bench()) {
      return bench.send(blocks).lines();
    }
  }

  Bench send(List<IqBlock> blocks) throws Exception {
    for (IqBlock block : blocks) {
      harness.processElement1(Delivery.live(block), 0);
    }
    collect();
    return this;
  }

  /** Puts a rule file, or null, on the rules topic. */
  Bench publish(String json) throws Exception {
    harness.processElement2(new RuleUpdates(Setup.defaults()).read(ruleRecord(json)), 0);
    collect();
    return this;
  }

  static ConsumerRecord<byte[], byte[]> ruleRecord(String json) {
    byte[] value = json == null ? null : json.getBytes(StandardCharsets.UTF_8);
    return new ConsumerRecord<>(Topics.RULES, 0, 0, null, value);
  }

  Bench holdWithin(MemoryBound samples) {
    return holdWithin(samples, MemoryBound.RECEIVERS);
  }

  Bench holdWithin(MemoryBound samples, MemoryBound receivers) {
    operator.holdWithin(samples, receivers);
    return this;
  }

  /** The sensors that the operator has on the heap. */
  Collection<Watched> watched() {
    return operator.roster.all();
  }

  /** Whether the sensor has a receiver. */
  boolean isAwake(String sensor) {
    Watched watched = operator.roster.get(sensor);
    return watched != null && watched.workingBytes > 0;
  }

  List<Alert> alerts(String rule) {
    return alerts.stream().filter(alert -> alert.getRule().equals(rule)).toList();
  }

  List<String> linesOf(String sensor) {
    return lines().stream().filter(line -> line.contains('"' + sensor + '"')).toList();
  }

  /** Lets seconds pass one by one, each with its checkpoint's completion. */
  Bench idle(int seconds) throws Exception {
    for (int i = 0; i < seconds; i++) {
      stall(1);
      operator.notifyCheckpointComplete(0);
    }
    return this;
  }

  /** Lets seconds pass one by one, with no checkpoint. */
  Bench crawl(int seconds) throws Exception {
    for (int i = 0; i < seconds; i++) {
      stall(1);
    }
    return this;
  }

  /** Lets seconds pass at once, as when the job is not running. */
  void stall(int seconds) throws Exception {
    nowMs += seconds * 1000L;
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

  int stateEntries() {
    return harness.numKeyedStateEntries();
  }

  int timers() {
    return harness.numProcessingTimeTimers();
  }

  List<String> payloads() {
    return frames.stream().map(Frame::getPayload).toList();
  }

  /** Every record as JSON, sorted. */
  List<String> lines() {
    return Stream.of(frames, spectra, alerts)
        .flatMap(List::stream)
        .map(JsonLines::render)
        .sorted()
        .toList();
  }

  @Override
  public void close() throws Exception {
    harness.close();
  }

  private void start(OperatorSubtaskState state) throws Exception {
    operator =
        new LiveListenOperator(
            Setup.defaults(),
            () ->
                offsets == null
                    ? CompletableFuture.failedFuture(new TimeoutException())
                    : CompletableFuture.completedFuture(offsets));
    harness =
        new KeyedTwoInputStreamOperatorTestHarness<>(operator, Delivery::key, null, Types.STRING);
    harness.setup(
        Messages.FRAME.createSerializer(harness.getExecutionConfig().getSerializerConfig()));
    harness.setProcessingTime(nowMs);
    if (state != null) {
      harness.initializeState(state);
    }
    harness.open();
  }

  private void collect() {
    frames.addAll(harness.extractOutputValues());
    harness.getOutput().clear();
    drain(ListenOperator.SPECTRA, spectra);
    drain(ListenOperator.ALERTS, alerts);
    drain(ListenOperator.REJECTIONS, rejections);
  }

  private <T> void drain(OutputTag<T> tag, List<T> into) {
    var queue = harness.getSideOutput(tag);
    while (queue != null && !queue.isEmpty()) {
      into.add(queue.remove().getValue());
    }
  }
}
