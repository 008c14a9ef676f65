package io.chirpwatch.app.bench;

import io.chirpwatch.radio.dsp.Fft;
import io.chirpwatch.radio.phy.Transmitter;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/** One emission of unit power, to which a transmitter's faults and a path's effects are added. */
final class Burst {
  /** Phase noise is flat out to this share of the sample rate: 450 kHz at 2 MS/s. */
  static final double PHASE_NOISE_SHARE = 0.225;

  private static final float[] WOBBLE = wobble(1 << 19);

  /** Slow changes of gain are worked out this often, and joined by straight lines. */
  private static final int KNOT_SAMPLES = 64;

  final float[] re;
  final float[] im;

  private final double rateHz;
  private final double offsetHz;

  private Burst(double rateHz, double offsetHz, double seconds) {
    this.rateHz = rateHz;
    this.offsetHz = offsetHz;
    re = new float[(int) (seconds * rateHz) + 2];
    im = new float[re.length];
  }

  /** A LoRa frame with a random payload, which starts between two samples. */
  static Burst frame(
      Transmitter transmitter, int bytes, double rateHz, double offsetHz, SplittableRandom random) {
    byte[] payload = new byte[bytes];
    random.nextBytes(payload);
    Burst burst = new Burst(rateHz, offsetHz, transmitter.airtimeS(bytes));
    transmitter
        .transmit(payload, rateHz, random.nextDouble(), offsetHz, 1)
        .render(0, burst.re.length, burst.re, burst.im);
    return burst;
  }

  /** Random bits at 9,600 a second, keyed by this deviation; with none, a plain carrier. */
  static Burst keyed(
      double seconds, double deviationHz, double rateHz, double offsetHz, SplittableRandom random) {
    Burst burst = new Burst(rateHz, offsetHz, seconds);
    int bit = (int) (rateHz / 9600);
    double phase = random.nextDouble(2 * Math.PI);
    for (int from = 0; from < burst.re.length; from += bit) {
      double step =
          2 * Math.PI * (offsetHz + (random.nextBoolean() ? 1 : -1) * deviationHz) / rateHz;
      burst.addTone(from, Math.min(burst.re.length, from + bit), phase, step, 1);
      phase = (phase + bit * step) % (2 * Math.PI);
    }
    return burst;
  }

  double seconds() {
    return re.length / rateHz;
  }

  /** Adds a tone that starts and stops with the burst. */
  Burst spur(double fromCarrierHz, double dbc) {
    double step = 2 * Math.PI * (offsetHz + fromCarrierHz) / rateHz;
    addTone(0, re.length, 0, step, amplitude(dbc));
    return this;
  }

  /** Adds phase noise of this power in all, up to -10 dBc. */
  Burst phaseNoise(double dbc, SplittableRandom random) {
    int from = random.nextInt(WOBBLE.length);
    float rms = (float) amplitude(dbc);
    for (int i = 0; i < re.length; i++) {
      float angle = rms * WOBBLE[(from + i) & (WOBBLE.length - 1)];
      float square = angle * angle;
      // The series of the cosine and the sine.
      multiply(i, 1 - square / 2 * (1 - square / 12), angle * (1 - square / 6 * (1 - square / 20)));
    }
    return this;
  }

  /** Turns the amplifier on and off over this long. */
  Burst ramp(double seconds) {
    int count = (int) (seconds * rateHz);
    for (int i = 0; i < count; i++) {
      float gain = (i + 0.5f) / count;
      multiply(i, gain, 0);
      multiply(re.length - 1 - i, gain, 0);
    }
    return this;
  }

  /** Lets the carrier drift, as a crystal's does when it warms. */
  Burst drift(double hzPerS) {
    return vary(t -> Math.cos(Math.PI * hzPerS * t * t), t -> Math.sin(Math.PI * hzPerS * t * t));
  }

  /** Adds a second path of the same length whose phase turns, so that the burst fades. */
  Burst fade(double depth, double dopplerHz, double phase) {
    return vary(
        t -> 1 + depth * Math.cos(phase + 2 * Math.PI * dopplerHz * t),
        t -> depth * Math.sin(phase + 2 * Math.PI * dopplerHz * t));
  }

  /** Adds a later copy, at least a sample late. */
  Burst echo(double delayS, double dbc, double phase) {
    int delay = (int) Math.max(1, delayS * rateHz);
    float x = (float) (amplitude(dbc) * Math.cos(phase));
    float y = (float) (amplitude(dbc) * Math.sin(phase));
    for (int i = re.length - 1; i >= delay; i--) {
      re[i] += x * re[i - delay] - y * im[i - delay];
      im[i] += x * im[i - delay] + y * re[i - delay];
    }
    return this;
  }

  static double amplitude(double decibels) {
    return Math.pow(10, decibels / 20);
  }

  private Burst vary(DoubleUnaryOperator gainRe, DoubleUnaryOperator gainIm) {
    for (int from = 0; from < re.length; from += KNOT_SAMPLES) {
      double x = gainRe.applyAsDouble(from / rateHz);
      double y = gainIm.applyAsDouble(from / rateHz);
      double dx = (gainRe.applyAsDouble((from + KNOT_SAMPLES) / rateHz) - x) / KNOT_SAMPLES;
      double dy = (gainIm.applyAsDouble((from + KNOT_SAMPLES) / rateHz) - y) / KNOT_SAMPLES;
      for (int i = 0; i < Math.min(KNOT_SAMPLES, re.length - from); i++) {
        multiply(from + i, (float) (x + i * dx), (float) (y + i * dy));
      }
    }
    return this;
  }

  private void addTone(int from, int to, double phase, double step, double amplitude) {
    double x = amplitude * Math.cos(phase);
    double y = amplitude * Math.sin(phase);
    double cos = Math.cos(step);
    double sin = Math.sin(step);
    for (int i = from; i < to; i++) {
      re[i] += (float) x;
      im[i] += (float) y;
      double turned = x * cos - y * sin;
      y = x * sin + y * cos;
      x = turned;
    }
  }

  private void multiply(int i, float x, float y) {
    float turned = re[i] * x - im[i] * y;
    im[i] = re[i] * y + im[i] * x;
    re[i] = turned;
  }

  /** One period of real, low-pass Gaussian noise of unit power. */
  private static float[] wobble(int length) {
    SplittableRandom random = new SplittableRandom(0);
    float[] re = new float[length];
    float[] im = new float[length];
    int bins = (int) (length * PHASE_NOISE_SHARE);
    for (int i = 0; i < bins; i++) {
      re[i] = (float) (random.nextGaussian() / Math.sqrt(bins));
      im[i] = (float) (random.nextGaussian() / Math.sqrt(bins));
    }
    Fft.ofSize(length).forward(re, im);
    return re;
  }
}
