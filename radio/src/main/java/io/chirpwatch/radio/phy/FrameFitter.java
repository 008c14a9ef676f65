package io.chirpwatch.radio.phy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Rebuilds a frame's waveform from its symbols. Timing and carrier come from a tracker that runs
 * backward from the frame's end, so it is settled throughout. Each symbol takes its own measured
 * phase, and the median amplitude of its neighbourhood.
 */
final class FrameFitter {
  private static final int AMPLITUDE_NEIGHBOURS = 4;

  /** The span over which the chip filter's loss is measured, in chips. */
  private static final int CALIBRATION_CHIPS = 1 << 14;

  private final SymbolReader reader;
  private final Opening opening;
  private final Modulation modulation;
  private final int m;

  FrameFitter(SymbolReader reader, Opening opening) {
    this.reader = reader;
    this.opening = opening;
    this.modulation = reader.sync().modulation();
    this.m = modulation.m();
  }

  /** The opening alone, up to the end of the second downchirp. */
  ChirpTrain fitOpening() {
    return train(openingBackward(new Tracker(opening.tracker()), false));
  }

  ChirpTrain fit(FrameDecoder.Body body) {
    int extra = body.code().framing().extraSymbols();
    Layout layout = layoutOf(body.symbols(), extra);
    Tracker tracker = new Tracker(body.tracker());
    List<Chirp> backward = new ArrayList<>();
    for (int i = body.symbols().length - 1; i >= 0; i--) {
      backward.add(fit(layout.data(m, extra + i), body.symbols()[i], tracker));
    }
    for (int i = extra - 1; i >= 0; i--) {
      // Nothing says what these carry, so they are taken as heard.
      float[] likelihoods = new float[m];
      reader.load(layout.data(m, i), tracker);
      reader.likelihoods(opening.amplitude(), 0, likelihoods);
      backward.add(fit(layout.data(m, i), BlockDecoder.likeliest(likelihoods, 1, 1)[0], tracker));
    }
    backward.addAll(openingBackward(tracker, true));
    return train(backward);
  }

  /** The layout under which the phase runs on more smoothly, from the delimiter into the data. */
  private Layout layoutOf(int[] symbols, int extra) {
    Layout best = Layout.SILICON;
    double bestSmoothness = Double.NEGATIVE_INFINITY;
    for (Layout layout : Layout.values()) {
      Tracker tracker = new Tracker(opening.tracker());
      double smoothness = 0;
      for (int i = 0; i < FrameCode.FIRST_BLOCK_SYMBOLS; i++) {
        reader.load(layout.data(m, extra + i), tracker);
        smoothness += Math.cos(2 * Math.PI * reader.track(symbols[i], tracker, true).turns());
      }
      if (smoothness > bestSmoothness) {
        best = layout;
        bestSmoothness = smoothness;
      }
    }
    return best;
  }

  private List<Chirp> openingBackward(Tracker tracker, boolean withQuarter) {
    List<Chirp> backward = new ArrayList<>();
    for (int index = 1; index > Opening.PREAMBLE_END - opening.preambleSymbols(); index--) {
      int value =
          index == -2 ? opening.firstSyncSymbol() : index == -1 ? opening.secondSyncSymbol() : 0;
      backward.add(fit(Slot.opening(m, index), value, tracker));
    }
    if (withQuarter) {
      backward.add(0, backward.get(0).repeated());
    }
    return backward;
  }

  /** Measures one symbol, and gives it in the terms of the capture. */
  private Chirp fit(Slot slot, int value, Tracker tracker) {
    reader.load(slot, tracker);
    double predictedTurns = tracker.turns();
    SymbolReader.Match match = reader.track(value, tracker, false);
    double start = reader.startOf(slot, tracker);
    double samplesPerChip = reader.samplesPerChip(tracker);
    double turns = predictedTurns + match.turns() + slot.turns() - tracker.carrierBins() / 2;
    Baseband baseband = reader.baseband();
    return new Chirp(
        m,
        (value + slot.shift()) & (m - 1),
        slot.down() != modulation.inverted(),
        start,
        samplesPerChip,
        (baseband.oscillatorTurns(start) + modulation.sign() * turns) % 1,
        baseband.centerHz() / modulation.rateHz()
            + modulation.sign() * tracker.carrierBins() / (m * samplesPerChip),
        match.amplitude());
  }

  private ChirpTrain train(List<Chirp> backward) {
    Collections.reverse(backward);
    double[] amplitudes = backward.stream().mapToDouble(Chirp::amplitude).toArray();
    List<Chirp> chirps = new ArrayList<>();
    for (int i = 0; i < amplitudes.length; i++) {
      int from = Math.max(0, i - AMPLITUDE_NEIGHBOURS);
      int to = Math.min(amplitudes.length, i + AMPLITUDE_NEIGHBOURS + 1);
      chirps.add(
          backward
              .get(i)
              .withAmplitude(Statistics.median(Arrays.copyOfRange(amplitudes, from, to))));
    }
    ChirpTrain rough = new ChirpTrain(reader.baseband().origin(), chirps);
    double from =
        Math.max(rough.start(), rough.end() - CALIBRATION_CHIPS * modulation.samplesPerChip());
    return rough.scaled(reader.baseband().gainOf(rough, from, rough.end()));
  }
}
