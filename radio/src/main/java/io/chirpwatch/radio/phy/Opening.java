package io.chirpwatch.radio.phy;

import static io.chirpwatch.radio.phy.Statistics.square;

import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What comes before the data: the preamble, the sync word and the delimiter.
 *
 * @param amplitude the frame's amplitude in the chips
 * @param strength that amplitude, times the share of the delimiter that was found
 * @param snr a symbol's energy over the noise density
 * @param certain whether nothing but a frame could have given it
 * @param tracker trained on the whole opening; copy it before use
 */
record Opening(
    int preambleSymbols,
    int firstSyncSymbol,
    int secondSyncSymbol,
    double amplitude,
    double strength,
    double snr,
    boolean certain,
    Tracker tracker) {
  /** The index of the last preamble symbol, as {@link Slot#opening} counts. */
  static final int PREAMBLE_END = -3;

  /** Transmitters send at least six, but a capture may begin late. */
  private static final int SURE_SYMBOLS = 5;

  private static final int MAX_TRAINING_SYMBOLS = 12;
  private static final double MIN_SYMBOL_SNR = 4;

  /**
   * Of the preamble's amplitude. A guess that is one symbol off finds only a quarter of one chirp.
   */
  private static final double MIN_DELIMITER_SHARE = 0.52;

  private static final double STRAY_SHARE = 0.6;
  private static final double CERTAIN_SNR = 7;
  private static final double CERTAIN_DELIMITER_SHARE = 0.7;

  // In nats: the most that one symbol may say for or against the preamble going on, and when to
  // stop.
  private static final double MAX_EVIDENCE = 6;
  private static final double ENOUGH_EVIDENCE = 11;

  /** In nats: how much likelier a sync symbol is to be one that a nibble gives. */
  private static final float NIBBLE_PRIOR = 8;

  /** Reads the opening, if there is one where the reader's sync says. */
  static Optional<Opening> read(SymbolReader reader) {
    int m = reader.sync().modulation().m();
    Tracker backward = reader.newTracker();
    double[] amplitudes = new double[SURE_SYMBOLS];
    double[] noises = new double[SURE_SYMBOLS];
    for (int i = 0; i < SURE_SYMBOLS; i++) {
      reader.load(Slot.opening(m, PREAMBLE_END - i), backward);
      SymbolReader.Match match = reader.track(0, backward, true);
      amplitudes[i] = match.amplitude();
      noises[i] = match.noise();
    }
    double rough = Statistics.median(amplitudes);
    double noise = Statistics.median(noises);
    if (!(square(rough) > MIN_SYMBOL_SNR * noise)) {
      return Optional.empty();
    }
    int preamble = countPreamble(reader, backward, rough);

    Tracker tracker = reader.newTracker();
    int training = Math.min(preamble, MAX_TRAINING_SYMBOLS);
    amplitudes = new double[training];
    for (int i = training - 1; i >= 0; i--) {
      reader.load(Slot.opening(m, PREAMBLE_END - i), tracker);
      amplitudes[i] = reader.track(0, tracker, true).amplitude();
    }
    double amplitude = Statistics.median(amplitudes);
    int first = readSyncSymbol(reader, -2, tracker, amplitude);
    int second = readSyncSymbol(reader, -1, tracker, amplitude);
    double delimiter = 0;
    for (int i = 0; i < 2; i++) {
      reader.load(Slot.opening(m, i), tracker);
      SymbolReader.Match match = reader.track(0, tracker, true);
      // A chirp with half the power of all else in its window is there, however the frame has
      // faded.
      boolean dominant = square(match.amplitude()) > m / 2.0 * match.noise();
      delimiter += (dominant ? 1 : Math.min(match.amplitude() / amplitude, 1)) / 2;
    }
    if (!(delimiter > MIN_DELIMITER_SHARE)) {
      return Optional.empty();
    }
    // Any periodic signal holds a little of both chirps, but then it does so in every window.
    int strays =
        (holds(reader, new Slot(m, false, 0, 0), tracker, amplitude) ? 1 : 0)
            + (holds(
                    reader,
                    new Slot((long) PREAMBLE_END * m, true, 0, 0),
                    tracker,
                    amplitude * delimiter)
                ? 1
                : 0);
    double snr = square(amplitude) / noise;
    boolean certain =
        strays == 0
            && snr > CERTAIN_SNR
            && delimiter > CERTAIN_DELIMITER_SHARE
            && preamble > SURE_SYMBOLS;
    return strays < 2
        ? Optional.of(
            new Opening(
                preamble, first, second, amplitude, amplitude * delimiter, snr, certain, tracker))
        : Optional.empty();
  }

  /** Whether the preamble's last symbols all exceed an amplitude, though the sync be a chip off. */
  static boolean isStrongerThan(SymbolReader reader, double amplitude) {
    int m = reader.sync().modulation().m();
    Tracker tracker = reader.newTracker();
    for (int i = 0; i < SURE_SYMBOLS - 2; i++) {
      reader.load(Slot.opening(m, PREAMBLE_END - i), tracker);
      double power = 0;
      double noise = 0;
      for (int bin = -1; bin <= 1; bin++) {
        SymbolReader.Match match = reader.match(bin);
        power += square(match.amplitude()) - match.noise();
        noise += match.noise();
      }
      // Any strong signal puts much power in every bin, so these must stand out too.
      if (!(power > Math.max(square(amplitude), 2 * noise))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Each symbol is 8 times a nibble, which some chips take as signed. Below SF7 a symbol is too
   * short for a whole nibble, so a well-known word that fits is taken to be meant.
   */
  int syncWord(int sf) {
    int heard = ((firstSyncSymbol + 4) / 8 & 15) << 4 | ((secondSyncSymbol + 4) / 8 & 15);
    return IntStream.of(0x12, 0x34, 0x2B)
        .filter(word -> soundAlike(word, heard, sf))
        .findFirst()
        .orElse(heard & onAir(sf));
  }

  /** Whether two sync words give the same symbols. */
  static boolean soundAlike(int word, int other, int sf) {
    return ((word ^ other) & onAir(sf)) == 0;
  }

  /** Whether a slot holds a good part of an amplitude in symbol 0. */
  private static boolean holds(SymbolReader reader, Slot slot, Tracker tracker, double amplitude) {
    reader.load(slot, new Tracker(tracker));
    return reader.match(0).amplitude() > STRAY_SHARE * amplitude;
  }

  /** The bits of a sync word that reach the air. */
  private static int onAir(int sf) {
    return 0x11 * (Math.min(16, (1 << sf) / 8) - 1);
  }

  /** Walks back to where the evidence for a preamble was greatest. */
  private static int countPreamble(SymbolReader reader, Tracker tracker, double amplitude) {
    Sync sync = reader.sync();
    long most = (sync.delimiter() - sync.earliest()) / sync.modulation().samples(1) - 2;
    int count = SURE_SYMBOLS;
    double evidence = 0;
    for (int i = SURE_SYMBOLS; i < most && evidence > -ENOUGH_EVIDENCE; i++) {
      reader.load(Slot.opening(sync.modulation().m(), PREAMBLE_END - i), tracker);
      SymbolReader.Match match = reader.match(0);
      // The signal's threshold lies a little above half its amplitude, because noise has a
      // magnitude.
      double sought = SymbolReader.faintest(amplitude, match.noise());
      double nats = sought * (2 * match.amplitude() - sought) / match.noise() - 2;
      evidence += Math.max(-MAX_EVIDENCE, Math.min(MAX_EVIDENCE, nats));
      if (nats > 0) {
        reader.track(0, tracker, true);
      }
      if (evidence > 0) {
        count = i + 1;
        evidence = 0;
      }
    }
    return count;
  }

  private static int readSyncSymbol(
      SymbolReader reader, int index, Tracker tracker, double amplitude) {
    int m = reader.sync().modulation().m();
    float[] likelihoods = new float[m];
    reader.load(Slot.opening(m, index), tracker);
    reader.likelihoods(amplitude, 0, likelihoods);
    for (int value = 0; value < m; value += 8) {
      likelihoods[value] += value < 128 || value >= m - 64 ? NIBBLE_PRIOR : 0;
    }
    int value = BlockDecoder.likeliest(likelihoods, 1, 1)[0];
    reader.track(value, tracker, true);
    return value;
  }
}
