package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.dsp.Fft;
import io.chirpwatch.radio.dsp.Kernels;
import io.chirpwatch.radio.dsp.Samples;
import io.chirpwatch.radio.dsp.Welch;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Waveform;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Lays Welch segments over a frame and the time around it, and transforms them one at a time. */
final class Segments {
  /** Fewer segments than this make no usable average. */
  static final int FEWEST = 6;

  /** Bins this fine keep most of a tone within a 1 kHz reference bandwidth. */
  private static final double WIDEST_BIN_HZ = 600;

  /** How far the background reaches on each side. It is within the receiver's context. */
  private static final double BACKGROUND_S = 0.06;

  /** Left out at each edge of the frame, where the amplifier ramps. */
  private static final double GUARD_S = 100e-6;

  /** More segments than this add little, as the background has far fewer. */
  private static final int MOST = 512;

  private static final int FEWEST_RUNS = 4;
  private static final int SHORTEST_RUN = 32;

  /** The mean square of a Hann window. */
  private static final double WINDOW_POWER = 0.375;

  /** The complex spectrum of the samples, in the segment last loaded. */
  final float[] re;

  final float[] im;

  /** The same of the ideal waveform. */
  final float[] idealRe;

  final float[] idealIm;

  private final Reception frame;
  private final Waveform waveform;
  private final Samples recorded;
  private final Samples samples;
  private final Welch welch;
  private final long guard;
  private @Nullable Fft fft;

  Segments(Reception frame, Waveform waveform, Samples recorded, Welch welch) {
    this.frame = frame;
    this.waveform = waveform;
    this.recorded = recorded;
    samples = new Remainder(recorded, frame.overlapping());
    this.welch = welch;
    guard = Math.round(GUARD_S * samples.rateHz());
    re = new float[size()];
    im = new float[size()];
    idealRe = new float[size()];
    idealIm = new float[size()];
  }

  /** The segment length for a sample rate: a power of two that lasts 1.7 to 3.3 ms. */
  static int sizeFor(double rateHz) {
    return Math.max(16, 2 * Integer.highestOneBit((int) (rateHz / WIDEST_BIN_HZ)));
  }

  int size() {
    return welch.size();
  }

  double rateHz() {
    return samples.rateHz();
  }

  /** The samples, less the decoded frames that overlap this one. */
  Samples samples() {
    return samples;
  }

  Waveform waveform() {
    return waveform;
  }

  double binHz() {
    return samples.rateHz() / size();
  }

  /** Bins as a curve over the offset from the frame's carrier. */
  PowerCurve curve(float[] bins, double gain) {
    return new PowerCurve(bins, gain, -samples.rateHz() / 2 - frame.offsetHz(), binHz());
  }

  /**
   * Where the segments inside the frame start: about half overlapping, and touching both ends. A
   * long frame is sampled in evenly spread runs of whole symbols, which sweep the channel evenly.
   */
  long[] inside() {
    long first = frame.startSample() + guard;
    long room = frame.endSample() - guard - size() - first;
    long steps = room / (size() / 2);
    if (steps < 1) {
      return new long[0];
    }
    double symbolSamples = (1 << frame.sf()) / frame.bandwidthHz() * rateHz();
    double symbol = symbolSamples * (double) steps / (double) room;
    long run = Math.round(Math.ceil(SHORTEST_RUN / symbol) * symbol);
    long runs = Math.max(FEWEST_RUNS, MOST / run);
    LongStream chosen = LongStream.rangeClosed(0, steps);
    if (steps > runs * (run + symbol)) {
      // Symbols are counted back from the end, as the delimiter's length is not a whole one.
      double spare = (double) (steps + 1 - run);
      LongUnaryOperator start =
          r ->
              r == 0
                  ? 0
                  : Math.round(
                      spare - symbol * Math.floor(spare / symbol * (1 - r / (runs - 1.0))));
      chosen = LongStream.range(0, runs * run).map(i -> start.applyAsLong(i / run) + i % run);
    }
    return chosen.map(i -> first + room * i / steps).toArray();
  }

  /** The segments before the frame, nearest first; none if the run holds too few. */
  long[] before() {
    long edge = frame.startSample() - guard;
    return outside(edge - size(), -size() / 2, edge - samples.start());
  }

  /** The segments after the frame, nearest first; none if the run holds too few. */
  long[] after() {
    long edge = frame.endSample() + guard;
    return outside(edge, size() / 2, samples.end() - edge);
  }

  /** Loads the spectrum of the samples. */
  void load(long first) {
    samples.read(first, size(), re, im);
    welch.transform(re, im);
  }

  /** Loads the spectra of the samples and of the ideal waveform. */
  void loadWithIdeal(long first) {
    load(first);
    waveform.render(first, size(), idealRe, idealIm);
    welch.transform(idealRe, idealIm);
  }

  /**
   * Loads the spectrum of the samples over the ideal waveform, times the latter's power. The frame
   * becomes a tone at the middle bin, and a copy of it a tone as far away as the copy is.
   */
  void loadDespread(long first) {
    samples.read(first, size(), re, im);
    waveform.render(first, size(), idealRe, idealIm);
    for (int i = 0; i < size(); i++) {
      idealIm[i] = -idealIm[i];
    }
    Kernels.FASTEST.multiply(re, im, 0, idealRe, idealIm, re, im, 0, size());
    welch.transform(re, im);
  }

  /** Turns the spectrum that is loaded back into samples, which keep the window's shape. */
  void invert() {
    fft = fft == null ? Fft.ofSize(size()) : fft;
    // With I and Q exchanged, this is the inverse.
    fft.forward(im, re);
    float gain = (float) Math.sqrt(WINDOW_POWER);
    for (int i = 0; i < size(); i++) {
      // Bin 0 lies half the sample rate below the centre.
      re[i] *= i % 2 == 0 ? gain : -gain;
      im[i] *= i % 2 == 0 ? gain : -gain;
    }
  }

  /** The periodogram of what is loaded. It takes the place of {@link #re}. */
  float[] power() {
    Kernels.FASTEST.power(re, im, re, size());
    return re;
  }

  /** The sum of the samples' periodograms over some segments. */
  float[] totalPower(long[] firsts) {
    float[] sum = new float[size()];
    for (long first : firsts) {
      load(first);
      addPowerTo(sum);
    }
    return sum;
  }

  /** Adds the periodogram of what is loaded to a sum. */
  void addPowerTo(float[] sum) {
    Kernels.FASTEST.multiplyAdd(re, 0, re, 0, sum, 0, size());
    Kernels.FASTEST.multiplyAdd(im, 0, im, 0, sum, 0, size());
  }

  /** The power that rounding adds to the frame, going by the least step between its samples. */
  double roundingPower() {
    recorded.read((frame.startSample() + frame.endSample()) / 2, size(), re, im);
    double step = Double.POSITIVE_INFINITY;
    for (int i = 1; i < size(); i++) {
      step = re[i] == re[i - 1] ? step : Math.min(step, Math.abs(re[i] - re[i - 1]));
    }
    // A twelfth of the step squared, on each of I and Q.
    return Double.isInfinite(step) ? 0 : step * step / 6;
  }

  private long[] outside(long nearest, int hop, long room) {
    long reach = Math.min(room, Math.round(BACKGROUND_S * samples.rateHz()));
    long count = reach / Math.abs(hop) - 1;
    return LongStream.range(0, count < FEWEST ? 0 : count).map(i -> nearest + i * hop).toArray();
  }
}
