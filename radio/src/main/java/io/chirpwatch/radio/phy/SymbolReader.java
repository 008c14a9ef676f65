package io.chirpwatch.radio.phy;

import static io.chirpwatch.radio.phy.Statistics.square;

import io.chirpwatch.radio.dsp.Fft;
import io.chirpwatch.radio.dsp.Kernels;
import java.util.Arrays;

/** Reads a frame's symbols where a tracker expects them, and tells the tracker how it was wrong. */
final class SymbolReader {
  /** Below this symbol SNR a measurement is more noise than signal. */
  private static final double MIN_TRACKED_SNR = 3;

  /** The middle of the windows that the synchronizer's estimate comes from, in symbols. */
  private static final double SYNC_TIME = -5;

  private static final double DEEPEST_FADE = 0.25;

  /** In standard deviations. */
  private static final double CLEAR_OF_NOISE = 6;

  private final Sync sync;
  private final Baseband baseband;
  private final ChirpTable table;
  private final Fft fft;
  private final int m;
  private final float[] chipsRe;
  private final float[] chipsIm;
  private final float[] re;
  private final float[] im;
  private Slot slot;
  private double chipPower;

  // The mean of the chips that match last stripped.
  private double sumRe;
  private double sumIm;

  /**
   * How a symbol matched.
   *
   * @param turns its phase, less the tracker's prediction
   * @param noise the variance of the complex amplitude, judged from all else in the symbol's chips
   */
  record Match(double amplitude, double turns, double noise) {}

  SymbolReader(Sync sync, Baseband baseband) {
    this.sync = sync;
    this.baseband = baseband;
    m = sync.modulation().m();
    table = ChirpTable.of(sync.modulation().sf());
    fft = Fft.ofSize(m);
    chipsRe = new float[m];
    chipsIm = new float[m];
    re = new float[m];
    im = new float[m];
    slot = Slot.opening(m, 0);
  }

  Sync sync() {
    return sync;
  }

  Baseband baseband() {
    return baseband;
  }

  /** A tracker that knows only what the synchronizer found. */
  Tracker newTracker() {
    Modulation modulation = sync.modulation();
    return new Tracker(
        modulation,
        SYNC_TIME,
        modulation.sign() * (sync.offsetHz() - baseband.centerHz()) * modulation.symbolS());
  }

  /** When the tracker expects a slot to begin, on the baseband's clock. */
  double startOf(Slot at, Tracker tracker) {
    double chips = (double) at.chip() + tracker.delayChips() - tracker.stretchChips() / 2;
    return (double) (sync.delimiter() - baseband.origin())
        + sync.fraction()
        + chips * sync.modulation().samplesPerChip();
  }

  /** The transmitter's chip, in samples of the capture. */
  double samplesPerChip(Tracker tracker) {
    return sync.modulation().samplesPerChip() * (1 + tracker.stretchChips() / m);
  }

  /** Moves the tracker to a slot, and takes its chips with the predicted carrier removed. */
  void load(Slot next, Tracker tracker) {
    slot = next;
    tracker.moveTo((double) next.chip() / m + 0.5);
    baseband.chips(startOf(next, tracker), samplesPerChip(tracker), m, chipsRe, chipsIm);
    float first = (float) -((tracker.turns() + next.turns() - tracker.carrierBins() / 2) % 1);
    float step = (float) (-tracker.carrierBins() / m);
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
    Kernels kernels = Kernels.FASTEST;
    kernels.addSweep(1, first, step, 0, re, im, 0, m);
    kernels.multiply(chipsRe, chipsIm, 0, re, im, chipsRe, chipsIm, 0, m);
    chipPower = kernels.power(chipsRe, chipsIm, re, m) / m;
  }

  /**
   * Writes, for each value of the loaded symbol, the log-likelihood that it was sent rather than
   * nothing. With Y the value's bin, that is |2 A Y / noise + k| - k - A^2 / noise: non-coherent at
   * k = 0, and coherent as k grows.
   *
   * @param nominal the frame's amplitude. A is this, or less if no bin is that strong
   * @param phaseConfidence k, the reciprocal of the predicted phase's variance in radians
   * @return A^2 / noise: how plainly the symbol can be seen
   */
  double likelihoods(double nominal, double phaseConfidence, float[] out) {
    double peak = Math.min(transform(out), nominal);
    double noise = noiseBeside(square(peak), nominal * DEEPEST_FADE);
    return weigh(Math.max(peak, faintest(nominal, noise)), noise, phaseConfidence, out);
  }

  /** Likewise, non-coherent, with A the strongest bin's, or more if noise could have given that. */
  double likelihoodsAtAnyLevel(float[] out) {
    double peak = transform(out);
    double noise = noiseBeside(square(peak), peak);
    return weigh(Math.max(peak, CLEAR_OF_NOISE * Math.sqrt(noise)), noise, 0, out);
  }

  /** Dechirps and transforms the loaded symbol, and returns the amplitude of its strongest bin. */
  private double transform(float[] scratch) {
    table.dechirp(slot.down(), chipsRe, chipsIm, 0, re, im, 0);
    fft.forwardUnordered(re, im);
    Kernels.FASTEST.power(re, im, scratch, m);
    return Math.sqrt(Kernels.FASTEST.max(scratch, m)) / m;
  }

  private double weigh(double amplitude, double noise, double phaseConfidence, float[] out) {
    float gain = (float) (2 * amplitude / noise / m);
    float prior = (float) phaseConfidence;
    float offset = (float) (phaseConfidence + square(amplitude) / noise);
    for (int i = 0; i < m; i++) {
      float inPhase = gain * re[i] + prior;
      float quadrature = gain * im[i];
      re[i] = (float) Math.sqrt(inPhase * inPhase + quadrature * quadrature) - offset;
    }
    for (int value = 0; value < m; value++) {
      out[value] = re[fft.position((value + slot.shift()) & (m - 1))];
    }
    return square(amplitude) / noise;
  }

  /**
   * The least amplitude at which to look for a frame: it may fade, but noise must not pass for it.
   */
  static double faintest(double nominal, double noise) {
    return Math.min(nominal, Math.max(DEEPEST_FADE * nominal, CLEAR_OF_NOISE * Math.sqrt(noise)));
  }

  /** How well the loaded symbol matches a value. */
  Match match(int value) {
    int symbol = (value + slot.shift()) & (m - 1);
    table.strip(slot.down(), symbol, chipsRe, chipsIm, re, im);
    sumRe = mean(re, table.ones, 0);
    sumIm = mean(im, table.ones, 0);
    double amplitude = Math.sqrt(square(sumRe) + square(sumIm));
    double turns =
        Math.atan2(sumIm, sumRe) / (2 * Math.PI)
            + (slot.down() ? -1 : 1) * Chirp.phase(m, 0, symbol);
    return new Match(
        amplitude, turns - Math.rint(turns), noiseBeside(square(amplitude), amplitude));
  }

  /**
   * Corrects the tracker, taking the loaded symbol to have this value.
   *
   * <p>With the chirp stripped, a carrier error tilts the phase along time, and a delay tilts it
   * along the chirp's frequency, which wraps in mid-symbol. The two ramps correlate by rho. Their
   * sum and difference measure carrier minus delay and carrier plus delay, with independent errors.
   *
   * @param coherent whether to trust the phase to carry on from the last symbol
   */
  Match track(int value, Tracker tracker, boolean coherent) {
    Match match = match(value);
    double snr = square(match.amplitude()) / match.noise();
    if (!(snr >= MIN_TRACKED_SNR)) {
      return match;
    }
    int symbol = (value + slot.shift()) & (m - 1);
    int direction = slot.down() ? -1 : 1;
    double alongTime = tilt(0);
    double alongSweep = direction * tilt(symbol);
    double rho = direction * (1 - 6.0 * symbol * (m - symbol) / square(m));
    double turnsVariance = 1 / (2 * snr * square(2 * Math.PI));
    Tracker predicted = new Tracker(tracker);
    for (int sign = -1; sign <= 1; sign += 2) {
      double weight = (1 - sign * rho) / 12;
      if (weight > 0.01) {
        double bins = Math.max(-0.6, Math.min(0.6, (alongTime - sign * alongSweep) / weight));
        double learnt =
            tracker.carrierBins()
                - predicted.carrierBins()
                + sign * (tracker.delayChips() - predicted.delayChips());
        tracker.observeOffset(sign, bins - learnt, 2 * turnsVariance / weight);
      }
    }
    if (coherent) {
      double turns = match.turns() - (tracker.turns() - predicted.turns());
      tracker.observePhase(turns - Math.rint(turns), turnsVariance);
    }
    return match;
  }

  /** The mean of the stripped chips' phase in turns, weighted by the sweep from a chip on. */
  private double tilt(int fromChip) {
    double cross =
        mean(im, table.sweep, fromChip) * sumRe - mean(re, table.sweep, fromChip) * sumIm;
    return cross / (square(sumRe) + square(sumIm)) / (2 * Math.PI);
  }

  private double mean(float[] values, float[] weights, int from) {
    return Kernels.FASTEST.dot(values, 0, weights, from, m) / m;
  }

  /** The floor stands for the filter's own distortion, and keeps silence from dividing by zero. */
  private double noiseBeside(double signalPower, double amplitude) {
    return Math.max(
        Math.max(chipPower - signalPower, 0.01 * square(amplitude)) / m, Double.MIN_NORMAL);
  }
}
