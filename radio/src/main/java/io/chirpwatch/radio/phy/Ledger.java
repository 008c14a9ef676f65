package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.phy.Outcome.BadPayload;
import io.chirpwatch.radio.phy.Outcome.Decoded;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The recent outcomes. It holds each until nothing could change it, gives one reception for each
 * transmission, and knows which samples it would take to arrive at all this again.
 *
 * <p>Air is <em>open</em> while the scanner or a task has yet to read it.
 */
final class Ledger {
  private final long contextSamples;
  private final long longestChain;
  private final List<Entry> entries = new ArrayList<>();

  private static final class Entry {
    final Outcome outcome;

    /** The first sample that this outcome rests on, counting those of frames subtracted from it. */
    final long restsOn;

    boolean settled;

    Entry(Outcome outcome, long restsOn) {
      this.outcome = outcome;
      this.restsOn = restsOn;
    }
  }

  /**
   * Makes an empty ledger.
   *
   * @param contextSamples how long after its end a frame is held at least
   * @param longestChain how far back, in samples, a chain of overlapping frames is followed
   */
  Ledger(long contextSamples, long longestChain) {
    this.contextSamples = contextSamples;
    this.longestChain = longestChain;
  }

  /** Enters an outcome, and returns the failures that deserve another try with it subtracted. */
  List<Sync> add(Outcome outcome) {
    List<Sync> retries = new ArrayList<>();
    long restsOn = outcome.patch().from();
    for (Iterator<Entry> others = entries.iterator(); others.hasNext(); ) {
      Entry other = others.next();
      if (other.outcome instanceof Decoded decoded) {
        restsOn = decoded.liesWithin(outcome.patch()) ? Math.min(restsOn, other.restsOn) : restsOn;
      } else if (!other.settled
          && outcome instanceof Decoded decoded
          && decoded.liesWithin(other.outcome.patch())) {
        others.remove();
        retries.add(other.outcome.sync());
      }
    }
    entries.add(new Entry(outcome, Math.max(restsOn, outcome.patch().to() - longestChain)));
    return retries;
  }

  boolean hasDecoded(Sync sync) {
    return entries.stream()
        .anyMatch(entry -> entry.outcome instanceof Decoded && entry.outcome.sync().matches(sync));
  }

  List<ChirpTrain> waveformsWithin(Patch patch) {
    List<ChirpTrain> waveforms = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.outcome instanceof Decoded decoded && decoded.liesWithin(patch)) {
        waveforms.add(decoded.waveform());
      }
    }
    return waveforms;
  }

  /** Gives out what has become final, and forgets what can no longer matter. */
  void settle(long now, List<Patch> open, Consumer<Reception> out) {
    for (Entry entry : entries) {
      if (!entry.settled && isFinal(entry.outcome, now, open)) {
        Reception reception = receptionOf(entry.outcome);
        if (reception != null && entries.stream().noneMatch(other -> eclipses(other, entry))) {
          out.accept(reception);
        }
        entry.settled = true;
      }
    }
    List<Patch> live = live(open);
    entries.removeIf(entry -> live.stream().noneMatch(entry.outcome.patch()::sharesTimeWith));
  }

  /** The first sample that a frame not yet given out could begin at. */
  long firstUnsettled(List<Patch> open) {
    return live(open).stream().mapToLong(Patch::from).min().orElse(Long.MAX_VALUE);
  }

  /** The first sample that any frame from {@link #firstUnsettled} on could rest on. */
  long firstNeeded(List<Patch> open) {
    List<Patch> live = live(open);
    long unsettled = firstUnsettled(open);
    long first = unsettled;
    for (Entry entry : entries) {
      if (entry.outcome.sync().delimiter() >= unsettled
          || (entry.outcome instanceof Decoded decoded
              && live.stream().anyMatch(decoded.extent()::overlaps))) {
        first = Math.min(first, entry.restsOn);
      }
    }
    return first;
  }

  private List<Patch> live(List<Patch> open) {
    List<Patch> live = new ArrayList<>(open);
    entries.stream()
        .filter(entry -> !entry.settled)
        .forEach(entry -> live.add(entry.outcome.patch()));
    return live;
  }

  /**
   * A decoded frame waits for its ghosts, which end when it does. A failure waits for every frame
   * that might be subtracted from it, or of which it might be a ghost.
   */
  private boolean isFinal(Outcome outcome, long now, List<Patch> open) {
    Patch patch = outcome.patch();
    if (now < patch.to() + Math.max(contextSamples, outcome.sync().modulation().samples(4))) {
      return false;
    }
    long delimiter = outcome.sync().delimiter();
    return outcome instanceof Decoded
        || open.stream()
            .noneMatch(
                other ->
                    other.overlaps(patch) || (other.from() < delimiter && delimiter < other.to()));
  }

  /**
   * Whether one entry is the transmission of which another is only a leak, mirror image or echo.
   */
  private boolean eclipses(Entry real, Entry ghost) {
    Sync strong = real.outcome.sync();
    Sync weak = ghost.outcome.sync();
    int stronger = Double.compare(real.outcome.powerDbfs(), ghost.outcome.powerDbfs());
    boolean louder =
        stronger > 0 || (stronger == 0 && entries.indexOf(real) < entries.indexOf(ghost));
    if (louder && weak.matches(strong.mirrored())) {
      return true;
    }
    if (ghost.outcome instanceof Decoded copy) {
      return louder
          && weak.coincidesWith(strong)
          && real.outcome instanceof Decoded original
          && Objects.equals(original.reception().payloadHex(), copy.reception().payloadHex());
    }
    if (weak.matches(strong)) {
      // The same frame, found twice: keep the attempt that got further.
      return real.outcome instanceof Decoded || (louder && real.outcome instanceof BadPayload);
    }
    return louder && (weak.coincidesWith(strong) || weak.isInShadowOf(strong));
  }

  private static @Nullable Reception receptionOf(Outcome outcome) {
    if (outcome instanceof Decoded decoded) {
      return decoded.reception();
    }
    return outcome instanceof BadPayload bad ? bad.reception() : null;
  }
}
