package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Airtime.Hour;
import io.chirpwatch.jobs.Messages.Allowance;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.schemas.Alert;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Everything that is known of one transmitter, with no Flink in it: its airtime and its alerts.
 *
 * <p>Frames may come in any order. What the sensors' clocks cannot tell, that nothing more has
 * come, is told by ticks of the running job.
 */
final class Device {
  static final long TICK_MS = 10_000;
  static final long TICKS_UNTIL_CLEARED = Micros.HOUR / 1000 / TICK_MS;
  static final long TICKS_UNTIL_FORGOTTEN = 2 * TICKS_UNTIL_CLEARED;
  static final int MAX_INCIDENTS = 32;

  private final List<Saved.Track> tracks;
  private final Airtime airtime;
  private final List<Incident> incidents = new ArrayList<>();

  Device() {
    this(new Saved.Device(new ArrayList<>(), List.of()));
  }

  /** Takes over the saved collections, and changes them in place. */
  Device(Saved.Device saved) {
    tracks = saved.tracks();
    airtime = new Airtime(tracks);
    saved.incidents().forEach(incident -> incidents.add(new Incident(incident)));
  }

  Saved.Device save() {
    return new Saved.Device(
        tracks, new ArrayList<>(incidents.stream().map(Incident::save).toList()));
  }

  boolean isEmpty() {
    return tracks.isEmpty() && incidents.isEmpty();
  }

  /** How much would be lost by forgetting it. */
  long weight() {
    return incidents.stream().anyMatch(Incident::isOpen) ? Long.MAX_VALUE : airtime.heldUs();
  }

  void hear(Hearing hearing, long tick, Consumer<Alert> out) {
    for (Incident incident : incidents) {
      if (incident.isOverAt(hearing)) {
        incident.clear(tick, out);
      }
    }
    for (Alert offence : hearing.offences()) {
      Incident incident = incidentFor(offence, "", hearing.startUs(), tick, out);
      incident.heardBy(hearing, tick);
      incident.count(hearing.stream(), hearing.content(), hearing.startUs());
      incident.publishIfDue(tick, out);
    }
    Allowance allowance = hearing.allowance();
    if (allowance != null) {
      charge(hearing, allowance, tick, out);
    }
  }

  /** Updates, clears and forgets what is due. Says whether anything was. */
  boolean tick(long tick, Consumer<Alert> out) {
    boolean changed = airtime.forgetUpTo(tick - TICKS_UNTIL_FORGOTTEN);
    for (Incident incident : incidents) {
      if (incident.isOpen() && tick - incident.offenceTick() > TICKS_UNTIL_CLEARED) {
        incident.clear(tick, out);
        changed = true;
      }
      changed |= incident.publishIfDue(tick, out);
    }
    changed |= incidents.removeIf(each -> tick - each.offenceTick() >= TICKS_UNTIL_FORGOTTEN);
    return changed;
  }

  /** The recordings have ended, each sensor's at this time: writes how every alert stands. */
  void settle(Map<String, Long> listenedUntilUs, Consumer<Alert> out) {
    for (Incident incident : incidents) {
      if (incident.isOverAt(listenedUntilUs)) {
        incident.clear(0, out);
      }
      incident.publish(0, out);
    }
  }

  /** The device is about to be forgotten, and no alert may be left open for ever. */
  void clearAll(long tick, Consumer<Alert> out) {
    incidents.forEach(incident -> incident.clear(tick, out));
  }

  private void charge(Hearing hearing, Allowance allowance, long tick, Consumer<Alert> out) {
    List<Hour> excesses = airtime.add(hearing, allowance, tick);
    if (excesses.isEmpty()) {
      return;
    }
    long worstUs = excesses.stream().mapToLong(Hour::airtimeUs).max().orElseThrow();
    Alert offence = Alerts.dutyCycle(hearing, allowance, worstUs);
    long firstUs = excesses.get(0).burst().startUs();
    Incident incident = incidentFor(offence, allowance.subBand(), firstUs, tick, out);
    incident.heardBy(hearing, tick);
    incident.worsen(offence);
    for (Hour excess : excesses) {
      incident.count(excess.stream(), excess.burst().content(), excess.burst().startUs());
    }
    incident.publishIfDue(tick, out);
  }

  private Incident incidentFor(
      Alert offence, String scope, long startUs, long tick, Consumer<Alert> out) {
    Incident incident =
        incidents.stream()
            .filter(each -> each.covers(offence.getRule(), scope, startUs))
            .findFirst()
            .orElse(null);
    if (incident == null) {
      if (incidents.size() == MAX_INCIDENTS) {
        Incident oldest =
            Collections.min(
                incidents, Comparator.comparing(Incident::isOpen).thenComparing(Incident::lastUs));
        oldest.clear(tick, out);
        oldest.publish(tick, out);
        incidents.remove(oldest);
      }
      incident = new Incident(offence, scope);
      incidents.add(incident);
    }
    return incident;
  }
}
