package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Fft;
import io.chirpwatch.radio.dsp.Kernels;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Finds the preambles of one SF and polarity in a stream of chips.
 *
 * <p>However a window of M chips falls on a preamble, it dechirps to a tone, in the same bin each
 * time. A preamble is a bin whose power, relative to the window's mean, sums high over seven
 * windows. A cap on each term keeps a few strong data symbols from passing for one. It is reported
 * when its tone stops, so its length does not matter.
 *
 * <p>Only the even windows are transformed. Where a bin sums high over the last four of those, that
 * one bin is worked out for the windows between, which costs a tenth as much.
 */
final class PreambleDetector {
  static final int WINDOWS = 7;

  /** Windows before a run's first in which its preamble may have begun. */
  static final int LEAD_WINDOWS = WINDOWS + 5;

  private static final int CAP = 8;

  /** What a mean power comes to in the sums over the even windows. */
  private static final float UNIT = (float) Kernels.SLIDE_CAP / CAP;

  /** How far the sum must fall for a run to close. */
  private static final float HYSTERESIS = CAP;

  /**
   * Of the second strongest of seven windows, the least that the fifth must hold. The delimiter of
   * a frame of the other polarity fills three, and two equal data symbols fill four.
   */
  private static final float EVENNESS = 0.12f;

  private static final int MAX_RUNS = 3;

  /** Told of each preamble, with the chips counted on the stream's own grid. */
  interface Listener {
    /**
     * Takes a preamble that has ended.
     *
     * @param firstChip it did not begin before this chip
     * @param lastChip were the carrier exact, a symbol near the preamble's end would begin here
     * @param unfinished whether the chips ended first
     */
    void preamble(int sf, boolean inverted, long firstChip, long lastChip, boolean unfinished);
  }

  /** A tone that stays in about one bin. */
  private static final class Run {
    final long firstWindow;

    /** The last seven windows' powers, each at its number modulo seven. */
    final float[] powers = new float[WINDOWS];

    long lastStrongWindow;

    /** The last window in which the sum was within one term of its highest. */
    long lastFullWindow;

    float highest;
    int bin;

    Run(long window, int bin) {
      this.firstWindow = window;
      this.lastStrongWindow = window;
      this.lastFullWindow = window;
      this.bin = bin;
    }
  }

  /** Working arrays, which detectors on one thread share to stay in the cache. */
  static final class Scratch {
    /** Short windows are transformed together, up to this many chips. */
    private static final int TOGETHER = 2048;

    private final float[] re = new float[1 << Modulation.MAX_SF];
    private final float[] im = new float[re.length];
    private final float[] powers = new float[WINDOWS + 2];
  }

  private final int sf;
  private final int m;
  private final boolean inverted;

  /** How far from a strong tone its sidelobes can reach the cap. */
  private final int sidelobeBins;

  /** The sum that opens a run; noise alone gives 7. A false start costs more at a higher SF. */
  private final float openAt;

  /** The sum over the even windows that earns a look. Noise reaches it in one window of eight. */
  private final int lookAt;

  private final Chips chips;
  private final Scratch scratch;
  private final Listener listener;
  private final ChirpTable table;
  private final Fft fft;
  private final int[] history;
  private final List<Run> runs = new ArrayList<>();

  /** The next even window. It is searched together with the one after it. */
  private long window;

  /** Where its spectrum lies in the scratch arrays. */
  private int spectrum;

  /** The bin that was last looked into. */
  private int looked = -1;

  /** Makes a detector that starts with the chips that are yet to come. */
  PreambleDetector(int sf, boolean inverted, Chips chips, Scratch scratch, Listener listener) {
    this.sf = sf;
    this.m = 1 << sf;
    this.inverted = inverted;
    this.sidelobeBins = 2 + (int) Math.sqrt(m) / 3;
    this.openAt = Math.max(24, 18.4f + 0.8f * sf);
    this.lookAt = (int) ((6.8 + 0.8 * sf) * UNIT);
    this.chips = chips;
    this.scratch = scratch;
    this.listener = listener;
    this.table = ChirpTable.of(sf);
    this.fft = Fft.ofSize(m);
    this.history = new int[m];
    this.window = (chips.end() >> sf) & -2L;
  }

  /** No preamble that is yet to be reported began before this chip. */
  long horizonChip() {
    return ((runs.isEmpty() ? window - 1 : runs.get(0).firstWindow) - LEAD_WINDOWS) * m;
  }

  /** Searches every new pair of whole windows. */
  void scan() {
    int most = Math.max(1, Scratch.TOGETHER / m);
    while (window + 2 <= chips.end() >> sf) {
      int count = (int) Math.min(most, ((chips.end() >> sf) - window) / 2);
      for (int i = 0; i < count; i++) {
        int at = chips.at((window + 2L * i) * m);
        table.dechirp(inverted, chips.re, chips.im, at, scratch.re, scratch.im, i * m);
      }
      fft.forwardUnordered(scratch.re, scratch.im, count);
      for (spectrum = 0; spectrum < count * m; spectrum += m, window += 2) {
        searchPair();
      }
    }
  }

  /** Searches the rest, and reports the preambles that were still going on. */
  void finish() {
    scan();
    runs.forEach(run -> report(run, true));
    runs.clear();
  }

  private void searchPair() {
    float gain = chips.gain(chips.at(window * m), m);
    int greatest = Kernels.FASTEST.slide(scratch.re, scratch.im, spectrum, gain * UNIT, history, m);
    if (!runs.isEmpty()) {
      followRuns(gain);
    }
    if (greatest >>> 16 >= lookAt && runs.size() < MAX_RUNS) {
      look(fft.bin(greatest & 0xFFFF), gain);
    }
  }

  private void followRuns(float gain) {
    for (Iterator<Run> open = runs.iterator(); open.hasNext(); ) {
      Run run = open.next();
      int best = run.bin;
      for (int neighbour = run.bin - 1; neighbour <= run.bin + 1; neighbour += 2) {
        // Only a window that still holds the tone can show where it drifts.
        boolean clear = gain * newest(neighbour) >= CAP && newest(neighbour) > newest(best);
        if (clear && sum(neighbour) >= sum(best)) {
          best = neighbour & (m - 1);
        }
      }
      run.bin = best;
      if (!extend(run, window) || !extend(run, window + 1)) {
        report(run, false);
        open.remove();
      }
    }
  }

  /** Adds a window to a run, and says whether its tone goes on. */
  private boolean extend(Run run, long next) {
    run.powers[Math.floorMod(next, WINDOWS)] = power(next, run.bin);
    float sum = cappedSum(run.powers, 0);
    if (sum >= openAt) {
      run.lastStrongWindow = next;
    }
    run.highest = Math.max(run.highest, sum);
    if (sum >= run.highest - CAP) {
      run.lastFullWindow = next;
    }
    return sum >= openAt - HYSTERESIS;
  }

  /** Looks into the highest sum, and into the next if something other than noise is there. */
  private void look(int highest, float gain) {
    boolean stale = highest == looked && gain * newest(highest) < CAP / 3f;
    looked = highest;
    boolean taken = isSidelobe(highest);
    if ((!taken && !stale && tryToOpen(peakNear(highest)))
        || (!taken && sum(highest) < lookAt + CAP / 2 * UNIT)) {
      return;
    }
    int next = -1;
    for (int position = 0, most = lookAt - 1; position < m; position++) {
      if (Kernels.slidingSum(history[position]) > most) {
        int bin = fft.bin(position);
        if (!isSidelobe(bin) && !areClose(bin, highest)) {
          next = bin;
          most = sum(bin);
        }
      }
    }
    if (next >= 0) {
      tryToOpen(peakNear(next));
    }
  }

  /** A strong tone fills its sidelobes to the cap, so one of those may have the highest sum. */
  private int peakNear(int crossed) {
    int peak = crossed;
    for (int bin = crossed - sidelobeBins; bin <= crossed + sidelobeBins; bin++) {
      if (sum(bin) >= sum(crossed) * 3 / 4 && newest(bin) > newest(peak)) {
        peak = bin & (m - 1);
      }
    }
    return peak;
  }

  /** Opens a run if a bin sums high over seven windows that hold the four even ones. */
  private boolean tryToOpen(int bin) {
    if (isSidelobe(bin) || hasTwin(bin)) {
      return false;
    }
    float[] powers = scratch.powers;
    long first = window - WINDOWS;
    float odd = 0;
    for (int i = 2; i < powers.length - 1; i += 2) {
      powers[i] = power(first + i, bin);
      odd += Math.min(powers[i], CAP);
    }
    // The seven might trade their weakest end for the window beyond the other.
    if (sum(bin) / UNIT + odd + CAP / 2f < openAt) {
      return false;
    }
    for (int i = 0; i < powers.length; i++) {
      powers[i] = i % 2 == 0 && i > 0 && i < powers.length - 1 ? powers[i] : power(first + i, bin);
    }
    Run run = null;
    for (int from = 0; from + WINDOWS <= powers.length; from++) {
      if (cappedSum(powers, from) >= openAt && isEven(powers, from)) {
        run = run == null ? new Run(window - 1 + from, bin) : run;
        run.lastStrongWindow = window - 1 + from;
      }
    }
    if (run == null) {
      return false;
    }
    for (int i = powers.length - WINDOWS; i < powers.length; i++) {
      run.powers[Math.floorMod(first + i, WINDOWS)] = powers[i];
    }
    return runs.add(run);
  }

  /** Chirps of the same slope and half the bandwidth give two tones, half the bins apart. */
  private boolean hasTwin(int bin) {
    int twin = bin + m / 2;
    return sum(twin) >= lookAt && sum(twin) >= sum(bin) * 3 / 4 && newest(twin) > newest(bin) / 4;
  }

  private static float cappedSum(float[] powers, int from) {
    float sum = 0;
    for (int i = from; i < from + WINDOWS; i++) {
      sum += Math.min(powers[i], CAP);
    }
    return sum;
  }

  private static boolean isEven(float[] powers, int from) {
    float strongest = 0;
    float second = 0;
    for (int i = from; i < from + WINDOWS; i++) {
      second = Math.max(second, Math.min(strongest, powers[i]));
      strongest = Math.max(strongest, powers[i]);
    }
    int filled = 0;
    for (int i = from; i < from + WINDOWS; i++) {
      filled += powers[i] >= EVENNESS * second ? 1 : 0;
    }
    return filled >= 5;
  }

  private boolean isSidelobe(int bin) {
    for (Run run : runs) {
      if (areClose(bin, run.bin)) {
        return true;
      }
    }
    return false;
  }

  private boolean areClose(int bin, int other) {
    int distance = (bin - other) & (m - 1);
    return Math.min(distance, m - distance) <= sidelobeBins;
  }

  private void report(Run run, boolean unfinished) {
    long firstChip = (run.firstWindow - LEAD_WINDOWS) * m;
    listener.preamble(
        sf, inverted, firstChip, run.lastStrongWindow * m - into(run.bin), unfinished);
    // Data symbols in the same bin can prolong a run past where the synchronizer would look.
    if (!unfinished && run.lastStrongWindow - run.lastFullWindow >= WINDOWS) {
      listener.preamble(
          sf, inverted, firstChip, (run.lastFullWindow + 2) * m - into(run.bin), false);
    }
  }

  /** A tone in bin k means that the window began k chips into a symbol. */
  private int into(int bin) {
    return (inverted ? -bin : bin) & (m - 1);
  }

  /** One bin of any recent window, relative to that window's mean. */
  private float power(long of, int bin) {
    int at = chips.at(of * m);
    float power = chips.gain(at, m) * table.correlate(inverted, into(bin), chips.re, chips.im, at);
    return Float.isFinite(power) ? power : 0;
  }

  private int sum(int bin) {
    return Kernels.slidingSum(history[fft.position(bin & (m - 1))]);
  }

  /** A bin's unscaled power in the even window at hand. */
  private float newest(int bin) {
    int at = spectrum + fft.position(bin & (m - 1));
    return scratch.re[at] * scratch.re[at] + scratch.im[at] * scratch.im[at];
  }
}
