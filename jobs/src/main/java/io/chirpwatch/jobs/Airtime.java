package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Allowance;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.jobs.Saved.Burst;
import io.chirpwatch.jobs.Saved.Track;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * One device's airtime, as the sensors heard it.
 *
 * <p>Each stream has a track of its own, on its own clock, so no sensor's time expires another's
 * frames. Tracks are merged only to answer a question, and every doubt lowers the answer: the same
 * bytes count as often as any one stream heard them, and clocks that disagree are never merged.
 */
final class Airtime {
  /** Clocks that time the same frames this closely agree. */
  static final long CLOCKS_AGREE_US = 10 * Micros.SECOND;

  /** Enough for three sensors to hear 10% of an hour in the shortest LoRaWAN frames. */
  static final int MAX_BURSTS = 32_768;

  /** Clocks that agree can still stretch the hour by 0.3%, and crystals and estimates err too. */
  private static final double MARGIN = 1.005;

  /** The hour that a transmission ended, what it held, and the stream that heard that one. */
  record Hour(long stream, Burst burst, int transmissions, long airtimeUs) {}

  private record Heard(long stream, Burst burst) {}

  private final List<Track> tracks;

  /** Works on this list in place. */
  Airtime(List<Track> tracks) {
    this.tracks = tracks;
  }

  /**
   * Adds a frame. Gives the hours with too much airtime that it has a part in, in time order: its
   * own, and if it came late, those that end in the hour after it.
   */
  List<Hour> add(Hearing hearing, Allowance allowance, long tick) {
    Burst burst = new Burst(hearing.startUs(), hearing.airtimeUs(), hearing.content(), tick);
    Track own = hold(hearing.stream(), hearing.dated(), allowance.subBand(), burst);
    double allowedUs = MARGIN * allowance.seconds() * Micros.SECOND;
    // Most devices are far from the limit even if every copy counts.
    if (sumUs(comparableTo(own), each -> each.isWithinAnHourOf(burst)) <= allowedUs) {
      return List.of();
    }
    return hours(own).stream()
        .filter(hour -> hour.airtimeUs > allowedUs)
        .filter(hour -> hour.burst.endUs() >= burst.endUs())
        .filter(hour -> hour.burst.endUs() - Micros.HOUR < burst.endUs())
        .toList();
  }

  /** Adds a frame without judging it, and gives its track. */
  Track hold(long stream, boolean dated, String subBand, Burst burst) {
    Track own = trackOf(stream, dated, subBand);
    insert(own.bursts(), burst);
    makeRoom(burst);
    return own;
  }

  /**
   * Slides an hour along the transmissions of one track, and of those that can be added to it. Of
   * the oldest in an hour, only the part inside counts.
   */
  List<Hour> hours(Track own) {
    List<Heard> all = merge(own, comparableTo(own));
    List<Hour> hours = new ArrayList<>(all.size());
    long sumUs = 0;
    int oldest = 0;
    for (Heard heard : all) {
      long fromUs = heard.burst.endUs() - Micros.HOUR;
      sumUs += heard.burst.airtimeUs();
      while (all.get(oldest).burst.endUs() <= fromUs) {
        sumUs -= all.get(oldest++).burst.airtimeUs();
      }
      long airtimeUs = sumUs - Math.max(0, fromUs - all.get(oldest).burst.startUs());
      hours.add(new Hour(heard.stream, heard.burst, hours.size() + 1 - oldest, airtimeUs));
    }
    return hours;
  }

  /**
   * Drops the frames that came at or before a tick, and says whether there were any. Their own
   * times play no part: two clocks can be compared only while both copies of a frame are held.
   */
  boolean forgetUpTo(long tick) {
    boolean any = false;
    for (Track track : tracks) {
      any |= track.bursts().removeIf(burst -> burst.tick() <= tick);
    }
    tracks.removeIf(track -> track.bursts().isEmpty());
    return any;
  }

  /** The airtime of all that is held, copies included. */
  long heldUs() {
    return sumUs(tracks, each -> true);
  }

  private List<Track> comparableTo(Track own) {
    return tracks.stream()
        .filter(track -> track.subBand().equals(own.subBand()))
        .filter(track -> track.stream() == own.stream() || (track.dated() && own.dated()))
        .toList();
  }

  private Track trackOf(long stream, boolean dated, String subBand) {
    for (Track track : tracks) {
      if (track.stream() == stream && track.subBand().equals(subBand)) {
        return track;
      }
    }
    Track track = new Track(stream, dated, subBand, new ArrayList<>());
    tracks.add(track);
    return track;
  }

  /** Keeps time order. A radio cannot send the same bytes twice at once, so that is a repeat. */
  private static void insert(List<Burst> bursts, Burst burst) {
    int at = bursts.size();
    for (int i = at - 1; i >= 0 && bursts.get(i).endUs() > burst.startUs(); i--) {
      Burst other = bursts.get(i);
      if (other.content() == burst.content()
          && Math.abs(other.startUs() - burst.startUs()) < burst.airtimeUs() / 2) {
        return;
      }
      at = other.startUs() > burst.startUs() ? i : at;
    }
    bursts.add(at, burst);
  }

  /** Gives up first each track's past hours, then the tracks of another time, then short ones. */
  private void makeRoom(Burst added) {
    if (isOverfull()) {
      for (Track track : tracks) {
        Burst latest = latest(track);
        track.bursts().removeIf(burst -> !burst.isWithinAnHourOf(latest));
      }
    }
    while (isOverfull()) {
      if (tracks.size() == 1) {
        tracks.get(0).bursts().remove(0);
      } else {
        tracks.remove(
            Collections.min(
                tracks,
                Comparator.comparing((Track track) -> latest(track).isWithinAnHourOf(added))
                    .thenComparingInt(track -> track.bursts().size())));
      }
    }
  }

  private boolean isOverfull() {
    return tracks.stream().mapToInt(track -> track.bursts().size()).sum() > MAX_BURSTS;
  }

  static Burst latest(Track track) {
    return track.bursts().get(track.bursts().size() - 1);
  }

  private static long sumUs(List<Track> tracks, Predicate<Burst> counts) {
    return tracks.stream()
        .flatMap(track -> track.bursts().stream())
        .filter(counts)
        .mapToLong(Burst::airtimeUs)
        .sum();
  }

  /** Each transmission once, in the order of their ends. */
  private static List<Heard> merge(Track own, List<Track> candidates) {
    Map<Long, List<Heard>> merged = byContent(own);
    List<Map<Long, List<Heard>>> accepted = new ArrayList<>(List.of(Map.copyOf(merged)));
    for (Track track : candidates.stream().sorted(Comparator.comparing(Track::stream)).toList()) {
      if (track.stream() == own.stream()) {
        continue;
      }
      Map<Long, List<Heard>> other = byContent(track);
      if (accepted.stream().allMatch(each -> clocksAgree(each, other))) {
        accepted.add(other);
        other.forEach(
            (content, copies) ->
                merged.merge(content, copies, (a, b) -> a.size() >= b.size() ? a : b));
      }
    }
    return merged.values().stream()
        .flatMap(List::stream)
        .sorted(
            Comparator.comparingLong((Heard each) -> each.burst.endUs())
                .thenComparingLong(each -> each.burst.content()))
        .toList();
  }

  private static Map<Long, List<Heard>> byContent(Track track) {
    Map<Long, List<Heard>> copies = new HashMap<>();
    for (Burst burst : track.bursts()) {
      copies
          .computeIfAbsent(burst.content(), content -> new ArrayList<>(1))
          .add(new Heard(track.stream(), burst));
    }
    return copies;
  }

  /** By a vote of the payloads that both heard. With none in common, the clocks are believed. */
  private static boolean clocksAgree(Map<Long, List<Heard>> a, Map<Long, List<Heard>> b) {
    int shared = 0;
    int together = 0;
    for (Map.Entry<Long, List<Heard>> entry : a.entrySet()) {
      List<Heard> copies = b.get(entry.getKey());
      if (copies != null) {
        shared++;
        together += anyTogether(entry.getValue(), copies) ? 1 : 0;
      }
    }
    return shared == 0 || 2 * together > shared;
  }

  private static boolean anyTogether(List<Heard> a, List<Heard> b) {
    int i = 0;
    int j = 0;
    while (i < a.size() && j < b.size()) {
      long apartUs = a.get(i).burst.startUs() - b.get(j).burst.startUs();
      if (Math.abs(apartUs) <= CLOCKS_AGREE_US) {
        return true;
      } else if (apartUs < 0) {
        i++;
      } else {
        j++;
      }
    }
    return false;
  }
}
