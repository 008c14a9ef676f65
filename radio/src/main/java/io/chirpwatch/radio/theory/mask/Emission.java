package io.chirpwatch.radio.theory.mask;

import io.chirpwatch.radio.compliance.Detector;
import io.chirpwatch.radio.theory.Modulation;
import io.chirpwatch.radio.theory.Spectrum;

/**
 * A flawless transmitter that sends random symbols.
 *
 * @param sf the spreading factor, 3 to 12
 * @param powerDbm the whole signal's power
 */
public record Emission(int sf, double bandwidthHz, double carrierHz, double powerDbm) {
  /** Checks the ranges. */
  public Emission {
    if (!Double.isFinite(new Modulation(sf).symbolS(bandwidthHz) + carrierHz)) {
      throw new IllegalArgumentException("the carrier cannot be " + carrierHz + " Hz");
    }
    if (!(Math.abs(powerDbm) <= 100)) {
      throw new IllegalArgumentException("the power is -100 to 100 dBm, not " + powerDbm);
    }
  }

  /**
   * What an analyser reads at a frequency. The average is the closed form's power in a rectangular
   * bin; beyond the theory's reach it is the reading there, which errs high. The peak is simulated,
   * with a Gaussian filter.
   *
   * @param widthHz the resolution bandwidth
   */
  public double readingDbm(Detector detector, double frequencyHz, double widthHz) {
    if (!(widthHz > 0 && Double.isFinite(widthHz + frequencyHz))) {
      throw new IllegalArgumentException(
          "no bin is " + widthHz + " Hz wide at " + frequencyHz + " Hz");
    }
    double width = widthHz / bandwidthHz;
    double offset = Math.abs(frequencyHz - carrierHz) / bandwidthHz;
    double near = Math.min(offset - width / 2, Math.max(0, Spectrum.FARTHEST_F_OVER_B - width));
    double share =
        switch (detector) {
          case AVERAGE -> Spectrum.of(sf).power(near, near + width);
          case PEAK -> PeakSpectrum.of(sf, width).power(offset);
        };
    return powerDbm + 10 * Math.log10(share);
  }
}
