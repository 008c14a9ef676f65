package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Ending;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.DeadLetter;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.TrustedClasses;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Gives each sensor a {@link SensorMonitor}, and checkpoints it.
 *
 * <p>Monitors live on the heap and reach Flink's state only at a checkpoint, so most samples are
 * never serialized. That takes an operator: a process function cannot visit its keys.
 *
 * <p>Each live sensor has one timer, which ticks every second. Silence is counted in ticks, not
 * read off the clock, so that an outage or a stall of the job itself counts as one tick.
 */
class ListenOperator extends AbstractStreamOperator<Frame>
    implements OneInputStreamOperator<Delivery, Frame>, Triggerable<String, VoidNamespace> {
  static {
    TrustedClasses.install();
  }

  static final OutputTag<Spectrum> SPECTRA = new OutputTag<>("spectra", Messages.SPECTRUM);
  static final OutputTag<Alert> ALERTS = new OutputTag<>("alerts", Messages.ALERT);
  static final OutputTag<Rejection> REJECTIONS = new OutputTag<>("rejections", Messages.REJECTION);
  static final OutputTag<DeadLetter> DEAD_LETTERS =
      new OutputTag<>("dead-letters", Messages.DEAD_LETTER);
  static final OutputTag<Hearing> HEARINGS = new OutputTag<>("hearings", Messages.HEARING);
  static final OutputTag<Ending> ENDINGS = new OutputTag<>("endings", Messages.ENDING);

  static final long TICK_MS = 1000;
  static final int TICKS_AFTER_END_MARK = 3;
  static final int TICKS_UNTIL_PAUSE = 30;
  static final int TICKS_UNTIL_FORGOTTEN = 600;

  private static final long serialVersionUID = 1L;

  private Setup setup;

  private transient UndecodedCounts undecoded;
  private transient HeldSamples bound;
  private transient HeldSamples.Share held;
  private transient Map<String, Watched> sensors;
  private transient ValueState<Saved.Sensor> saved;
  private transient InternalTimerService<VoidNamespace> timers;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  ListenOperator(Setup setup) {
    this.setup = setup;
  }

  @Override
  public void open() throws Exception {
    super.open();
    sensors = new HashMap<>();
    undecoded = new UndecodedCounts(getRuntimeContext());
    holdWithin(HeldSamples.IN_THIS_JVM);
    saved = getPartitionedState(new ValueStateDescriptor<>("sensor", Saved.SENSOR));
    timers = getInternalTimerService("ticks", VoidNamespaceSerializer.INSTANCE, this);
  }

  @Override
  public void close() throws Exception {
    if (held != null) { // Flink also closes an operator that it failed to open.
      held.close();
    }
    super.close();
  }

  /** Counts its samples against this bound. Call it before any come. */
  void holdWithin(HeldSamples samples) {
    if (held != null) {
      held.close();
    }
    bound = samples;
    held = samples.new Share();
  }

  /** Gives every sensor other rules. */
  void follow(Setup next) {
    setup = next;
    Results results = new Results();
    for (Watched sensor : sensors.values()) {
      sensor.monitor.follow(next, results);
      touch(sensor);
    }
    emit(results);
  }

  @Override
  public void processElement(StreamRecord<Delivery> element) throws IOException {
    Delivery delivery = element.getValue();
    Results results = new Results();
    IqBlock block = delivery.block();
    Rejection rejection = delivery.rejection();
    if (rejection != null) {
      results.rejections().add(rejection);
      if (delivery.deadLetter() != null) {
        output.collect(DEAD_LETTERS, new StreamRecord<>(delivery.deadLetter()));
      }
    } else if (block != null) {
      Span span = delivery.span();
      Watched sensor = find(delivery.key());
      if (sensor == null) {
        sensor = watch(delivery.key(), block, span);
      }
      sensor.quietTicks = 0;
      sensor.monitor.accept(block, results);
      touch(sensor);
      if (span != null && sensor.monitor.hasReportedItsSpan()) {
        SplitReader.enough(delivery.key());
      }
      if (span != null && block.getEndOfStream()) {
        sensor.monitor.endStream(results); // Samples after a gap may still be waiting.
        forget(delivery.key());
        long endUs = Micros.of(Blocks.timeOf(block, Blocks.end(block)));
        output.collect(ENDINGS, new StreamRecord<>(new Ending(block.getSensor(), endUs)));
      }
      keepWithinBound(results);
    }
    emit(results);
  }

  @Override
  public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) throws IOException {
    Watched sensor = find(timer.getKey());
    if (sensor == null) {
      return;
    }
    Results results = new Results();
    sensor.quietTicks++;
    if (sensor.quietTicks == TICKS_UNTIL_PAUSE
        || (sensor.quietTicks == TICKS_AFTER_END_MARK && sensor.monitor.isEnding())) {
      sensor.monitor.pause(results);
      touch(sensor);
    }
    if (sensor.quietTicks == TICKS_UNTIL_FORGOTTEN) {
      sensor.monitor.endStream(results);
      forget(timer.getKey());
    } else {
      scheduleTick();
    }
    emit(results);
  }

  @Override
  public void onEventTime(InternalTimer<String, VoidNamespace> timer) {
    throw new IllegalStateException("no event-time timer is ever set");
  }

  /** Flink calls this before it copies the keyed state. */
  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    for (Map.Entry<String, Watched> entry : sensors.entrySet()) {
      Watched sensor = entry.getValue();
      if (sensor.changed) {
        setCurrentKey(entry.getKey());
        saved.update(sensor.monitor.save());
        sensor.changed = false;
      }
    }
  }

  /** The current key's sensor, rebuilt if a checkpoint has it and the heap does not. */
  private @Nullable Watched find(String key) throws IOException {
    Watched sensor = sensors.get(key);
    if (sensor == null) {
      Saved.Sensor restored = saved.value();
      if (restored != null) {
        sensor = new Watched(new SensorMonitor(setup, restored));
        sensors.put(key, sensor);
        touch(sensor);
      }
    }
    return sensor;
  }

  /** A file's split comes in order and always ends, so it needs neither patience nor a timer. */
  private Watched watch(String key, IqBlock first, @Nullable Span split) {
    Watched sensor = new Watched(new SensorMonitor(setup, split == null ? Span.ALL : split));
    sensors.put(key, sensor);
    if (split == null) {
      scheduleTick();
    } else {
      sensor.monitor.beginAt(first);
    }
    return sensor;
  }

  private void forget(String key) {
    Watched sensor = sensors.remove(key);
    held.add(sensor == null ? 0 : -sensor.heldBytes);
    saved.clear();
  }

  /** Takes note that a monitor has changed. */
  private void touch(Watched sensor) {
    long bytes = sensor.monitor.heldBytes();
    held.add(bytes - sensor.heldBytes);
    sensor.heldBytes = bytes;
    sensor.changed = true;
  }

  /** The sensors that hold most give way, so that one of them costs the modest ones nothing. */
  private void keepWithinBound(Results results) {
    while (held.isTooLarge()) {
      Watched largest =
          Collections.max(sensors.values(), Comparator.comparingLong(each -> each.heldBytes));
      largest.monitor.shed(
          "the sensors together hold over %d MiB of samples, a quarter of the heap, and this one"
                  .formatted(bound.limitBytes() >> 20)
              + " the most, so its frames in flight are broken off",
          results);
      touch(largest);
    }
  }

  private void scheduleTick() {
    timers.registerProcessingTimeTimer(
        VoidNamespace.INSTANCE, timers.currentProcessingTime() + TICK_MS);
  }

  /**
   * Records carry no Flink timestamp, so Kafka's retention goes by the wall clock, not a sensor's.
   */
  private void emit(Results results) {
    results.frames().forEach(frame -> output.collect(new StreamRecord<>(frame)));
    results.spectra().forEach(spectrum -> output.collect(SPECTRA, new StreamRecord<>(spectrum)));
    results.alerts().forEach(alert -> output.collect(ALERTS, new StreamRecord<>(alert)));
    results.undecoded().forEach(undecoded::add);
    results.hearings().forEach(each -> output.collect(HEARINGS, new StreamRecord<>(each)));
    results.rejections().forEach(each -> output.collect(REJECTIONS, new StreamRecord<>(each)));
  }

  private static final class Watched {
    final SensorMonitor monitor;
    int quietTicks;
    long heldBytes;

    /** Whether Flink's state is behind the monitor. */
    boolean changed;

    Watched(SensorMonitor monitor) {
      this.monitor = monitor;
    }
  }
}
