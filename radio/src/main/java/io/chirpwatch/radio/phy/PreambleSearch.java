package io.chirpwatch.radio.phy;

import java.util.ArrayList;
import java.util.List;

/** Runs a detector for each of some SFs, in both polarities, over one stream of chips. */
final class PreambleSearch {
  /** Chips are searched in batches of at least this many. */
  private static final int MIN_BATCH = 1024;

  private final int batch;
  private final Chips chips;
  private final List<PreambleDetector> detectors = new ArrayList<>();

  /** Makes a search whose first chip has the number {@code firstChip}. */
  PreambleSearch(
      int lowestSf,
      int highestSf,
      long firstChip,
      PreambleDetector.Scratch scratch,
      PreambleDetector.Listener listener) {
    batch = Math.max(MIN_BATCH, 1 << highestSf);
    chips = new Chips((PreambleDetector.WINDOWS + 3) * batch, 1 << lowestSf, firstChip);
    for (int sf = lowestSf; sf <= highestSf; sf++) {
      detectors.add(new PreambleDetector(sf, false, chips, scratch, listener));
      detectors.add(new PreambleDetector(sf, true, chips, scratch, listener));
    }
  }

  /** The number of the next chip. */
  long end() {
    return chips.end();
  }

  /** Takes the next chips, and searches each batch that they complete. */
  void append(float[] re, float[] im, int count) {
    for (int done = 0; done < count; ) {
      int room = batch - (int) (chips.end() & (batch - 1));
      int part = Math.min(room, count - done);
      chips.append(re, im, done, part);
      done += part;
      if (part == room) {
        detectors.forEach(PreambleDetector::scan);
      }
    }
  }

  /** Searches the rest, and reports the preambles that were still going on. */
  void finish() {
    detectors.forEach(PreambleDetector::finish);
  }

  /** No preamble that is yet to be reported began before this chip. */
  long horizonChip() {
    long chip = Long.MAX_VALUE;
    for (PreambleDetector detector : detectors) {
      chip = Math.min(chip, detector.horizonChip());
    }
    return chip;
  }
}
