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

  private ClosedForm() {}

  /**
   * The root-mean-square difference in decibels, over the cells within a bandwidth of the carrier
   * where the theory stands above the background. Null if those do not cover the sweep.
   */
  static @Nullable Double distanceDb(FrameSpectrum spectrum) {
    Spectrum theory = Spectrum.of(spectrum.frame().sf());
    double bandwidthHz = spectrum.frame().bandwidthHz();
    double cellHz = bandwidthHz / CELLS_A_BANDWIDTH;
    double squares = 0;
    int cells = 0;
    for (int i = -CELLS_A_BANDWIDTH; i < CELLS_A_BANDWIDTH; i++) {
      Span cell = Span.around((i + 0.5) * cellHz, cellHz);
      double expected = theory.power(cell.lowHz() / bandwidthHz, cell.highHz() / bandwidthHz);
      double noise = spectrum.noise(cell);
      if (cell.within(spectrum.view()).equals(cell) && expected > noise) {
        squares += Math.pow(Decibels.of(Math.max(spectrum.measured(cell), noise) / expected), 2);
        cells++;
      }
    }
    return cells < CELLS_A_BANDWIDTH ? null : Math.sqrt(squares / cells);
  }
}
