package io.chirpwatch.radio.phy;

/** How the reading of a synchronized frame ended. */
sealed interface Outcome {
  Sync sync();

  /** The air that was read to reach this outcome. */
  Patch patch();

  /** The frame's power. */
  double powerDbfs();

  /** There was a preamble and a delimiter, but no valid header. */
  record BadHeader(Sync sync, Patch patch, double powerDbfs) implements Outcome {}

  /** The header was valid, but the payload was damaged or cut off. */
  record BadPayload(Sync sync, Patch patch, Reception reception) implements Outcome {
    @Override
    public double powerDbfs() {
      return reception.powerDbfs();
    }
  }

  /** The whole frame was read. */
  record Decoded(Sync sync, Patch patch, Reception reception, ChirpTrain waveform)
      implements Outcome {
    @Override
    public double powerDbfs() {
      return reception.powerDbfs();
    }

    /** The air that the frame itself takes up. */
    Patch extent() {
      return new Patch(
          reception.startSample(),
          reception.endSample(),
          reception.offsetHz(),
          reception.bandwidthHz());
    }

    /**
     * Whether a tuner would pass nearly all of the frame into a patch, so that it can be
     * subtracted.
     */
    boolean liesWithin(Patch other) {
      double farEdgeHz =
          Math.abs(reception.offsetHz() - other.offsetHz()) + reception.bandwidthHz() / 2;
      return extent().sharesTimeWith(other) && farEdgeHz <= Tuner.PASS * other.bandwidthHz();
    }
  }
}
