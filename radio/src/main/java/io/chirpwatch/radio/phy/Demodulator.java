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

    COHERENT_SOFTWARE(Layout.SOFTWARE, true),

    /** Takes each symbol at its own level, for a deep fade or a step in the sensor's gain. */
    ANY_LEVEL(Layout.SILICON, false);

    private final Layout layout;
    private final boolean coherent;

    Mode(Layout layout, boolean coherent) {
      this.layout = layout;
      this.coherent = coherent;
    }
  }

  /** In nats. A symbol that leads by this much steers the tracker before its block is decoded. */
  private static final float SURE = 2;

  // Symbol energy over noise density. The code gives out at about 12.
  private static final double MIN_VISIBLE_SNR = 5;
  private static final double WELL_ABOVE_NOISE = 30;

  private final SymbolReader reader;
  private final Mode mode;
  private final Opening opening;
  private final float[][] likelihoods;
  private Tracker tracker;
  private int next;

  Demodulator(SymbolReader reader, Opening opening, Framing framing, Mode mode) {
    this.reader = reader;
    this.next = framing.extraSymbols();
    this.mode = mode;
    this.opening = opening;
    this.likelihoods = new float[FrameCode.FIRST_BLOCK_SYMBOLS][reader.sync().modulation().m()];
    this.tracker = new Tracker(opening.tracker());
  }

  /** A demodulator that goes on from where another stands. */
  Demodulator(Demodulator other) {
    this.reader = other.reader;
    this.mode = other.mode;
    this.opening = other.opening;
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
    double[] snrs = new double[code.columns()];
    for (int column = 0; column < guesses.length; column++) {
      float[] values = likelihoods[column];
      load(column);
      snrs[column] =
          mode == Mode.ANY_LEVEL
              ? reader.likelihoodsAtAnyLevel(values)
              : reader.likelihoods(
                  opening.amplitude(), mode.coherent ? tracker.phaseConfidence() : 0, values);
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
    return words.stream().map(word -> assessed(code, word, snrs)).toList();
  }

  /**
   * Any four symbols make a word, so it takes a fifth to confirm one. Noise alone hides no symbol
   * of a frame that is well above it; if symbols are missing there, those that were seen may be
   * another's.
   */
  private BlockDecoder.Word assessed(BlockCode code, BlockDecoder.Word word, double[] snrs) {
    int seen = 0;
    int visible = 0;
    for (int column = 0; column < snrs.length; column++) {
      if (snrs[column] >= MIN_VISIBLE_SNR) {
        visible++;
        seen +=
            likelihoods[column][word.symbols()[column]] > code.nats() / BlockCode.DATA_COLUMNS
                ? 1
                : 0;
      }
    }
    boolean doubtful =
        (opening.snr() > WELL_ABOVE_NOISE ? seen : visible) <= BlockCode.DATA_COLUMNS;
    return new BlockDecoder.Word(word.symbols(), word.likelihood(), seen, doubtful);
  }

  private void load(int column) {
    reader.load(mode.layout.data(reader.sync().modulation().m(), next + column), tracker);
  }
}
