package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.phy.Outcome.Decoded;
import io.chirpwatch.radio.phy.Outcome.Undecoded;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/**
 * The recent outcomes. It holds each until nothing could change it, gives one reception for each
 * transmission, and knows which samples it would take to arrive at all this again.
 *
 * <p>Air is <em>open</em> while the scanner, the survey or a task has yet to read it.
 */
final class Ledger {
  /** How long a decoded frame waits at most for others that overlap it. */
  private static final double PATIENCE_S = 1;

  private final long contextSamples;
  private final long patience;
  private final long lookBehind;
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
  Ledger(double rateHz, long contextSamples, long longestChain) {
    this.contextSamples = contextSamples;
    this.patience = (long) (PATIENCE_S * rateHz);
    this.lookBehind = (long) (Searcher.LOOK_BEHIND_S * rateHz);
    this.longestChain = longestChain;
  }

  /** Enters an outcome, and returns the failures that deserve another try with it subtracted. */
  List<Sync> add(Outcome outcome) {
    List<Sync> retries = new ArrayList<>();
    long restsOn = outcome.patch().from();
    for (Iterator<Entry> others = entries.iterator(); others.hasNext(); ) {
      Entry other = others.next();
      if (other.outcome instanceof Decoded decoded) {
        restsOn = decoded.reaches(outcome.patch()) ? Math.min(restsOn, other.restsOn) : restsOn;
      } else if (!other.settled
          && outcome instanceof Decoded decoded
          && decoded.reaches(other.outcome.patch())) {
        others.remove();
        retries.add(other.outcome.sync());
      }
    }
    entries.add(new Entry(outcome, Math.max(restsOn, outcome.patch().to() - longestChain)));
    return retries;
  }

  boolean hasDecoded(Sync sync) {
    return decoded().stream().anyMatch(frame -> frame.sync().matches(sync));
  }

  /** Whether the same transmission has been decoded already, and was stronger there. */
  boolean hasOriginalOf(Decoded frame) {
    return decoded().stream().anyMatch(other -> Ghosts.eclipses(other, frame, true));
  }

  /** The decoded frames that a tuner would pass into a patch. */
  List<ChirpTrain> waveformsIn(Patch patch) {
    return decoded().stream().filter(frame -> frame.reaches(patch)).map(Decoded::waveform).toList();
  }

  /** The frames whose headers were read, and whose bodies have been tried. */
  List<Footprint> footprints() {
    List<Footprint> footprints = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.outcome instanceof Decoded decoded) {
        footprints.add(footprint(decoded, decoded.reception()));
      } else if (entry.outcome instanceof Undecoded undecoded && undecoded.hasHeader()) {
        footprints.add(footprint(undecoded, undecoded.reception()));
      }
    }
    return footprints;
  }

  /**
   * Gives out what has become final, and forgets what can no longer matter.
   *
   * @param open all the open air
   * @param busy the part of it that is known to hold something
   */
  void settle(long now, List<Patch> open, List<Patch> busy, Consumer<Outcome> out) {
    for (Entry entry : entries) {
      if (entry.settled || !isFinal(entry.outcome, now, open, busy)) {
        continue;
      }
      entry.settled = true;
      if (!isGhost(entry)) {
        out.accept(entry.outcome);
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
              && live.stream().anyMatch(decoded::reaches))) {
        first = Math.min(first, entry.restsOn);
      }
    }
    return first;
  }

  private List<Decoded> decoded() {
    List<Decoded> frames = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.outcome instanceof Decoded decoded) {
        frames.add(decoded);
      }
    }
    return frames;
  }

  /** The other decoded frames that share some of a frame's time and band. */
  List<Waveform> overlapping(Decoded frame) {
    Patch extent = frame.reception().extent();
    return decoded().stream()
        .filter(
            other -> other.reception().extent().overlaps(extent) && !Ghosts.areCopies(other, frame))
        .<Waveform>map(Decoded::waveform)
        .toList();
  }

  /** Any frame in this air may lead to a search under it, which begins a little sooner. */
  private List<Patch> live(List<Patch> open) {
    List<Patch> live = new ArrayList<>();
    open.forEach(patch -> live.add(patch.earlier(lookBehind)));
    for (Entry entry : entries) {
      if (!entry.settled) {
        live.add(entry.outcome.patch().earlier(lookBehind));
      }
    }
    return live;
  }

  /**
   * A decoded frame waits for its ghosts, which end when it does, and for a while for frames that
   * overlap it or of which it may be the mirror image. A failure waits for every frame that might
   * be subtracted from it, or of which it might be a ghost.
   */
  private boolean isFinal(Outcome outcome, long now, List<Patch> open, List<Patch> busy) {
    Patch patch = outcome.patch();
    if (now < patch.to() + Math.max(contextSamples, outcome.sync().modulation().samples(4))) {
      return false;
    }
    long delimiter = outcome.sync().delimiter();
    if (outcome instanceof Decoded decoded) {
      Patch extent = decoded.reception().extent();
      Patch image = new Patch(delimiter, delimiter + 1, -extent.offsetHz(), extent.bandwidthHz());
      return now >= extent.to() + patience
          || busy.stream().noneMatch(other -> other.overlaps(extent) || other.overlaps(image));
    }
    return open.stream()
        .noneMatch(
            other -> other.overlaps(patch) || (other.from() < delimiter && delimiter < other.to()));
  }

  private boolean isGhost(Entry entry) {
    boolean older = true;
    for (Entry other : entries) {
      if (other == entry) {
        older = false;
      } else if (Ghosts.eclipses(other.outcome, entry.outcome, older)) {
        return true;
      }
    }
    return false;
  }

  private static Footprint footprint(Outcome outcome, Reception reception) {
    return new Footprint(
        reception.extent(), outcome.sync().modulation(), Math.pow(10, reception.powerDbfs() / 10));
  }
}
