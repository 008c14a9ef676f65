package io.chirpwatch.radio.phy;

import java.util.List;

/** A step in receiving frames. It runs once all the samples of its patch have arrived. */
sealed interface Task {
  /** All the air that this step, or a later one of the same frame, reads so far as is known. */
  Patch patch();

  Modulation modulation();

  /**
   * Look for preambles of both polarities in a stretch of air, less the frames decoded so far.
   *
   * @param modulation the bandwidth, and the highest SF
   * @param earliest the sample before which no preamble's start is looked for
   * @param resumed whether it follows a preamble that outlasted an earlier search
   */
  record Search(
      Modulation modulation,
      int lowestSf,
      double offsetHz,
      long earliest,
      long from,
      long to,
      boolean resumed)
      implements Task {
    @Override
    public Patch patch() {
      return new Patch(earliest - modulation.leadSamples(), to, offsetHz, modulation.bandwidthHz())
          .widened();
    }
  }

  /**
   * Find the timing and carrier of a candidate.
   *
   * @param retunes how often the frame has been followed to another frequency so far
   */
  record Synchronize(Candidate candidate, int retunes) implements Task {
    @Override
    public Patch patch() {
      Patch search = Synchronizer.patch(candidate);
      long from = candidate.earliest() - modulation().leadSamples();
      return new Patch(
              Math.min(from, search.from()), search.to(), search.offsetHz(), search.bandwidthHz())
          .widened();
    }

    @Override
    public Modulation modulation() {
      return candidate.modulation();
    }
  }

  /** Read the header under the strongest guess that has one. */
  record ReadHeader(List<Sync> guesses, int retunes) implements Task {
    @Override
    public Patch patch() {
      return guesses.stream().map(Sync::headerPatch).reduce(Patch::union).orElseThrow();
    }

    @Override
    public Modulation modulation() {
      return guesses.get(0).modulation();
    }
  }

  /**
   * Read the rest under the first code, and failing that under the others.
   *
   * @param codes each with LDRO on, which is not known yet and makes the frame longer
   * @param footprint how the frame shows in the waterfall
   */
  record ReadBody(Sync sync, List<FrameCode> codes, Footprint footprint) implements Task {
    @Override
    public Patch patch() {
      return sync.patch(codes.get(0).airSymbols());
    }

    @Override
    public Modulation modulation() {
      return sync.modulation();
    }
  }

  /** Find the end of a frame that has no readable header, within so many symbols. */
  record FindEnd(Sync sync, int symbols) implements Task {
    @Override
    public Patch patch() {
      return sync.patch(symbols);
    }

    @Override
    public Modulation modulation() {
      return sync.modulation();
    }
  }
}
