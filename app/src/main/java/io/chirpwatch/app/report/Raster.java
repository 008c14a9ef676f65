package io.chirpwatch.app.report;

import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A waterfall: the greatest power density in each cell of time and frequency, as a byte. It grows
 * as rows come, and can be made coarser to fit a budget.
 */
final class Raster {
  /** A cell holds whole decibels above this. 0 means that there were no samples. */
  static final int ZERO_DBFS_PER_HZ = -200;

  /**
   * What a sensor saw at one tuning.
   *
   * @param lowHz the first bin's lower edge; an offset from 0 where the centre is unknown
   */
  record View(
      String sensor,
      @Nullable Double centerHz,
      @Nullable Double fullScaleDbm,
      double lowHz,
      double binHz,
      int bins) {}

  private final View view;
  private final Instant start;
  private final double coverage;
  private double rowS;
  private double durationS;
  private double capturedS;
  private int rows;
  private byte[] cells = new byte[0];

  /** An empty one, to be drawn from this share of the samples. */
  Raster(View view, Instant start, double rowS, double coverage) {
    this.view = view;
    this.start = start;
    this.rowS = rowS;
    this.coverage = coverage;
  }

  static byte cell(double dbfsPerHz) {
    return (byte) Math.max(1, Math.min(255, Math.round(dbfsPerHz) - (double) ZERO_DBFS_PER_HZ));
  }

  /** Takes in the cells that were measured between two times, counted from the start. */
  void add(double fromS, double toS, byte[] measured) {
    int row = (int) ((fromS + toS) / 2 / rowS);
    int at = row * view.bins();
    if (at + view.bins() > cells.length) {
      cells = Arrays.copyOf(cells, Math.max(at + view.bins(), 2 * cells.length));
    }
    if (row >= rows) {
      System.arraycopy(measured, 0, cells, at, view.bins());
      rows = row + 1;
    } else {
      keepGreater(measured, 0, cells, at);
    }
    durationS = Math.max(durationS, toS);
    capturedS += toS - fromS;
  }

  /** Joins each two rows into one. */
  void halve() {
    byte[] joined = new byte[(rows + 1) / 2 * view.bins()];
    for (int row = 0; row < rows; row++) {
      keepGreater(cells, row * view.bins(), joined, row / 2 * view.bins());
    }
    cells = joined;
    rows = (rows + 1) / 2;
    rowS *= 2;
  }

  private void keepGreater(byte[] from, int fromAt, byte[] into, int intoAt) {
    for (int bin = 0; bin < view.bins(); bin++) {
      into[intoAt + bin] = (byte) Math.max(into[intoAt + bin] & 0xff, from[fromAt + bin] & 0xff);
    }
  }

  View view() {
    return view;
  }

  Instant start() {
    return start;
  }

  double coverage() {
    return coverage;
  }

  double rowS() {
    return rowS;
  }

  double durationS() {
    return durationS;
  }

  /** The duration, less its gaps. */
  double capturedS() {
    return capturedS;
  }

  /** The number of cells. */
  int size() {
    return rows * view.bins();
  }

  /** Row after row. The array may be longer than {@link #size}. */
  byte[] cells() {
    return cells;
  }
}
