package io.chirpwatch.radio.phy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the waterfall would show with nothing new on the air: a floor for each cell, and the frames
 * that are known. The floor follows the sensor's passband and takes in its steady birdies.
 */
final class Background {
  /** The floor is the mean of the quietest spans of this many rows. */
  private static final int SPAN_ROWS = 4;

  /** In standard deviations, above the very quietest span. */
  private static final double QUIET_SPANS = 4.5;

  // At least this share of the view is taken to be quiet, and the rest of the floor to be near
  // that.
  private static final double QUIET_CELLS = 0.2;
  private static final float UNEVENNESS = 1.1f;

  /** Of the strongest cell. Without it, a capture with no noise would have no floor. */
  private static final float DYNAMIC_RANGE = 1e-7f;

  private final Waterfall waterfall;
  private final float[] floor;
  private List<Footprint> known = List.of();
  private final List<float[]> allowances = new ArrayList<>();

  /** Finds the floor from the rows {@code from} up to {@code to}. */
  Background(Waterfall waterfall, long from, long to) {
    this.waterfall = waterfall;
    List<float[]> spans = new ArrayList<>();
    for (long first = from; first < to; first += SPAN_ROWS) {
      addSpan(first, SPAN_ROWS, spans);
    }
    // A capture may be shorter than a span.
    for (long row = from; row < to && spans.isEmpty(); row++) {
      addSpan(row, 1, spans);
    }
    floor = new float[waterfall.cells()];
    float tolerance = (float) (1 + QUIET_SPANS / Math.sqrt(SPAN_ROWS * waterfall.cellDegrees()));
    float strongest = 0;
    for (int cell = 0; cell < floor.length; cell++) {
      float quietest = Float.POSITIVE_INFINITY;
      for (float[] span : spans) {
        quietest = span[cell] < quietest ? span[cell] : quietest;
        strongest = span[cell] > strongest ? span[cell] : strongest;
      }
      float sum = 0;
      int count = 0;
      for (float[] span : spans) {
        boolean quiet = span[cell] <= tolerance * quietest;
        sum += quiet ? span[cell] : 0;
        count += quiet ? 1 : 0;
      }
      floor[cell] = count > 0 ? sum / count : Float.POSITIVE_INFINITY;
    }
    // A capture may begin in a burst. Then only the rest of the view shows where the floor is.
    float highest =
        waterfall.row(from) == null
            ? UNEVENNESS * quantile(floor, QUIET_CELLS)
            : Float.POSITIVE_INFINITY;
    for (int cell = 0; cell < floor.length; cell++) {
      floor[cell] =
          Math.max(Math.min(floor[cell], highest), DYNAMIC_RANGE * strongest + Float.MIN_NORMAL);
    }
  }

  /** Sets the frames that are known, and says whether they differ from the last. */
  boolean know(List<Footprint> frames) {
    if (frames.equals(known)) {
      return false;
    }
    known = frames;
    allowances.clear();

    for (Footprint frame : frames) {
      float[] allowance = new float[floor.length];
      for (int cell = 0; cell < floor.length; cell++) {
        allowance[cell] = (float) frame.allowance(waterfall, cell);
      }
      allowances.add(allowance);
    }
    return true;
  }

  /** The known frames that are on the air during some of these rows. */
  List<Patch> knownIn(long firstRow, long lastRow) {
    Patch rows =
        new Patch(
            firstRow * waterfall.rowSamples(),
            (lastRow + 1) * waterfall.rowSamples(),
            0,
            waterfall.rateHz());
    return known.stream().map(Footprint::extent).filter(rows::sharesTimeWith).toList();
  }

  /**
   * Writes how far each cell of a row, or each column, exceeds the background, in units of the
   * floor. Noise gives 0 on average.
   */
  void excess(long row, float[] out) {
    Arrays.fill(out, 0);
    Waterfall.Row levels = waterfall.row(row);
    if (levels == null) {
      return;
    }
    int shift = Integer.numberOfTrailingZeros(out.length / floor.length);
    long first = row * waterfall.rowSamples();
    for (int i = 0; i < known.size(); i++) {
      Patch extent = known.get(i).extent();
      if (extent.from() < first + 2 * waterfall.rowSamples()
          && extent.to() > first - waterfall.rowSamples()) {
        float[] allowance = allowances.get(i);
        for (int at = 0; at < out.length; at++) {
          out[at] += allowance[at >> shift];
        }
      }
    }
    float[] level = shift == 0 ? levels.cells() : levels.columns();
    for (int at = 0; at < out.length; at++) {
      float cellFloor = floor[at >> shift];
      float above = level[at] * (1 << shift) - cellFloor;
      float unexplained = above > out[at] ? above - out[at] : above < 0 ? above : 0;
      out[at] =
          cellFloor < Float.POSITIVE_INFINITY && unexplained < Float.POSITIVE_INFINITY
              ? unexplained / cellFloor
              : 0;
    }
  }

  private static float quantile(float[] values, double share) {
    float[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) (share * sorted.length)];
  }

  private void addSpan(long first, int rows, List<float[]> spans) {
    float[] mean = new float[waterfall.cells()];
    for (long index = first; index < first + rows; index++) {
      Waterfall.Row row = waterfall.row(index);
      if (row == null) {
        return;
      }
      float[] cells = row.cells();
      for (int cell = 0; cell < mean.length; cell++) {
        mean[cell] += cells[cell] / rows;
      }
    }
    spans.add(mean);
  }
}
