package io.chirpwatch.radio.phy;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A frame whose opening has been read, and the patch of air that was tuned for it. */
record OpenFrame(Tuners tuners, Patch patch, SymbolReader reader, Opening opening) {
  // In nats: the most that one symbol may say for or against the frame going on, and when to stop.
  private static final double MAX_EVIDENCE = 4;
  private static final double ENOUGH_EVIDENCE = 14;

  /** Reads the opening, if there is one where the sync says. */
  static Optional<OpenFrame> at(Tuners tuners, Sync sync, Patch patch) {
    SymbolReader reader = tuners.reader(sync, patch);
    return Opening.read(reader).map(opening -> new OpenFrame(tuners, patch, reader, opening));
  }

  Sync sync() {
    return reader.sync();
  }

  FrameDecoder decoder() {
    return new FrameDecoder(reader, opening);
  }

  double powerDbfs() {
    return 2 * Meter.decibels(opening.amplitude());
  }

  /** How the frame shows in the waterfall, if it has this code. */
  Footprint footprint(FrameCode code) {
    Sync sync = sync();
    Modulation modulation = sync.modulation();
    long start = sync.delimiter() - modulation.samples(opening.preambleSymbols() + 2);
    Patch extent =
        new Patch(
            start, sync.sampleAfter(code.airSymbols()), sync.offsetHz(), modulation.bandwidthHz());
    return new Footprint(extent, modulation, Statistics.square(opening.amplitude()));
  }

  /**
   * How many symbols follow the delimiter, by the evidence that each holds some chirp of the
   * frame's strength. It is {@code most} if the frame may go on.
   */
  int countSymbols(int most) {
    int m = sync().modulation().m();
    Tracker tracker = new Tracker(opening.tracker());
    float[] likelihoods = new float[m];
    int count = 0;
    double evidence = 0;
    for (int i = 0; i < most; i++) {
      reader.load(Layout.SILICON.data(m, i), tracker);
      reader.likelihoods(opening.amplitude(), 0, likelihoods);
      int value = BlockDecoder.likeliest(likelihoods, 1, 1)[0];
      // The best of M bins, and the likelihood leaves out a factor of about 10 that weak bins pay.
      double nats = likelihoods[value] - Math.log(10.0 * m);
      evidence += Math.max(-MAX_EVIDENCE, Math.min(MAX_EVIDENCE, nats));
      if (nats > 0) {
        reader.track(value, tracker, false);
      }
      if (evidence > 0) {
        count = i + 1;
        evidence = 0;
      } else if (!(evidence > -ENOUGH_EVIDENCE)) {
        return count;
      }
    }
    return most;
  }

  Outcome.Decoded decoded(FrameDecoder.Body body) {
    ChirpTrain waveform = new FrameFitter(reader, opening).fit(body);
    Reception reception =
        describe(body.code(), waveform, waveform.endSample(), body.payload(), null);
    return new Outcome.Decoded(sync(), patch, reception, waveform);
  }

  Outcome.Undecoded undecoded(@Nullable FrameCode code, long endSample, Rejection reason) {
    ChirpTrain waveform = new FrameFitter(reader, opening).fitOpening();
    return new Outcome.Undecoded(sync(), patch, describe(code, waveform, endSample, null, reason));
  }

  /** Measures a frame on its waveform, which without a payload is only the opening. */
  private Reception describe(
      @Nullable FrameCode code,
      ChirpTrain waveform,
      long endSample,
      @Nullable Payload payload,
      @Nullable Rejection reason) {
    Modulation modulation = sync().modulation();
    return new Reception(
        // A capture that begins with the frame may seem to begin a moment after it.
        Math.max(waveform.firstSample(), tuners.samples().start()),
        endSample,
        waveform.meanTurnsPerSample() * modulation.rateHz(),
        modulation.bandwidthHz(),
        modulation.sf(),
        modulation.inverted(),
        opening.preambleSymbols(),
        opening.syncWord(modulation.sf()),
        code != null ? code.header().codingRate() : null,
        code != null && code.lowDataRate(),
        code != null && code.implicit(),
        payload != null ? payload.hex() : null,
        payload != null ? payload.crc() : Crc.BAD,
        Meter.snrDb(modulation, waveform, tuners.tune(modulation, patch, waveform)),
        Meter.decibels(waveform.meanPower()),
        payload != null ? waveform : null,
        List.of(),
        reason);
  }
}
