package io.chirpwatch.radio.phy;

/** How the reading of a candidate ended. */
sealed interface Outcome {
  Sync sync();

  /** The air that was read to reach this outcome. */
  Patch patch();

  /** The frame's power. */
  double powerDbfs();

  /** There is too little to report: the opening is faint, or the samples end in the preamble. */
  record Abandoned(Sync sync, Patch patch, double powerDbfs, Rejection reason) implements Outcome {}

  /** There is a frame, but its header or payload was damaged or cut off. */
  record Undecoded(Sync sync, Patch patch, Reception reception) implements Outcome {
    @Override
    public double powerDbfs() {
      return reception.powerDbfs();
    }

    boolean hasHeader() {
      return reception.codingRate() != null;
    }
  }

  /** The whole frame was read. */
  record Decoded(Sync sync, Patch patch, Reception reception, ChirpTrain waveform)
      implements Outcome {
    @Override
    public double powerDbfs() {
      return reception.powerDbfs();
    }

    boolean reaches(Patch other) {
      return reception.extent().reaches(other);
    }
  }
}
