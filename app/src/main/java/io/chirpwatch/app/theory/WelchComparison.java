package io.chirpwatch.app.theory;

import io.chirpwatch.app.plot.Axis;
import io.chirpwatch.app.plot.Chart;
import io.chirpwatch.app.plot.Style;
import io.chirpwatch.radio.dsp.Welch;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.radio.phy.Waveform;
import io.chirpwatch.radio.theory.FrameFormat;
import io.chirpwatch.radio.theory.Spectrum;
import io.chirpwatch.radio.theory.Spectrum.Point;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Welch's estimate from coded frames, beside the closed form. As in the paper, payloads are 16
 * random bytes, the sample rate is 4 B and bins are B/256 wide. The paper's samples came from
 * Semtech; these come from {@link Transmitter}, and leave out all before the data symbols.
 */
final class WelchComparison {
  private static final int BINS = 1024;
  private static final int BINS_PER_B = 256;
  private static final int SAMPLES_PER_CHIP = BINS / BINS_PER_B;
  private static final double BANDWIDTH_HZ = 125e3;
  private static final double POWER_DBM = 27;
  private static final int PAYLOAD_BYTES = 16;
  private static final int FRAMES = 100;

  private final int sf;
  private final double[] sums = new double[BINS];
  private final List<Point> aliased;
  private int segments;

  private WelchComparison(int sf) {
    this.sf = sf;
    aliased = Spectrum.of(sf).byDft(SAMPLES_PER_CHIP / 2.0, 4, SAMPLES_PER_CHIP);
  }

  static WelchComparison of(int sf) {
    WelchComparison comparison = new WelchComparison(sf);
    SplittableRandom random = new SplittableRandom(sf);
    Transmitter transmitter = new Transmitter(sf, BANDWIDTH_HZ);
    double rateHz = SAMPLES_PER_CHIP * BANDWIDTH_HZ;
    FrameFormat format = FrameFormat.of(sf, BANDWIDTH_HZ);
    long end = Math.round(format.airtimeS(PAYLOAD_BYTES) * rateHz);
    long data = end - (long) (SAMPLES_PER_CHIP << sf) * format.dataSymbols(PAYLOAD_BYTES);
    Welch welch = new Welch(BINS);
    for (int frame = 0; frame < FRAMES; frame++) {
      byte[] payload = new byte[PAYLOAD_BYTES];
      random.nextBytes(payload);
      comparison.add(welch, transmitter.transmit(payload, rateHz, 0, 0, 1), data, end);
    }
    return comparison;
  }

  /** Welch's estimate at an offset: the power in its bin. */
  double estimatedDbm(double fOverB) {
    return POWER_DBM
        + Decibels.of(sums[(int) Math.round(fOverB * BINS_PER_B) + BINS / 2] / segments);
  }

  double analyticalDbm(double fOverB) {
    double half = 0.5 / BINS_PER_B;
    return POWER_DBM + Decibels.of(Spectrum.of(sf).power(fOverB - half, fOverB + half));
  }

  /** The DFT route at the same sample rate, so with the same aliasing; smoothed over B/32. */
  double aliasedDbm(double fOverB) {
    double density =
        aliased.stream()
            .filter(point -> Math.abs(point.fOverB() - Math.abs(fOverB)) <= 1 / 64.0)
            .mapToDouble(Point::continuous)
            .average()
            .orElseThrow();
    return POWER_DBM + Decibels.of(density / BINS_PER_B);
  }

  Chart chart() {
    double kilohertz = BANDWIDTH_HZ / 1e3;
    double[] bins =
        IntStream.range(-BINS / 2, BINS / 2).mapToDouble(i -> i * kilohertz / BINS_PER_B).toArray();
    double[] coarse = IntStream.rangeClosed(-25, 25).mapToDouble(i -> i * 10).toArray();
    return new Chart(
            "Welch's estimate against the closed form, SF" + sf,
            "B = 125 kHz, 27 dBm. The data symbols of %s frames of %s random bytes, sampled at 4 B"
                .formatted(FRAMES, PAYLOAD_BYTES),
            new Axis("Offset from the carrier, kHz", -250, 250),
            new Axis("Power in B/256, dBm", -60, 10))
        .add("Welch's method", Style.LINE, bins, f -> estimatedDbm(f / kilohertz))
        .add("Closed form", Style.LINE, bins, f -> analyticalDbm(f / kilohertz))
        .add(
            "Theory with aliasing",
            Style.LIMIT,
            coarse,
            f -> Math.abs(f) < 100 ? Double.NaN : aliasedDbm(f / kilohertz));
  }

  private void add(Welch welch, Waveform frame, long from, long to) {
    float[] re = new float[BINS];
    float[] im = new float[BINS];
    // Squared Hann windows a quarter apart sum to a constant, so no part of a symbol counts more.
    for (long first = from; first + BINS <= to; first += BINS / 4) {
      frame.render(first, BINS, re, im);
      welch.transform(re, im);
      for (int bin = 0; bin < BINS; bin++) {
        sums[bin] += re[bin] * re[bin] + im[bin] * im[bin];
      }
      segments++;
    }
  }
}
