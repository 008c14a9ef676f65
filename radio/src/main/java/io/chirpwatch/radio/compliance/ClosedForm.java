package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.theory.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * Compares a frame with the analytical spectrum. That assumes random symbols, which a preamble is
 * not, and a flat path; so the distance is reported, but blames nobody.
 */
final class ClosedForm {
  /** Cells this wide, a sixteenth of the bandwidth, hide the estimator's window. */
  private static final int CELLS_A_BANDWIDTH = 16;

  /** The same for a narrow frame: a few of the estimator's bins. */
  private static final double NARROWEST_CELL_HZ = 1900;

  private ClosedForm() {}

  /**
   * The root-mean-square difference in decibels, over the cells within a bandwidth of the carrier
   * where the theory stands above the background. Null if those do not cover the sweep.
   */
  static @Nullable Double distanceDb(FrameSpectrum spectrum) {
    Spectrum theory = Spectrum.of(spectrum.frame().sf());
    double bandwidthHz = spectrum.frame().bandwidthHz();
    int half = (int) Math.max(1, Math.min(CELLS_A_BANDWIDTH, bandwidthHz / NARROWEST_CELL_HZ) / 2);
    int perBandwidth = 2 * half;
    double cellHz = bandwidthHz / perBandwidth;
    double squares = 0;
    int cells = 0;
    for (int i = -perBandwidth; i < perBandwidth; i++) {
      Span cell = Span.around((i + 0.5) * cellHz, cellHz);
      double expected = theory.power(cell.lowHz() / bandwidthHz, cell.highHz() / bandwidthHz);
      double noise = spectrum.noise(cell);
      if (cell.within(spectrum.view()).equals(cell) && expected > noise) {
        squares += Math.pow(Decibels.of(Math.max(spectrum.measured(cell), noise) / expected), 2);
        cells++;
      }
    }
    return cells < perBandwidth ? null : Math.sqrt(squares / cells);
  }
}
