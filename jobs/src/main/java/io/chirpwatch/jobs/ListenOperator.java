package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.TrustedClasses;
import java.io.IOException;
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
final class ListenOperator extends AbstractStreamOperator<Frame>
    implements OneInputStreamOperator<Delivery, Frame>, Triggerable<String, VoidNamespace> {
  static {
    TrustedClasses.install();
  }

  static final OutputTag<Spectrum> SPECTRA = new OutputTag<>("spectra", Messages.SPECTRUM);
  static final OutputTag<Alert> ALERTS = new OutputTag<>("alerts", Messages.ALERT);
  static final OutputTag<Rejection> REJECTIONS = new OutputTag<>("rejections", Messages.REJECTION);

  static final long TICK_MS = 1000;
  static final int TICKS_UNTIL_PAUSE = 30;
  static final int TICKS_UNTIL_FORGOTTEN = 600;

  private static final long serialVersionUID = 1L;

  private final @Nullable String region;

  private transient Map<String, Watched> sensors;
  private transient ValueState<Saved.Sensor> saved;
  private transient InternalTimerService<VoidNamespace> timers;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  ListenOperator(@Nullable String region) {
    this.region = region;
  }

  @Override
  public void open() throws Exception {
    super.open();
    sensors = new HashMap<>();
    saved = getPartitionedState(new ValueStateDescriptor<>("sensor", Saved.SENSOR));
    timers = getInternalTimerService("ticks", VoidNamespaceSerializer.INSTANCE, this);
  }

  @Override
  public void processElement(StreamRecord<Delivery> element) throws IOException {
    Delivery delivery = element.getValue();
    Results results = new Results();
    IqBlock block = delivery.block();
    Rejection rejection = delivery.rejection();
    if (rejection != null) {
      results.rejections().add(rejection);
    } else if (block != null) {
      Span span = delivery.span();
      Watched sensor = find(delivery.key());
      if (sensor == null) {
        sensor = watch(delivery.key(), block, span);
      }
      sensor.quietTicks = 0;
      sensor.changed = true;
      sensor.monitor.accept(block, results);
      if (span != null && block.getEndOfStream()) {
        forget(delivery.key());
      }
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
    if (sensor.quietTicks == TICKS_UNTIL_PAUSE) {
      sensor.monitor.pause(results);
      sensor.changed = true;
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
        sensor = new Watched(new SensorMonitor(region, restored));
        sensors.put(key, sensor);
      }
    }
    return sensor;
  }

  /** A file's split comes in order and always ends, so it needs neither patience nor a timer. */
  private Watched watch(String key, IqBlock first, @Nullable Span split) {
    Watched sensor = new Watched(new SensorMonitor(region, split == null ? Span.ALL : split));
    sensors.put(key, sensor);
    if (split == null) {
      scheduleTick();
    } else {
      sensor.monitor.beginAt(first);
    }
    return sensor;
  }

  private void forget(String key) {
    sensors.remove(key);
    saved.clear();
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
    results.rejections().forEach(each -> output.collect(REJECTIONS, new StreamRecord<>(each)));
  }

  private static final class Watched {
    final SensorMonitor monitor;
    int quietTicks;

    /** Whether Flink's state is behind the monitor. */
    boolean changed;

    Watched(SensorMonitor monitor) {
      this.monitor = monitor;
    }
  }
}
