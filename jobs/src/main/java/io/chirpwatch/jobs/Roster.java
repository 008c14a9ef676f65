package io.chirpwatch.jobs;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One operator's sensors, and who gives way when they are too many or too large. Those that have
 * sent little or have stopped always go first, so a flood of names costs the others nothing.
 */
final class Roster implements AutoCloseable {
  static final int MAX_NEWCOMERS = 1024;
  static final int MAX_ESTABLISHED = 4096;

  /** Ticks without a block that put a sensor behind those that are sending. */
  private static final int STALE_TICKS = 3;

  /** Greatest for the sensor that should let go of memory first. */
  private static final Comparator<Watched> EXPENDABLE =
      Comparator.comparing((Watched each) -> each.monitor.receivedBytes() < 2 * each.heldBytes)
          .thenComparing(each -> each.quietTicks >= STALE_TICKS)
          .thenComparingLong(each -> each.heldBytes);

  /** Greatest for the established sensor that should be forgotten first. */
  private static final Comparator<Watched> FORGETTABLE =
      Comparator.comparing((Watched each) -> !each.monitor.isStreaming())
          .thenComparing(each -> each.monitor.silence() != null)
          .thenComparingLong(each -> -each.monitor.receivedBytes());

  private final Map<String, Watched> sensors = new HashMap<>();

  /** Least recently touched first. */
  private final Set<Watched> newcomers = new LinkedHashSet<>();

  private final MemoryBound.Share samples;
  private final MemoryBound.Share receivers;

  Roster(MemoryBound samples, MemoryBound receivers) {
    this.samples = samples.new Share();
    this.receivers = receivers.new Share();
  }

  @Nullable Watched get(String key) {
    return sensors.get(key);
  }

  Collection<Watched> all() {
    return sensors.values();
  }

  long heldBytes() {
    return samples.bytes();
  }

  long silentNewcomers() {
    return newcomers.stream().filter(each -> each.monitor.silence() != null).count();
  }

  Watched add(String key, SensorMonitor monitor) {
    Watched sensor = new Watched(key, monitor);
    sensors.put(key, sensor);
    heard(sensor);
    return sensor;
  }

  void remove(Watched sensor) {
    sensors.remove(sensor.key);
    newcomers.remove(sensor);
    samples.add(-sensor.heldBytes);
    receivers.add(-sensor.workingBytes);
  }

  /** Takes note that a monitor was given a block. */
  void heard(Watched sensor) {
    newcomers.remove(sensor);
    if (sensor.monitor.isNewcomer()) {
      newcomers.add(sensor);
    }
    touch(sensor);
  }

  /** Takes note that a monitor has changed. */
  void touch(Watched sensor) {
    long held = sensor.monitor.heldBytes();
    long working = sensor.monitor.workingBytes();
    samples.add(held - sensor.heldBytes);
    receivers.add(working - sensor.workingBytes);
    sensor.heldBytes = held;
    sensor.workingBytes = working;
    sensor.changed = true;
  }

  /** The sensor to forget, if there are too many. */
  @Nullable Watched surplus() {
    if (newcomers.size() > MAX_NEWCOMERS) {
      return newcomers.iterator().next();
    }
    return sensors.size() - newcomers.size() > MAX_ESTABLISHED
        ? greatest(FORGETTABLE, each -> !each.monitor.isNewcomer())
        : null;
  }

  /** Brings the memory back within its bounds. The sensor that was just heard stays awake. */
  void keepWithinBounds(Watched heard, Results out) {
    while (samples.isTooLarge()) {
      Watched sensor = greatest(EXPENDABLE, each -> each.heldBytes > 0);
      sensor.monitor.shed(
          "the sensors together hold over %d MiB of samples, a quarter of the heap, so this one's"
                  .formatted(samples.limitBytes() >> 20)
              + " frames in flight are broken off",
          out);
      touch(sensor);
    }
    while (receivers.isTooLarge() && receivers.bytes() > heard.workingBytes) {
      Watched sensor = greatest(EXPENDABLE, each -> each.workingBytes > 0 && !each.equals(heard));
      sensor.monitor.sleep();
      touch(sensor);
    }
  }

  @Override
  public void close() {
    samples.close();
    receivers.close();
  }

  private Watched greatest(Comparator<Watched> order, Predicate<Watched> among) {
    return Collections.max(all().stream().filter(among).toList(), order);
  }
}
