package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Saved.Sighting;
import io.chirpwatch.radio.phy.Reception;
import java.util.ArrayList;
import java.util.List;

/**
 * Which frames of a run have been reported: all that start before a mark, and a few after it. A
 * receiver that is rebuilt from the samples finds some of them again. This speaks only of the air,
 * so it holds even if that receiver is a later release's, with other timing and other estimates.
 */
final class Reported {
  // How far two estimates of one frame may differ. A preamble may be counted longer or shorter.
  private static final double SAME_WITHIN_SYMBOLS = 3;
  private static final double SAME_WITHIN_CHIPS = 3;
  private static final double SAME_WITHIN_BINS = 3;
  private static final double SAME_WITHIN_HZ = 500;

  private final double rateHz;
  private final List<Sighting> sightings;
  private long mark;

  Reported(double rateHz, long mark, List<Sighting> sightings) {
    this.rateHz = rateHz;
    this.mark = mark;
    this.sightings = new ArrayList<>(sightings);
  }

  /** Every frame that starts before this sample has been reported. */
  long mark() {
    return mark;
  }

  List<Sighting> sightings() {
    return new ArrayList<>(sightings);
  }

  /** Notes a frame, and says whether it is new. */
  boolean add(Reception heard) {
    if (heard.startSample() < mark || sightings.stream().anyMatch(seen -> isSame(seen, heard))) {
      return false;
    }
    return sightings.add(
        new Sighting(heard.startSample(), heard.endSample(), heard.offsetHz(), heard.sf()));
  }

  void moveMarkTo(long sample) {
    mark = Math.max(mark, sample);
    sightings.removeIf(seen -> seen.endSample() < mark);
  }

  private boolean isSame(Sighting seen, Reception heard) {
    int m = 1 << heard.sf();
    double chips =
        (double) (heard.startSample() - seen.startSample()) * heard.bandwidthHz() / rateHz;
    double toleranceHz = Math.max(SAME_WITHIN_HZ, SAME_WITHIN_BINS * heard.bandwidthHz() / m);
    return seen.sf() == heard.sf()
        && Math.abs(Math.rint(chips / m)) <= SAME_WITHIN_SYMBOLS
        && Math.abs(Math.IEEEremainder(chips, m)) <= SAME_WITHIN_CHIPS
        && Math.abs(seen.offsetHz() - heard.offsetHz()) <= toleranceHz;
  }
}
