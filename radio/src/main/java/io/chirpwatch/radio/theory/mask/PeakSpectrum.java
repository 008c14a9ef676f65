package io.chirpwatch.radio.theory.mask;

import io.chirpwatch.radio.compliance.PeakHold;
import io.chirpwatch.radio.theory.Complex;
import io.chirpwatch.radio.theory.Modulation;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What a peak detector holds from random symbols with a power of 1. There is no closed form, so
 * seeded symbols go through the analyser that judges real frames. Frequencies are over B.
 */
final class PeakSpectrum {
  private record Key(int sf, double resolution) {}

  /** How long the trace is held: 2.1 s at 125 kHz. */
  private static final int HELD_CHIPS = 1 << 18;

  /** A wide filter needs a high sample rate, but meets its worst case within a few symbols. */
  private static final int MOST_SAMPLES = 5_000_000;

  /** The sample rate over the farthest simulated frequency. Aliasing adds 0.2 dB there. */
  private static final int OVERSAMPLING = 12;

  private static final int CACHED = 16;
  private static final Map<Key, PeakSpectrum> CACHE = new ConcurrentHashMap<>();

  private final PeakHold hold;

  /** The simulation is used up to here, where the filter no longer hears the sweep itself. */
  private final double reach;

  /** The greatest reading over {@link #skirt} near the reach. */
  private final double skirtFactor;

  private PeakSpectrum(Key key) {
    reach = 1.5 + 3 * key.resolution;
    int samplesPerChip = (int) Math.ceil(OVERSAMPLING * reach);
    hold = new PeakHold(samplesPerChip, key.resolution);
    send(new Modulation(key.sf), samplesPerChip, key.resolution);
    double greatest = 0;
    for (double f = reach; f > reach - 0.5; f -= key.resolution / 2) {
      greatest = Math.max(greatest, simulated(f) / skirt(f));
    }
    skirtFactor = greatest;
  }

  /** With a Gaussian filter of this width at -3 dB. */
  static PeakSpectrum of(int sf, double resolution) {
    if (!(resolution >= 1e-4 && resolution <= 200)) {
      throw new IllegalArgumentException(
          "the peak detector's filter must be 0.0001 to 200 bandwidths wide, not " + resolution);
    }
    if (CACHE.size() > CACHED) {
      CACHE.clear();
    }
    return CACHE.computeIfAbsent(new Key(sf, resolution), PeakSpectrum::new);
  }

  double power(double fOverB) {
    return Math.abs(fOverB) <= reach ? simulated(fOverB) : skirtFactor * skirt(fOverB);
  }

  /** Either side is as likely as the other to show a peak. */
  private double simulated(double fOverB) {
    return Math.max(hold.powerAt(fOverB), hold.powerAt(-fOverB));
  }

  /** How the splash of a jump across the whole sweep falls with distance. */
  private static double skirt(double fOverB) {
    return 1 / Math.pow(fOverB * fOverB - 0.25, 2);
  }

  private void send(Modulation modulation, int samplesPerChip, double resolution) {
    int symbolSamples = modulation.chips() * samplesPerChip;
    long total =
        Math.max(2L * symbolSamples, Math.min(MOST_SAMPLES, (long) HELD_CHIPS * samplesPerChip));
    // The filter rings for under 3/resolution chips, which are lost at each break in the samples.
    int stretch = (int) Math.max(1 << 19, 12 * samplesPerChip / resolution);
    float[] re = new float[stretch];
    float[] im = new float[stretch];
    SplittableRandom random = new SplittableRandom(1);
    int symbol = 0;
    for (long first = 0; first < total; first += stretch) {
      for (int i = 0; i < stretch; i++) {
        long sample = (first + i) % symbolSamples;
        symbol = sample == 0 ? random.nextInt(modulation.chips()) : symbol;
        Complex x = modulation.waveform(symbol, (double) sample / samplesPerChip);
        re[i] = (float) x.re();
        im[i] = (float) x.im();
      }
      hold.add(re, im, stretch);
    }
  }
}
