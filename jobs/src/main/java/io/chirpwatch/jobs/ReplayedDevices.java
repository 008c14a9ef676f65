package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Allowance;
import io.chirpwatch.jobs.Messages.Ending;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.TrustedClasses;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.co.KeyedBroadcastProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Holds each transmitter's frames until the input ends, gives them to a {@link Device} in time
 * order, and writes each alert once, as it stands at the end. So neither parallelism nor the order
 * of the files changes anything.
 */
final class ReplayedDevices extends KeyedBroadcastProcessFunction<String, Hearing, Ending, Alert> {
  static {
    TrustedClasses.install();
  }

  /** When each sensor's recording ends. */
  static final MapStateDescriptor<String, Long> ENDS =
      new MapStateDescriptor<>("ends", Types.STRING, Types.LONG);

  private static final Comparator<Hearing> ORDER =
      Comparator.comparingLong(Hearing::startUs)
          .thenComparing(Hearing::sensor)
          .thenComparing(Hearing::frameId);

  private static final long serialVersionUID = 1L;

  private transient ListState<Hearing> hearings;
  private transient ValueState<Hearing> lastOffender;

  /** There are few allowances, and their sentences would otherwise be held once for each frame. */
  private transient Map<Allowance, Allowance> allowances;

  private transient @Nullable Map<String, Long> ends;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  ReplayedDevices() {}

  @Override
  public void open(OpenContext context) {
    hearings =
        getRuntimeContext().getListState(new ListStateDescriptor<>("hearings", Messages.HEARING));
    lastOffender =
        getRuntimeContext().getState(new ValueStateDescriptor<>("offender", Messages.HEARING));
    allowances = new HashMap<>();
  }

  @Override
  public void processElement(Hearing hearing, ReadOnlyContext context, Collector<Alert> out)
      throws Exception {
    if (!hearing.offences().isEmpty()) {
      dropSpareCurves(hearing, lastOffender.value());
      lastOffender.update(hearing);
    }
    Allowance allowance = hearing.allowance();
    hearings.add(
        allowance == null
            ? hearing
            : hearing.with(allowances.computeIfAbsent(allowance, first -> first)));
    // The one watermark of a bounded job is its end.
    context.timerService().registerEventTimeTimer(Long.MAX_VALUE);
  }

  @Override
  public void processBroadcastElement(Ending ending, Context context, Collector<Alert> out)
      throws Exception {
    BroadcastState<String, Long> state = context.getBroadcastState(ENDS);
    if (!state.contains(ending.sensor()) || state.get(ending.sensor()) < ending.timeUs()) {
      state.put(ending.sensor(), ending.timeUs());
    }
  }

  @Override
  public void onTimer(long timestamp, OnTimerContext context, Collector<Alert> out)
      throws Exception {
    Map<String, Long> listenedUntilUs = ends;
    if (listenedUntilUs == null) {
      listenedUntilUs = new HashMap<>();
      for (Map.Entry<String, Long> end : context.getBroadcastState(ENDS).immutableEntries()) {
        listenedUntilUs.put(end.getKey(), end.getValue());
      }
      ends = listenedUntilUs;
    }
    List<Hearing> sorted = new ArrayList<>();
    hearings.get().forEach(sorted::add);
    sorted.sort(ORDER);
    hearings.clear();
    lastOffender.clear();

    Map<String, Alert> latest = new LinkedHashMap<>();
    Consumer<Alert> keep = alert -> latest.put(alert.getId(), alert);
    Device device = new Device();
    sorted.forEach(hearing -> device.hear(hearing, 0, keep));
    device.settle(listenedUntilUs, keep);
    latest.values().forEach(out::collect);
  }

  /** An offence that closely follows one of its kind opens no alert, so its plot is never seen. */
  private static void dropSpareCurves(Hearing hearing, @Nullable Hearing before) {
    if (before != null
        && hearing.startUs() > before.startUs()
        && hearing.startUs() - before.startUs() < Micros.HOUR / 2) {
      for (Alert offence : hearing.offences()) {
        if (before.offences().stream().anyMatch(each -> each.getRule().equals(offence.getRule()))) {
          offence.setCurves(null);
        }
      }
    }
  }
}
