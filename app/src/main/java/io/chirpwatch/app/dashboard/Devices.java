package io.chirpwatch.app.dashboard;

import io.chirpwatch.jobs.DeviceAirtime;
import io.chirpwatch.jobs.DeviceAirtime.Use;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.schemas.Frame;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The transmitters that frames name, and their airtime. */
final class Devices {
  private static final int MAX_SENSORS = 32;
  private static final Duration STALE = Duration.ofHours(2);

  private static final class Device {
    final String id;
    final String kind;
    final DeviceAirtime airtime = new DeviceAirtime();

    /** The latest to hear it come last. */
    final Set<String> sensors = new LinkedHashSet<>(2);

    Arrival heard;

    /** Null once a frame or a change of rules has outdated it. */
    @Nullable List<Use> uses;

    Device(String id, String kind, Arrival heard) {
      this.id = id;
      this.kind = kind;
      this.heard = heard;
    }

    long bytes() {
      return 500
          + Shelf.bytesOf(id)
          + Shelf.bytesOf(kind)
          + sensors.stream().mapToLong(Shelf::bytesOf).sum()
          + airtime.bytes();
    }
  }

  private final Map<String, Device> byId = new HashMap<>();

  /** Each is charged to the sensor that heard it last. */
  private final Shelf<Device> shelf;

  private Rules rules;

  Devices(long bytes, Rules rules) {
    this.rules = rules;
    shelf = new Shelf<>(bytes, STALE, device -> byId.remove(device.id));
  }

  /** How much of its allowance the latest hour took. */
  static double share(Use use) {
    return use.airtimeS() / use.allowanceS();
  }

  void add(Frame frame, SensorLog sensor, Arrival arrival) {
    long stream = sensor.streamOf(frame, arrival);
    String id = frame.getTransmitter();
    if (id == null) {
      return;
    }
    Device device = byId.get(id);
    if (device == null) {
      device = new Device(id, frame.getKind(), arrival);
    }
    device.airtime.add(frame, stream, sensor.tuningFor(frame), rules, arrival.millis());
    device.uses = null;
    device.sensors.remove(sensor.name());
    device.sensors.add(sensor.name());
    if (device.sensors.size() > MAX_SENSORS) {
      device.sensors.remove(device.sensors.iterator().next());
    }
    shelf.remove(device.heard.order());
    device.heard = new Arrival(arrival.order(), Math.max(arrival.millis(), device.heard.millis()));
    byId.put(id, device);
    shelf.put(sensor.name(), device.heard, device.bytes(), device);
  }

  void apply(Rules others) {
    rules = others;
    byId.values().forEach(device -> device.uses = null);
  }

  int size() {
    return byId.size();
  }

  /** Every id, with the one heard last at the end. */
  List<String> ids() {
    return shelf.all().stream().map(device -> device.id).toList();
  }

  Answers.@Nullable Device describe(String id, int openAlerts) {
    Device device = byId.get(id);
    if (device == null) {
      return null;
    }
    List<Use> uses = device.uses;
    if (uses == null) {
      uses =
          device.airtime.uses(rules).stream()
              .sorted(Comparator.comparingDouble(Devices::share).reversed())
              .toList();
      device.uses = uses;
    }
    List<String> sensors = device.sensors.stream().sorted().toList();
    return new Answers.Device(id, device.kind, device.heard.time(), sensors, openAlerts, uses);
  }
}
