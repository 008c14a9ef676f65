package io.chirpwatch.app.dashboard;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds things within a number of bytes, which the sensors share fairly. When it is full, what is
 * stale goes first, and then the oldest of the sensor that holds most.
 *
 * @param <T> what it holds
 */
final class Shelf<T> {
  /** The shelf's own objects for one thing, and for one sensor. */
  private static final int SLOT_BYTES = 160;

  private static final int SHARE_BYTES = 240;

  private record Slot<T>(Share<T> share, Arrival arrival, long bytes, T value) {}

  private static final class Share<T> {
    final String sensor;
    final NavigableMap<Long, Slot<T>> slots = new TreeMap<>();
    long bytes;

    Share(String sensor) {
      this.sensor = sensor;
    }
  }

  private final long capacity;
  private final long staleMs;
  private final Consumer<T> evicted;
  private final NavigableMap<Long, Slot<T>> slots = new TreeMap<>();
  private final Map<String, Share<T>> shares = new HashMap<>();
  private final NavigableSet<Share<T>> largestFirst =
      new TreeSet<>(
          Comparator.<Share<T>>comparingLong(share -> -share.bytes)
              .thenComparing(share -> share.slots.firstKey()));
  private long bytes;

  /**
   * Makes an empty shelf.
   *
   * @param stale how much older than a newcomer a thing must be to give way to it
   * @param evicted hears of each thing that goes without being {@linkplain #remove removed}
   */
  Shelf(long capacity, Duration stale, Consumer<T> evicted) {
    this.capacity = capacity;
    this.staleMs = stale.toMillis();
    this.evicted = evicted;
  }

  /** Roughly what a string takes on the heap. */
  static long bytesOf(@Nullable String text) {
    return text == null ? 0 : 48 + 2L * text.length();
  }

  /** Adds a thing, in place of any with the same order. It may be evicted at once. */
  void put(String sensor, Arrival arrival, long size, T value) {
    remove(arrival.order());
    Share<T> share = shares.computeIfAbsent(sensor, Share::new);
    if (share.slots.isEmpty()) {
      bytes += SHARE_BYTES + bytesOf(sensor);
    } else {
      largestFirst.remove(share);
    }
    Slot<T> slot = new Slot<>(share, arrival, size + SLOT_BYTES, value);
    Long key = arrival.order();
    slots.put(key, slot);
    share.slots.put(key, slot);
    share.bytes += slot.bytes;
    bytes += slot.bytes;
    largestFirst.add(share);
    while (bytes > capacity) {
      Slot<T> oldest = slots.firstEntry().getValue();
      boolean stale = arrival.millis() - oldest.arrival.millis() > staleMs;
      evict(stale ? oldest : largestFirst.first().slots.firstEntry().getValue());
    }
  }

  void remove(long order) {
    Slot<T> slot = slots.remove(order);
    if (slot == null) {
      return;
    }
    Share<T> share = slot.share;
    largestFirst.remove(share);
    share.slots.remove(order);
    share.bytes -= slot.bytes;
    bytes -= slot.bytes;
    if (share.slots.isEmpty()) {
      shares.remove(share.sensor);
      bytes -= SHARE_BYTES + bytesOf(share.sensor);
    } else {
      largestFirst.add(share);
    }
  }

  /** Evicts all but so many of a sensor's newest. */
  void trim(String sensor, int most) {
    Share<T> share = shares.get(sensor);
    while (share != null && share.slots.size() > most) {
      evict(share.slots.firstEntry().getValue());
    }
  }

  private void evict(Slot<T> slot) {
    remove(slot.arrival.order());
    evicted.accept(slot.value);
  }

  /** Everything, oldest first. */
  List<T> all() {
    return values(slots);
  }

  /** A sensor's things, oldest first. */
  List<T> of(String sensor) {
    Share<T> share = shares.get(sensor);
    return share == null ? List.of() : values(share.slots);
  }

  /** Up to so many things that came after one, oldest first. */
  List<T> after(long order, int most) {
    // A stream would first count the whole tail.
    List<T> some = new ArrayList<>();
    for (Slot<T> slot : slots.tailMap(order, false).values()) {
      if (some.size() == most) {
        break;
      }
      some.add(slot.value);
    }
    return some;
  }

  /** When a sensor's newest thing arrived. */
  @Nullable Arrival newest(String sensor) {
    Share<T> share = shares.get(sensor);
    return share == null ? null : share.slots.lastEntry().getValue().arrival;
  }

  @Nullable Arrival oldest() {
    return slots.isEmpty() ? null : slots.firstEntry().getValue().arrival;
  }

  int size() {
    return slots.size();
  }

  private static <T> List<T> values(Map<Long, Slot<T>> slots) {
    return slots.values().stream().map(Slot::value).toList();
  }
}
