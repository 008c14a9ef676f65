package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Saved.Tally;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.TrustedClasses;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/**
 * Raises {@code bad-input} at a bounded rate, and counts every rejection in some alert.
 *
 * <p>A sensor's first rejection is raised at once; the rest are summed and raised each minute. All
 * rejections share one key, so that garbage under endless names is bounded too.
 */
final class BadInputAlerts extends KeyedProcessFunction<Integer, Rejection, Alert> {
  static {
    TrustedClasses.install();
  }

  static final long PERIOD_MS = 60_000;
  static final int MAX_SENSORS = 100;

  /** Stands for every sensor past the first {@link #MAX_SENSORS}, though never for the rules. */
  static final String OTHERS = "(others)";

  private static final long serialVersionUID = 1L;

  private transient MapState<String, Tally> tallies;
  private transient ValueState<Integer> sensorCount;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  BadInputAlerts() {}

  @Override
  public void open(OpenContext context) {
    tallies =
        getRuntimeContext()
            .getMapState(new MapStateDescriptor<>("tallies", Types.STRING, Saved.TALLY));
    sensorCount = getRuntimeContext().getState(new ValueStateDescriptor<>("sensors", Types.INT));
  }

  @Override
  public void processElement(Rejection rejection, Context context, Collector<Alert> out)
      throws Exception {
    int sensors = Objects.requireNonNullElse(sensorCount.value(), 0);
    Rejection latest =
        sensors < MAX_SENSORS
                || tallies.contains(rejection.sensor())
                || rejection.sensor().equals(RuleUpdates.SENSOR)
            ? rejection
            : new Rejection(OTHERS, rejection.time(), rejection.place(), rejection.reason());
    Tally tally = tallies.get(latest.sensor());
    tallies.put(latest.sensor(), new Tally(tally == null ? 0 : tally.count() + 1, latest));
    if (tally == null) {
      out.collect(Alerts.badInput(latest, 1));
      sensorCount.update(sensors + 1);
      if (sensors == 0) {
        schedule(context.timerService());
      }
    }
  }

  @Override
  public void onTimer(long timestamp, OnTimerContext context, Collector<Alert> out)
      throws Exception {
    List<Rejection> stillFailing = new ArrayList<>();
    for (Map.Entry<String, Tally> entry : tallies.entries()) {
      Tally tally = entry.getValue();
      if (tally.count() > 0) {
        out.collect(Alerts.badInput(tally.latest(), tally.count()));
        stillFailing.add(tally.latest());
      }
    }
    tallies.clear();
    sensorCount.clear();
    if (!stillFailing.isEmpty()) {
      for (Rejection latest : stillFailing) {
        tallies.put(latest.sensor(), new Tally(0, latest));
      }
      sensorCount.update(stillFailing.size());
      schedule(context.timerService());
    }
  }

  private static void schedule(TimerService timers) {
    timers.registerProcessingTimeTimer(timers.currentProcessingTime() + PERIOD_MS);
  }
}
