package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.RuleUpdate;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Gives each live sensor a {@link SensorMonitor}, and checkpoints it. The rules can change, through
 * a second, broadcast input. A replay does without that, because Flink cannot chain a two-input
 * operator to the one that reads the files.
 *
 * <p>Monitors live on the heap and reach Flink's state only at a checkpoint, so most samples are
 * never serialized. That takes an operator: a process function cannot visit its keys.
 *
 * <p>Each sensor has one timer, which ticks every second. Silence is counted in ticks, not read off
 * the clock, so that an outage or a stall of the job itself counts as one tick.
 */
final class LiveListenOperator extends ListenOperator
    implements TwoInputStreamOperator<Delivery, RuleUpdate, Frame>,
        Triggerable<String, VoidNamespace> {
  static final int TICKS_AFTER_END_MARK = 3;
  static final int TICKS_UNTIL_SILENT = 30;
  static final int TICKS_UNTIL_RETIRED = 600;
  static final Duration LONGEST_SILENCE = Duration.ofDays(30);

  /** Keeps a flood of names from becoming a flood of alerts. */
  static final int MAX_SILENT_NEWCOMERS = 100;

  private static final long TICK_MS = 1000;
  private static final int TICKS_UNTIL_ESTABLISHED = 3;
  private static final String PUBLISHED = "published";
  private static final long serialVersionUID = 1L;

  private final Setup own;
  private final Backlog.Source broker;

  /** The rule file that overrides the job's own, if there is one. */
  private transient BroadcastState<String, String> rules;

  private transient ValueState<Saved.Sensor> saved;
  private transient InternalTimerService<VoidNamespace> timers;
  private transient Backlog backlog;
  private transient ListenMetrics meters;
  private transient Rations rations;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  LiveListenOperator(Setup own, Backlog.Source broker) {
    super(own);
    this.own = own;
    this.broker = broker;
  }

  @Override
  public void open() throws Exception {
    super.open();
    saved = getPartitionedState(new ValueStateDescriptor<>("sensor", Saved.SENSOR));
    timers = getInternalTimerService("ticks", VoidNamespaceSerializer.INSTANCE, this);
    backlog = new Backlog(broker);
    rations = new Rations();
    meters = new ListenMetrics(getMetricGroup(), () -> roster, timers::currentProcessingTime);
    rules =
        getOperatorStateBackend()
            .getBroadcastState(new MapStateDescriptor<>("rules", Types.STRING, Types.STRING));
    if (rules.contains(PUBLISHED)) {
      try {
        follow(RuleUpdates.apply(own, rules.get(PUBLISHED)));
      } catch (IllegalArgumentException e) {
        // The job was restarted for another region. Throwing would make it restart for ever.
        LOG.error("The published rules no longer fit, so the job's own apply", e);
      }
    }
  }

  @Override
  public void close() throws Exception {
    broker.close();
    super.close();
  }

  @Override
  public void processElement1(StreamRecord<Delivery> element) throws Exception {
    if (element.hasTimestamp()) {
      meters.arrived(element.getTimestamp());
    }
    processElement(element);
  }

  @Override
  public void processElement2(StreamRecord<RuleUpdate> element) throws Exception {
    String json = element.getValue().json();
    Rejection refusal = element.getValue().refusal();
    if (refusal != null) {
      if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
        Results results = new Results();
        results.rejections().add(refusal);
        emit(results);
      }
    } else if (json == null) {
      rules.clear();
      follow(own);
    } else {
      rules.put(PUBLISHED, json);
      follow(RuleUpdates.apply(own, json));
    }
  }

  @Override
  void hear(Delivery delivery, IqBlock block, Results results) throws IOException {
    long nowMs = timers.currentProcessingTime();
    rations.advanceTo(nowMs);
    Watched sensor = find(delivery.key());
    if (sensor == null) {
      sensor = roster.add(delivery.key(), new SensorMonitor(setup, rations));
      scheduleTick(sensor);
    }
    SensorMonitor monitor = sensor.monitor;
    if (monitor.isNewcomer()
        && sensor.quietTicks > 0
        && ++sensor.busyTicks == TICKS_UNTIL_ESTABLISHED) {
      monitor.establish();
    }
    monitor.endSilence(nowMs, /* heard= */ true, results);
    monitor.accept(block, results);
    meters.heard(block);
    sensor.heardAtMs = nowMs;
    sensor.quietTicks =
        monitor.isEnding()
            ? 0
            : Math.min(0, TICKS_UNTIL_SILENT - (int) (2 * Blocks.seconds(block)));
    roster.heard(sensor);
    roster.keepWithinBounds(sensor, results);
    forgetSurplus(nowMs, results);
  }

  @Override
  void emit(Results results) {
    rationAlerts(results);
    meters.gave(results);
    super.emit(results);
  }

  @Override
  public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) throws IOException {
    Watched sensor = find(timer.getKey());
    // A restored timer may outlive its sensor, and meet a new one of that name.
    if (sensor == null || (sensor.tickAtMs != 0 && sensor.tickAtMs != timer.getTimestamp())) {
      return;
    }
    long nowMs = timers.currentProcessingTime();
    Results results = new Results();
    rations.advanceTo(nowMs);
    scheduleTick(sensor);
    if (mayCountTick(sensor, nowMs)) {
      tick(sensor, nowMs, results);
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
    for (Watched sensor : roster.all()) {
      if (sensor.changed) {
        setCurrentKey(sensor.key);
        saved.update(sensor.monitor.save());
        sensor.changed = false;
      }
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    super.notifyCheckpointComplete(checkpointId);
    backlog.checkpointCompleted();
  }

  /** Events beyond their sensor's ration become rejections, which {@link BadInputAlerts} sums. */
  private void rationAlerts(Results results) {
    for (Iterator<Alert> all = results.alerts().iterator(); all.hasNext(); ) {
      Alert alert = all.next();
      Watched sensor = roster.get(alert.getSensor());
      if (alert.getState() == AlertState.EVENT
          && sensor != null
          && !sensor.monitor.drawOnAlerts()) {
        all.remove();
        results.rejections().add(Rejection.inPlaceOf(alert));
      }
    }
  }

  /** The tick that makes a sensor silent waits until its blocks cannot be in the broker. */
  private boolean mayCountTick(Watched sensor, long nowMs) {
    int toGo = TICKS_UNTIL_SILENT - sensor.quietTicks;
    if (toGo < 1 || toGo > TICKS_UNTIL_SILENT / 2 || !sensor.monitor.isStreaming()) {
      return true;
    }
    long readUpToMs = backlog.readUpToMs(nowMs);
    if (toGo > 1) {
      sensor.overdueAtMs = nowMs;
    }
    return toGo > 1 || readUpToMs >= sensor.overdueAtMs;
  }

  private void tick(Watched sensor, long nowMs, Results results) {
    SensorMonitor monitor = sensor.monitor;
    int quiet = ++sensor.quietTicks;
    Saved.Silence silence = monitor.silence();
    if (quiet == TICKS_UNTIL_SILENT || (quiet == TICKS_AFTER_END_MARK && monitor.isEnding())) {
      monitor.pause(results);
      if (!monitor.isNewcomer() || roster.silentNewcomers() < MAX_SILENT_NEWCOMERS) {
        monitor.fallSilent(sensor.heardAtMs, nowMs, results);
      }
      roster.touch(sensor);
    } else if (silence == null
        ? quiet == TICKS_UNTIL_RETIRED
        : nowMs - silence.sinceMs() > LONGEST_SILENCE.toMillis() && quiet > TICKS_UNTIL_SILENT) {
      monitor.endStream(results);
      monitor.endSilence(nowMs, /* heard= */ false, results);
      forget(sensor);
    } else if (quiet == TICKS_UNTIL_RETIRED) {
      monitor.retire(results);
      roster.touch(sensor);
    }
  }

  /** Gives every sensor other rules. */
  private void follow(Setup next) {
    setup = next;
    Results results = new Results();
    for (Watched sensor : roster.all()) {
      sensor.monitor.follow(next, results);
      roster.touch(sensor);
    }
    emit(results);
  }

  /** The current key's sensor, rebuilt if a checkpoint has it and the heap does not. */
  private @Nullable Watched find(String key) throws IOException {
    Watched sensor = roster.get(key);
    if (sensor == null) {
      Saved.Sensor restored = saved.value();
      if (restored != null) {
        sensor = roster.add(key, new SensorMonitor(setup, rations, restored));
        sensor.heardAtMs = timers.currentProcessingTime();
      }
    }
    return sensor;
  }

  private void forgetSurplus(long nowMs, Results results) {
    for (Watched sensor = roster.surplus(); sensor != null; sensor = roster.surplus()) {
      sensor.monitor.abandon(
          "there are too many sensors, as when each block bears a new name, so this one is dropped",
          nowMs,
          results);
      forget(sensor);
    }
  }

  /** Leaves its key as the current one. */
  private void forget(Watched sensor) {
    roster.remove(sensor);
    setCurrentKey(sensor.key);
    saved.clear();
    timers.deleteProcessingTimeTimer(VoidNamespace.INSTANCE, sensor.tickAtMs);
  }

  private void scheduleTick(Watched sensor) {
    sensor.tickAtMs = timers.currentProcessingTime() + TICK_MS;
    timers.registerProcessingTimeTimer(VoidNamespace.INSTANCE, sensor.tickAtMs);
  }
}
