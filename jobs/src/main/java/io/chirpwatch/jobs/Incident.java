package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.jobs.Saved.Copies;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;

/** One alert through its life: a run of offences against one rule, with no hour between them. */
final class Incident {
  static final int MAX_PAYLOADS = 8192;

  private static final int MAX_SENSORS = 32;

  /** Ticks from each record to the next update. The last holds from then on. */
  private static final List<Integer> UPDATE_TICKS = List.of(1, 6, 30, 90);

  private final String scope;
  private final List<Long> streams;

  /** For each payload, how often each stream heard it offend. The greatest is the true number. */
  private final Map<Long, List<Copies>> copies;

  /** Never changed once another may hold it. */
  private Alert alert;

  private long count;
  private long lastUs;
  private long countedBeforeUs;
  private long offenceTick;
  private long recordTick;
  private int records;
  private boolean changed;
  private boolean cleared;

  /** Opens with this alert, whose offence must then be given to {@link #count}. */
  Incident(Alert first, String scope) {
    this(
        new Saved.Incident(
            first,
            scope,
            new ArrayList<>(),
            new HashMap<>(),
            0,
            Micros.of(first.getTime()),
            Long.MIN_VALUE,
            0,
            0,
            0,
            true,
            false));
  }

  /** Takes over the saved collections, and changes them in place. */
  Incident(Saved.Incident saved) {
    alert = saved.alert();
    scope = saved.scope();
    streams = saved.streams();
    copies = saved.copies();
    count = saved.count();
    lastUs = saved.lastUs();
    countedBeforeUs = saved.countedBeforeUs();
    offenceTick = saved.offenceTick();
    recordTick = saved.recordTick();
    records = saved.records();
    changed = saved.changed();
    cleared = saved.cleared();
  }

  Saved.Incident save() {
    return new Saved.Incident(
        alert,
        scope,
        streams,
        copies,
        count,
        lastUs,
        countedBeforeUs,
        offenceTick,
        recordTick,
        records,
        changed,
        cleared);
  }

  /** Whether an offence belongs here. One from a sensor with a wild clock does not. */
  boolean covers(String rule, String offenceScope, long startUs) {
    return alert.getRule().equals(rule)
        && scope.equals(offenceScope)
        && startUs >= Micros.of(alert.getTime()) - Micros.HOUR
        && startUs <= clearsAtUs();
  }

  /** Notes the sensor that brought an offence. */
  void heardBy(Hearing hearing, long tick) {
    offenceTick = tick;
    if (!streams.contains(hearing.stream())) {
      streams.add(hearing.stream());
      if (streams.size() > MAX_SENSORS) {
        streams.remove(0);
      }
    }
    TreeSet<String> sensors = new TreeSet<>(alert.getSensors());
    if (sensors.size() < MAX_SENSORS && sensors.add(hearing.sensor())) {
      alert = Alert.newBuilder(alert).setSensors(new ArrayList<>(sensors)).build();
      changed = true;
    }
  }

  /** Counts a transmission, unless this stream or another has already brought it. */
  void count(long stream, long content, long startUs) {
    boolean isNew = startUs >= countedBeforeUs && addCopy(stream, content, startUs);
    if (isNew) {
      count++;
      changed = true;
    }
    if (startUs > lastUs + (isNew ? 0 : Airtime.CLOCKS_AGREE_US)) {
      lastUs = startUs;
      changed = true;
      if (cleared) {
        // The sensor was only behind.
        cleared = false;
        records = 0;
      }
    }
  }

  /** Takes a later finding's figure and words, if it is worse. */
  void worsen(Alert later) {
    if (later.getMeasured() / later.getLimit() > alert.getMeasured() / alert.getLimit()) {
      alert =
          Alert.newBuilder(alert)
              .setMeasured(later.getMeasured())
              .setLimit(later.getLimit())
              .setSeverity(later.getSeverity())
              .setAssumptions(later.getAssumptions())
              .setMessage(later.getMessage())
              .build();
      changed = true;
    }
  }

  /** Whether a frame shows, on a clock that timed the offences, that they have stopped. */
  boolean isOverAt(Hearing hearing) {
    return hearing.startUs() > clearsAtUs() && streams.contains(hearing.stream());
  }

  /** Whether one of its sensors listened until it was over. */
  boolean isOverAt(Map<String, Long> listenedUntilUs) {
    return alert.getSensors().stream()
        .anyMatch(sensor -> listenedUntilUs.getOrDefault(sensor, Long.MIN_VALUE) > clearsAtUs());
  }

  boolean isOpen() {
    return !cleared;
  }

  long lastUs() {
    return lastUs;
  }

  long offenceTick() {
    return offenceTick;
  }

  void clear(long tick, Consumer<Alert> out) {
    if (!cleared) {
      cleared = true;
      changed = true;
      publish(tick, out);
    }
  }

  /** Writes an opening at once, and updates ever more rarely. Says whether it wrote. */
  boolean publishIfDue(long tick, Consumer<Alert> out) {
    int wait = records == 0 ? 0 : UPDATE_TICKS.get(Math.min(records, UPDATE_TICKS.size()) - 1);
    return tick - recordTick >= wait && publish(tick, out);
  }

  /** Writes the alert, if it has changed since its last record. Says whether it wrote. */
  boolean publish(long tick, Consumer<Alert> out) {
    if (!changed) {
      return false;
    }
    out.accept(
        Alert.newBuilder(alert)
            .setState(cleared ? AlertState.CLEARED : AlertState.OPEN)
            .setCount(count)
            .setLastTime(Micros.toInstant(lastUs))
            .setClearedTime(cleared ? Micros.toInstant(clearsAtUs()) : null)
            .build());
    changed = false;
    recordTick = tick;
    records++;
    return true;
  }

  private long clearsAtUs() {
    return lastUs + Micros.HOUR;
  }

  /** Says whether no stream had heard these bytes so often. */
  private boolean addCopy(long stream, long content, long startUs) {
    List<Copies> all = copies.computeIfAbsent(content, key -> new ArrayList<>(1));
    Copies own = all.stream().filter(each -> each.stream() == stream).findAny().orElse(null);
    if (own != null && startUs <= own.lastUs()) {
      return false;
    }
    long most = all.stream().mapToLong(Copies::count).max().orElse(0);
    long times = own == null ? 1 : own.count() + 1;
    all.remove(own);
    all.add(new Copies(stream, times, startUs));
    if (all.size() > MAX_SENSORS) {
      all.remove(0);
    }
    if (copies.size() > MAX_PAYLOADS) {
      forgetOlderHalf();
    }
    return times > most;
  }

  /** What is forgotten could be counted twice, so nothing that old is counted from here on. */
  private void forgetOlderHalf() {
    long[] times = copies.values().stream().mapToLong(Incident::latestUs).sorted().toArray();
    long middleUs = times[times.length / 2];
    copies.values().removeIf(all -> latestUs(all) <= middleUs);
    countedBeforeUs = Math.max(countedBeforeUs, middleUs + 1);
  }

  private static long latestUs(List<Copies> all) {
    return all.stream().mapToLong(Copies::lastUs).max().orElseThrow();
  }
}
