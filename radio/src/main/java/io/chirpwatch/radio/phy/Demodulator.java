package io.chirpwatch.radio.phy;

import java.util.Arrays;
import java.util.List;

/** Reads a frame's blocks in order, in one {@link Mode}, and keeps the tracker up to date. */
final class Demodulator {
  /** What is assumed of the transmitter, in the order of trying. */
  enum Mode {
    /** Needs nothing of the phase, so it serves any transmitter. */
    NON_COHERENT(Layout.SILICON, false),

    /** About 1 dB more sensitive, and harder to mislead in a collision, where the phase holds. */
    COHERENT_SILICON(Layout.SILICON, true),

    COHERENT_SOFTWARE(Layout.SOFTWARE, true);

    private final Layout layout;
    private final boolean coherent;

    Mode(Layout layout, boolean coherent) {
      this.layout = layout;
      this.coherent = coherent;
    }
  }

  /** In nats. A symbol that leads by this much steers the tracker before its block is decoded. */
  private static final float SURE = 2;

  private final SymbolReader reader;
  private final Mode mode;
  private final double amplitude;
  private final float[][] likelihoods;
  private Tracker tracker;
  private int next;

  Demodulator(SymbolReader reader, Opening opening, Mode mode) {
    this.reader = reader;
    this.mode = mode;
    this.amplitude = opening.amplitude();
    this.likelihoods = new float[FrameCode.FIRST_BLOCK_SYMBOLS][reader.sync().modulation().m()];
    this.tracker = new Tracker(opening.tracker());
  }

  /** A demodulator that goes on from where another stands. */
  Demodulator(Demodulator other) {
    this.reader = other.reader;
    this.mode = other.mode;
    this.amplitude = other.amplitude;
    this.likelihoods = other.likelihoods;
    this.tracker = new Tracker(other.tracker);
    this.next = other.next;
  }

  Tracker tracker() {
    return tracker;
  }

  /** The likeliest words of the next block, best first. */
  List<BlockDecoder.Word> read(BlockCode code) {
    Tracker before = new Tracker(tracker);
    int[] guesses = new int[code.columns()];
    for (int column = 0; column < guesses.length; column++) {
      float[] values = likelihoods[column];
      load(column);
      reader.likelihoods(amplitude, mode.coherent ? tracker.phaseConfidence() : 0, values);
      int[] best = BlockDecoder.likeliest(values, code.spacing(), 2);
      guesses[column] = values[best[0]] - values[best[1]] > SURE ? best[0] : -1;
      if (guesses[column] >= 0) {
        reader.track(guesses[column], tracker, mode.coherent);
      }
    }
    List<BlockDecoder.Word> words = BlockDecoder.decode(code, likelihoods);
    int[] symbols = words.get(0).symbols();
    if (!Arrays.equals(symbols, guesses)) {
      tracker = before;
      for (int column = 0; column < symbols.length; column++) {
        load(column);
        reader.track(symbols[column], tracker, mode.coherent);
      }
    }
    next += symbols.length;
    return words;
  }

  private void load(int column) {
    reader.load(mode.layout.data(reader.sync().modulation().m(), next + column), tracker);
  }
}
