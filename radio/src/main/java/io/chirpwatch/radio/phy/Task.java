package io.chirpwatch.radio.phy;

import java.util.List;

/** A step in receiving one frame. It runs once all the samples of its patch have arrived. */
sealed interface Task {
  /** All the air that this step, or a later one of the same frame, reads so far as is known. */
  Patch patch();

  /**
   * Find the timing and carrier of a candidate.
   *
   * @param retunes how often the frame has been followed to another frequency so far
   */
  record Synchronize(Candidate candidate, int retunes) implements Task {
    @Override
    public Patch patch() {
      Patch search = Synchronizer.patch(candidate);
      long from = candidate.earliest() - candidate.modulation().leadSamples();
      return new Patch(
              Math.min(from, search.from()), search.to(), search.offsetHz(), search.bandwidthHz())
          .widened();
    }
  }

  /** Read the header under the strongest guess that has one. */
  record ReadHeader(List<Sync> guesses, int retunes) implements Task {
    @Override
    public Patch patch() {
      return guesses.stream()
          .map(sync -> sync.patch(FrameCode.FIRST_BLOCK_SYMBOLS))
          .reduce(Patch::union)
          .orElseThrow();
    }
  }

  /** Read the rest. */
  record ReadBody(Sync sync, Header header) implements Task {
    @Override
    public Patch patch() {
      // LDRO is not known yet, and makes the frame longer.
      return sync.patch(new FrameCode(sync.modulation().sf(), header, false, true).symbols());
    }
  }
}
