package io.chirpwatch.app.dashboard;

import io.chirpwatch.jobs.Setup;
import io.chirpwatch.radio.compliance.ListeningPlan;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.Topics;
import io.chirpwatch.schemas.UnreadableRecordException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The recent records of the topics, in bounded memory. One thread adds, and any may ask. What is
 * handed out never changes, so nobody holds the lock while a browser reads.
 */
final class Store {
  static final int MAX_SENSORS = 2000;
  static final int MAX_SPECTRA_A_SENSOR = 300;

  private static final int MAX_NAME_LENGTH = 1024;
  private static final long MAX_BYTES = 192L << 20;

  private final Setup own;
  private final InstantSource clock;
  private final long startMs;
  private final long alertBytes;

  /** The one heard last comes last. */
  private final Map<String, SensorLog> sensors = new LinkedHashMap<>();

  private final Shelf<HeldSpectrum> spectra;
  private final Shelf<HeldFrame> frames;
  private final Map<String, HeldFrame> framesById = new HashMap<>();
  private final AlertBook alerts;
  private final Devices devices;
  private Setup setup;
  private long order;
  private long unreadable;

  /** A store that suits the heap, most of which is the job's. */
  Store(Setup own) {
    this(own, Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 5), InstantSource.system());
  }

  Store(Setup own, long bytes, InstantSource clock) {
    this.own = own;
    this.clock = clock;
    setup = own;
    startMs = clock.millis();
    order = startMs * 1000;
    spectra = new Shelf<>(bytes * 30 / 100, Duration.ofMinutes(10), spectrum -> {});
    frames =
        new Shelf<>(bytes * 30 / 100, Duration.ofDays(1), held -> framesById.remove(held.id()));
    devices = new Devices(bytes * 12 / 100, own.rules());
    alertBytes = bytes * 28 / 100;
    alerts = new AlertBook(alertBytes);
  }

  /** Takes a record from one of the topics, or counts it as unreadable. */
  void add(String topic, byte @Nullable [] value, long arrivedMs) {
    byte[] bytes = Objects.requireNonNullElse(value, new byte[0]);
    try {
      switch (topic) {
        case Topics.SPECTRA -> add(Codec.SPECTRA.decode(bytes), arrivedMs);
        case Topics.FRAMES -> add(Codec.FRAMES.decode(bytes), bytes, arrivedMs);
        case Topics.ALERTS -> add(Codec.ALERTS.decode(bytes), bytes, arrivedMs);
        default -> apply(value == null ? own : own.withRules(Rules.parse(value, topic)));
      }
    } catch (UnreadableRecordException | RuntimeException e) {
      skip(topic, e);
    }
  }

  private synchronized void skip(String topic, Exception reason) {
    // Ever more rarely, so that a flood of them cannot fill the log.
    if (Long.bitCount(++unreadable) == 1) {
      LoggerFactory.getLogger(Store.class)
          .warn("Skipped a record of {}, making {}: {}", topic, unreadable, reason.toString());
    }
  }

  private synchronized void apply(Setup published) {
    setup = published;
    devices.apply(published.rules());
  }

  private synchronized void add(Spectrum spectrum, long arrivedMs) {
    SensorLog sensor = heard(spectrum.getSensor(), arrivedMs);
    Arrival arrival = new Arrival(++order, arrivedMs);
    HeldSpectrum held = new HeldSpectrum(spectrum, arrival.order());
    sensor.add(spectrum, held, arrivedMs);
    spectra.trim(sensor.name(), MAX_SPECTRA_A_SENSOR - 1);
    spectra.put(sensor.name(), arrival, held.bytes(), held);
  }

  private synchronized void add(Frame frame, byte[] encoded, long arrivedMs) {
    SensorLog sensor = heard(frame.getSensor(), arrivedMs);
    Arrival arrival = new Arrival(++order, arrivedMs);
    HeldFrame held = HeldFrame.of(frame, encoded, sensor.name(), arrival);
    devices.add(frame, sensor, arrival);
    sensor.count(arrivedMs, /* news= */ arrivedMs >= startMs);
    HeldFrame earlier = framesById.put(held.id(), held);
    if (earlier != null) {
      frames.remove(earlier.arrival().order());
    }
    frames.put(sensor.name(), arrival, held.bytes(), held);
    alerts.offer(held);
  }

  private synchronized void add(Alert alert, byte[] encoded, long arrivedMs) {
    alerts.add(alert, encoded, framesById.get(alert.getFrameId()), new Arrival(++order, arrivedMs));
  }

  private SensorLog heard(String name, long arrivedMs) {
    if (name.length() > MAX_NAME_LENGTH) {
      throw new IllegalArgumentException("no sensor has so long a name");
    }
    SensorLog sensor = sensors.remove(name);
    if (sensor == null) {
      sensor = new SensorLog(name, arrivedMs);
    }
    if (sensors.size() == MAX_SENSORS) {
      String quietest = sensors.keySet().iterator().next();
      sensors.remove(quietest);
      spectra.trim(quietest, 0);
      frames.trim(quietest, 0);
    }
    sensors.put(sensor.name(), sensor);
    return sensor;
  }

  /** A book for {@link #adopt}, with as much room as this store's. */
  AlertBook newAlertBook() {
    return new AlertBook(alertBytes);
  }

  /** Takes in the open alerts that are older than all else here. */
  synchronized void adopt(AlertBook older) {
    alerts.adopt(older);
    for (HeldAlert held : older.open()) {
      HeldFrame frame = framesById.get(held.summary().getFrameId());
      if (frame != null) {
        alerts.offer(frame);
      }
    }
  }

  Instant now() {
    return clock.instant();
  }

  synchronized Answers.Holdings holdings() {
    Arrival oldest = frames.oldest();
    return new Answers.Holdings(
        oldest == null ? null : oldest.time(),
        fleet().size(),
        frames.size(),
        devices.size(),
        alerts.openCount(),
        alerts.droppedOpen(),
        unreadable);
  }

  /** The sensors heard, and those that fell silent before what is held. */
  private Map<String, SensorLog> fleet() {
    Map<String, SensorLog> fleet = new HashMap<>(sensors);
    for (HeldAlert held : alerts.open()) {
      if (isSilence(held) && fleet.size() < 2 * MAX_SENSORS) {
        fleet.computeIfAbsent(
            held.summary().getSensor(), name -> new SensorLog(name, held.arrival().millis()));
      }
    }
    return fleet;
  }

  private static boolean isSilence(HeldAlert held) {
    return held.summary().getRule().equals("silent");
  }

  /** By name. */
  synchronized List<Answers.Sensor> sensors() {
    return describe(new TreeMap<>(fleet()));
  }

  synchronized Answers.@Nullable SensorDetail sensor(String name) {
    SensorLog sensor = fleet().get(name);
    if (sensor == null) {
      return null;
    }
    ListeningPlan plan = sensor.plan(setup);
    return new Answers.SensorDetail(
        describe(Map.of(name, sensor)).get(0),
        plan == null ? List.of() : plan.subBands(),
        HeldSpectrum.meanOccupancy(spectra.of(name)));
  }

  private List<Answers.Sensor> describe(Map<String, SensorLog> some) {
    Map<String, Integer> open = new HashMap<>();
    Map<String, Boolean> silent = new HashMap<>();
    for (HeldAlert held : alerts.open()) {
      held.sensors().forEach(name -> open.merge(name, 1, Integer::sum));
      silent.merge(held.summary().getSensor(), isSilence(held), Boolean::logicalOr);
    }
    long nowMs = clock.millis();
    return some.values().stream()
        .map(
            sensor ->
                sensor.describe(
                    setup,
                    nowMs,
                    silent.getOrDefault(sensor.name(), false),
                    alerts.lastEvent(sensor.name()),
                    open.getOrDefault(sensor.name(), 0)))
        .toList();
  }

  /** How many frames a sensor has sent since this store was made. */
  synchronized long framesCounted(String name) {
    SensorLog sensor = sensors.get(name);
    return sensor == null ? 0 : sensor.framesCounted();
  }

  synchronized boolean hasSensor(String name) {
    return sensors.containsKey(name) || fleet().containsKey(name);
  }

  /** Oldest first, as are the lists below. */
  synchronized List<HeldSpectrum> spectra(String sensor) {
    return spectra.of(sensor);
  }

  synchronized List<HeldFrame> frames() {
    return frames.all();
  }

  synchronized List<HeldFrame> framesAfter(long after, int most) {
    return frames.after(after, most);
  }

  /** That of the latest record of any kind. */
  synchronized long lastOrder() {
    return order;
  }

  synchronized @Nullable HeldFrame frame(String id) {
    HeldFrame held = framesById.get(id);
    return held == null ? alerts.frame(id) : held;
  }

  synchronized List<HeldAlert> alerts() {
    return alerts.all();
  }

  synchronized List<HeldAlert> openAlerts() {
    return alerts.open();
  }

  synchronized @Nullable HeldAlert alert(String id) {
    return alerts.get(id);
  }

  synchronized List<String> deviceIds() {
    return devices.ids();
  }

  /** One at a time, since summing many devices' airtime would keep the lock for long. */
  synchronized Answers.@Nullable Device device(String id, int openAlerts) {
    return devices.describe(id, openAlerts);
  }
}
