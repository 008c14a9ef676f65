package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.TrustedClasses;
import java.util.Iterator;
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
 * Gives each frame to its {@link Device} as it comes, and makes the devices tick.
 *
 * <p>Devices share a fixed number of shelves, each of fixed size, so endless addresses cannot fill
 * the memory. A shelf has one timer. Ticks are counted, not read off the clock, so that an outage
 * of the job neither clears an alert nor forgets half an hour's airtime.
 */
final class LiveDevices extends KeyedProcessFunction<Integer, Hearing, Alert> {
  static {
    TrustedClasses.install();
  }

  static final int SHELF_SIZE = 64;

  /** Savepoints depend on it. */
  private static final int SHELVES = 4096;

  private static final long serialVersionUID = 1L;

  private transient MapState<String, Saved.Device> devices;

  /** Null while the shelf is empty. */
  private transient ValueState<Long> ticks;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  LiveDevices() {}

  /** The key to partition by. */
  static int shelfOf(Hearing hearing) {
    return Math.floorMod(Ids.number(hearing.subject()), SHELVES);
  }

  @Override
  public void open(OpenContext context) {
    devices =
        getRuntimeContext()
            .getMapState(new MapStateDescriptor<>("devices", Types.STRING, Saved.DEVICE));
    ticks = getRuntimeContext().getState(new ValueStateDescriptor<>("ticks", Types.LONG));
  }

  @Override
  public void processElement(Hearing hearing, Context context, Collector<Alert> out)
      throws Exception {
    Long running = ticks.value();
    long tick = Objects.requireNonNullElse(running, 0L);
    Saved.Device saved = devices.get(hearing.subject());
    Device device = saved == null ? new Device() : new Device(saved);
    device.hear(hearing, tick, out::collect);
    if (device.isEmpty()) {
      return;
    }
    if (saved == null) {
      makeRoom(tick, out);
    }
    devices.put(hearing.subject(), device.save());
    if (running == null) {
      ticks.update(tick);
      schedule(context.timerService());
    }
  }

  @Override
  public void onTimer(long timestamp, OnTimerContext context, Collector<Alert> out)
      throws Exception {
    long tick = ticks.value() + 1;
    for (Iterator<Map.Entry<String, Saved.Device>> all = devices.iterator(); all.hasNext(); ) {
      Map.Entry<String, Saved.Device> entry = all.next();
      Device device = new Device(entry.getValue());
      boolean changed = device.tick(tick, out::collect);
      if (device.isEmpty()) {
        all.remove();
      } else if (changed) {
        entry.setValue(device.save());
      }
    }
    if (devices.isEmpty()) {
      devices.clear();
      ticks.clear();
    } else {
      ticks.update(tick);
      schedule(context.timerService());
    }
  }

  /** On a full shelf, forgets the device that is furthest from any alert. */
  private void makeRoom(long tick, Collector<Alert> out) throws Exception {
    int count = 0;
    String lightest = "";
    long least = Long.MAX_VALUE;
    for (Map.Entry<String, Saved.Device> entry : devices.entries()) {
      count++;
      long weight = new Device(entry.getValue()).weight();
      if (weight <= least) {
        least = weight;
        lightest = entry.getKey();
      }
    }
    if (count >= SHELF_SIZE) {
      new Device(devices.get(lightest)).clearAll(tick, out::collect);
      devices.remove(lightest);
    }
  }

  private static void schedule(TimerService timers) {
    timers.registerProcessingTimeTimer(timers.currentProcessingTime() + Device.TICK_MS);
  }
}
