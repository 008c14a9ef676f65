package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Fft;
import io.chirpwatch.radio.dsp.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Finds the preambles of one SF and polarity in a stream of chips.
 *
 * <p>However a window of M chips falls on a preamble, it dechirps to a tone, in the same bin each
 * time. Each bin's power, relative to the window's mean, is summed over the last seven windows. A
 * cap on each term keeps a few strong data symbols from passing for a preamble. A preamble is
 * reported when its tone stops, so its length does not matter.
 */
final class PreambleDetector {
  static final int WINDOWS = 7;

  /** Windows before a run's first in which its preamble may have begun. */
  static final int LEAD_WINDOWS = WINDOWS + 5;

  private static final float CAP = 8;

  /** Noise alone sums to 7. */
  private static final float OPEN_AT = 28;

  private static final float CLOSE_AT = 20;
  private static final int MAX_RUNS = 3;

  /** Told of each preamble, with the chips counted on the stream's own grid. */
  interface Listener {
    /**
     * Takes a preamble that has ended.
     *
     * @param firstChip it did not begin before this chip
     * @param lastChip were the carrier exact, a symbol near the preamble's end would begin here
     */
    void preamble(int sf, boolean inverted, long firstChip, long lastChip);
  }

  /** A tone that stays in about one bin. */
  private static final class Run {
    final long firstWindow;
    long lastStrongWindow;
    int bin;

    Run(long window, int bin) {
      this.firstWindow = window;
      this.lastStrongWindow = window;
      this.bin = bin;
    }
  }

  /** Working arrays, which detectors on one thread share to stay in the cache. */
  static final class Scratch {
    final float[] re = new float[1 << Modulation.MAX_SF];
    final float[] im = new float[re.length];
    final float[] power = new float[re.length];
  }

  private final int sf;
  private final int m;
  private final boolean inverted;

  /** How far from a strong tone its sidelobes can reach the cap. */
  private final int sidelobeBins;

  private final Scratch scratch;
  private final Listener listener;
  private final ChirpTable table;
  private final Fft fft;
  private final float[][] terms;
  private final float[] sums;
  private final List<Run> runs = new ArrayList<>();
  private long window;

  /** Makes a detector whose first window is the first whole one from {@code firstChip} on. */
  PreambleDetector(int sf, boolean inverted, long firstChip, Scratch scratch, Listener listener) {
    this.sf = sf;
    this.m = 1 << sf;
    this.inverted = inverted;
    this.sidelobeBins = 2 + (int) Math.sqrt(m) / 3;
    this.scratch = scratch;
    this.listener = listener;
    this.table = ChirpTable.of(sf);
    this.fft = Fft.ofSize(m);
    this.terms = new float[WINDOWS][m];
    this.sums = new float[m];
    this.window = -Math.floorDiv(-firstChip, m);
  }

  /** No preamble that is yet to be reported began before this chip. */
  long horizonChip() {
    return ((runs.isEmpty() ? window : runs.get(0).firstWindow) - LEAD_WINDOWS) * m;
  }

  /**
   * Searches every new whole window among {@code count} chips, the first numbered {@code
   * firstChip}.
   */
  void scan(float[] re, float[] im, long firstChip, int count) {
    Kernels kernels = Kernels.FASTEST;
    for (; (window + 1) * m <= firstChip + count; window++) {
      table.dechirp(inverted, re, im, (int) (window * m - firstChip), scratch.re, scratch.im);
      fft.forwardUnordered(scratch.re, scratch.im);
      float gain = m / kernels.power(scratch.re, scratch.im, scratch.power, m);
      if (!(gain > 0 && gain < Float.POSITIVE_INFINITY)) {
        // Silence or overflow. A NaN would never leave the sums.
        Arrays.fill(scratch.power, 0);
        gain = 0;
      }
      float[] oldest = terms[Math.floorMod(window, WINDOWS)];
      float greatest = kernels.slide(scratch.power, gain, CAP, oldest, sums, m);
      if (!runs.isEmpty()) {
        followRuns(gain);
      }
      if (greatest >= OPEN_AT && runs.size() < MAX_RUNS) {
        openRun();
      }
    }
  }

  /** Reports the preambles that were still going on. */
  void flush() {
    runs.forEach(this::report);
    runs.clear();
  }

  private void followRuns(float gain) {
    for (Iterator<Run> open = runs.iterator(); open.hasNext(); ) {
      Run run = open.next();
      int best = run.bin;
      for (int neighbour = run.bin - 1; neighbour <= run.bin + 1; neighbour += 2) {
        // Only a window that still holds the tone can show where it drifts.
        boolean clear = gain * power(neighbour) >= CAP && power(neighbour) > power(best);
        if (clear && sum(neighbour) >= sum(best)) {
          best = neighbour & (m - 1);
        }
      }
      run.bin = best;
      if (sum(best) >= OPEN_AT) {
        run.lastStrongWindow = window;
      } else if (sum(best) < CLOSE_AT) {
        report(run);
        open.remove();
      }
    }
  }

  private void openRun() {
    int crossed = -1;
    for (int position = 0; position < m; position++) {
      if (sums[position] >= OPEN_AT && (crossed < 0 || sums[position] > sum(crossed))) {
        int bin = fft.position(position);
        crossed = isSidelobe(bin) ? crossed : bin;
      }
    }
    if (crossed < 0) {
      return;
    }
    // A strong tone fills its sidelobes to the cap, so one of those may have crossed first.
    int peak = crossed;
    for (int bin = crossed - sidelobeBins; bin <= crossed + sidelobeBins; bin++) {
      if (sum(bin) >= CLOSE_AT && power(bin) > power(peak)) {
        peak = bin & (m - 1);
      }
    }
    if (!isSidelobe(peak)) {
      runs.add(new Run(window, peak));
    }
  }

  private boolean isSidelobe(int bin) {
    for (Run run : runs) {
      int distance = (bin - run.bin) & (m - 1);
      if (Math.min(distance, m - distance) <= sidelobeBins) {
        return true;
      }
    }
    return false;
  }

  private void report(Run run) {
    // A tone in bin k means that the window began k chips into a symbol.
    int into = (inverted ? -run.bin : run.bin) & (m - 1);
    listener.preamble(
        sf, inverted, (run.firstWindow - LEAD_WINDOWS) * m, run.lastStrongWindow * m - into);
  }

  private float sum(int bin) {
    return sums[fft.position(bin & (m - 1))];
  }

  private float power(int bin) {
    return scratch.power[fft.position(bin & (m - 1))];
  }
}
