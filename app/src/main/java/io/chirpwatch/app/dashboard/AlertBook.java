package io.chirpwatch.app.dashboard;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Curves;
import io.chirpwatch.schemas.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The alerts. Open ones, cleared ones and events each have their own room, so that no flood of one
 * kind pushes out another. Open alerts give up their curves long before they are given up.
 */
final class AlertBook {
  private static final Duration NEVER = Duration.ofMillis(Long.MAX_VALUE);
  private static final Duration STALE = Duration.ofDays(7);

  private final Map<String, HeldAlert> byId = new HashMap<>();
  private final Map<Long, HeldAlert> byOrder = new TreeMap<>();
  private final Map<String, Set<String>> idsByFrame = new HashMap<>();

  // The shelves hold ids.
  private final Shelf<String> open;
  private final Shelf<String> evidence;
  private final Shelf<String> cleared;
  private final Shelf<String> events;
  private long droppedOpen;

  AlertBook(long bytes) {
    open = new Shelf<>(bytes * 40 / 100, NEVER, this::drop);
    evidence = new Shelf<>(bytes * 35 / 100, NEVER, this::shedEvidence);
    cleared = new Shelf<>(bytes * 17 / 100, STALE, this::remove);
    events = new Shelf<>(bytes * 8 / 100, STALE, this::remove);
  }

  /** Takes over an alert's latest record. */
  void add(Alert alert, byte[] encoded, @Nullable HeldFrame frame, Arrival arrival) {
    Curves curves = alert.getCurves();
    Fault fault = curves == null ? null : curves.getFault();
    alert.setCurves(null);
    HeldAlert earlier = byId.get(alert.getId());
    put(
        new HeldAlert(
            earlier == null ? arrival : earlier.arrival(),
            alert,
            fault == null ? null : fault.getKind(),
            curves == null ? null : encoded,
            frame == null && earlier != null ? earlier.frame() : frame));
  }

  /** Takes in the open alerts of another book that this one lacks. */
  void adopt(AlertBook older) {
    older.open().stream()
        .filter(held -> !byId.containsKey(held.summary().getId()))
        .forEach(this::put);
    droppedOpen += older.droppedOpen;
  }

  /** Gives a frame to the alerts that it raised, if they came first. */
  void offer(HeldFrame frame) {
    for (String id : List.copyOf(idsByFrame.getOrDefault(frame.id(), Set.of()))) {
      HeldAlert held = byId.get(id);
      if (held != null) {
        put(held.withEvidence(held.encoded(), frame));
      }
    }
  }

  void remove(String id) {
    HeldAlert held = byId.remove(id);
    if (held != null) {
      long order = held.arrival().order();
      byOrder.remove(order);
      idsByFrame.computeIfPresent(
          held.summary().getFrameId(),
          (frame, ids) -> ids.remove(id) && ids.isEmpty() ? null : ids);
      List.of(open, evidence, cleared, events).forEach(shelf -> shelf.remove(order));
    }
  }

  @Nullable HeldAlert get(String id) {
    return byId.get(id);
  }

  /** A frame that an alert has kept. */
  @Nullable HeldFrame frame(String frameId) {
    return idsByFrame.getOrDefault(frameId, Set.of()).stream()
        .map(id -> Objects.requireNonNull(byId.get(id)).frame())
        .filter(Objects::nonNull)
        .findAny()
        .orElse(null);
  }

  /** Oldest first. */
  List<HeldAlert> all() {
    return new ArrayList<>(byOrder.values());
  }

  List<HeldAlert> open() {
    return open.all().stream().map(id -> Objects.requireNonNull(byId.get(id))).toList();
  }

  int openCount() {
    return open.size();
  }

  long droppedOpen() {
    return droppedOpen;
  }

  /** When a sensor last raised an event, all of which are its own faults. */
  @Nullable Arrival lastEvent(String sensor) {
    return events.newest(sensor);
  }

  private void put(HeldAlert held) {
    Alert alert = held.summary();
    String id = alert.getId();
    remove(id);
    index(held);
    if (alert.getFrameId() != null) {
      idsByFrame.computeIfAbsent(alert.getFrameId(), frame -> new HashSet<>(2)).add(id);
    }
    if (!held.isOpen()) {
      (alert.getState() == AlertState.CLEARED ? cleared : events)
          .put(alert.getSensor(), held.arrival(), held.summaryBytes() + held.evidenceBytes(), id);
      return;
    }
    if (held.evidenceBytes() > 0) {
      evidence.put(alert.getSensor(), held.arrival(), held.evidenceBytes(), id);
    }
    open.put(alert.getSensor(), held.arrival(), held.summaryBytes(), id);
  }

  private void index(HeldAlert held) {
    byId.put(held.summary().getId(), held);
    byOrder.put(held.arrival().order(), held);
  }

  private void shedEvidence(String id) {
    index(Objects.requireNonNull(byId.get(id)).withEvidence(null, null));
  }

  private void drop(String id) {
    droppedOpen++;
    remove(id);
  }
}
