package io.chirpwatch.radio.phy;

/**
 * The power that a known frame puts in the waterfall, at most.
 *
 * @param extent the air that the frame takes up
 * @param power relative to full scale
 */
record Footprint(Patch extent, Modulation modulation, double power) {
  /** How far a frame's density may rise above its mean, through fading and its own ripple. */
  private static final double HEADROOM = 3;

  /** The density a bandwidth beyond the sweep's edge, relative to the sweep's, times M. */
  private static final double OWN_SKIRT = 0.013;

  /** The most power in one cell of a waterfall. */
  double allowance(Waterfall waterfall, int cell) {
    double bandwidthHz = modulation.bandwidthHz();
    double cellHz = Waterfall.CELL_COLUMNS * waterfall.columnHz();
    double offsetHz = waterfall.offsetHz((cell + 0.5) * Waterfall.CELL_COLUMNS);
    double beyondHz = Math.abs(offsetHz - extent.offsetHz()) - bandwidthHz / 2 - cellHz;
    // A slow chirp spends a whole row in part of its band.
    double rows = (double) modulation.samples(1) / (double) waterfall.rowSamples();
    double peak = HEADROOM * Math.max(1, Math.min(rows, bandwidthHz / cellHz));
    return power
        * cellHz
        / bandwidthHz
        * Math.min(peak, skirt(waterfall, bandwidthHz, modulation.m(), beyondHz));
  }

  /**
   * The most density that a waterfall shows beyond a sweep's edge, relative to the sweep's mean.
   */
  static double skirt(Waterfall waterfall, double bandwidthHz, int m, double beyondHz) {
    // An untapered block of T seconds leaks 1 / (2 pi^2 T f^2) of a tone's power into each hertz.
    double leak = 1.3 / (2 * Math.PI * Math.PI * waterfall.blockS() * bandwidthHz);
    return beyondHz > 0
        ? (leak + OWN_SKIRT / m) * Statistics.square(bandwidthHz / beyondHz)
        : Double.POSITIVE_INFINITY;
  }
}
