package io.chirpwatch.radio.phy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;

/**
 * Finds the boxes in the waterfall that stand above the background.
 *
 * <p>A cell is lit if either of two shapes around it holds more than noise would: three cells by
 * three rows, for narrow and slow signals, or sixteen cells of one row, for wide and short ones. A
 * box takes in the lit cells that touch its band, so a slow chirp, which lights one diagonal after
 * another, stays in one box.
 */
final class BurstFinder {
  private static final int WIDE_CELLS = 16;

  // The most that one cell counts for in each shape, so that a strong tone lights few neighbours.
  private static final float SQUARE_CAP = 3;
  private static final float WIDE_CAP = 0.8f;

  /** In standard deviations of noise. */
  private static final double CLEAR = 5.5;

  /** How wrong the floor may be. */
  private static final double FLOOR_ERROR = 0.04;

  /** A box ends after this many dark rows. */
  static final int DARK_ROWS = 4;

  private final Background background;
  private final int cells;
  private final float squareLimit;
  private final float wideLimit;
  private final float[][] excess;
  private final float[] tall;
  private final BitSet lit = new BitSet();

  /** Rows and cells, both ends included. */
  record Box(long firstRow, long lastRow, int lowCell, int highCell) {
    boolean touches(Box other) {
      return lowCell <= other.highCell + 2 && other.lowCell <= highCell + 2;
    }

    Box union(Box other) {
      return new Box(
          Math.min(firstRow, other.firstRow),
          Math.max(lastRow, other.lastRow),
          Math.min(lowCell, other.lowCell),
          Math.max(highCell, other.highCell));
    }
  }

  BurstFinder(Waterfall waterfall, Background background) {
    this.background = background;
    cells = waterfall.cells();
    squareLimit = limit(9, waterfall.cellDegrees());
    wideLimit = limit(WIDE_CELLS, waterfall.cellDegrees());
    excess = new float[3][cells];
    tall = new float[cells + 2];
  }

  /**
   * The boxes that begin in the rows {@code from} up to {@code to}, followed up to row {@code end}.
   */
  List<Box> find(long from, long to, long end) {
    List<Box> open = new ArrayList<>();
    List<Box> closed = new ArrayList<>();
    background.excess(from - 1, excess[Math.floorMod(from - 1, 3)]);
    background.excess(from, excess[Math.floorMod(from, 3)]);
    for (long row = from;
        row < end && (row < to || open.stream().anyMatch(box -> box.firstRow < to));
        row++) {
      background.excess(row + 1, excess[Math.floorMod(row + 1, 3)]);
      light(excess[Math.floorMod(row, 3)]);
      for (int low = lit.nextSetBit(0); low >= 0; ) {
        int beyond = lit.nextClearBit(low);
        join(new Box(row, row, low, beyond - 1), open);
        low = lit.nextSetBit(beyond);
      }
      for (Iterator<Box> boxes = open.iterator(); boxes.hasNext(); ) {
        Box box = boxes.next();
        if (row - box.lastRow >= DARK_ROWS) {
          closed.add(box);
          boxes.remove();
        }
      }
    }
    closed.addAll(open);
    closed.removeIf(box -> box.firstRow >= to);
    return closed;
  }

  private void light(float[] middle) {
    lit.clear();
    for (int cell = 0; cell < cells; cell++) {
      tall[cell + 1] =
          capped(excess[0][cell], SQUARE_CAP)
              + capped(excess[1][cell], SQUARE_CAP)
              + capped(excess[2][cell], SQUARE_CAP);
    }
    float wide = 0;
    for (int cell = 0; cell < cells; cell++) {
      if (tall[cell] + tall[cell + 1] + tall[cell + 2] > squareLimit) {
        lit.set(cell);
      }
      wide +=
          capped(middle[cell], WIDE_CAP)
              - (cell >= WIDE_CELLS ? capped(middle[cell - WIDE_CELLS], WIDE_CAP) : 0);
      if (wide > wideLimit) {
        lit.set(Math.max(0, cell - WIDE_CELLS / 2));
      }
    }
  }

  private static void join(Box run, List<Box> open) {
    Box joined = run;
    for (Iterator<Box> boxes = open.iterator(); boxes.hasNext(); ) {
      Box box = boxes.next();
      if (box.touches(run)) {
        joined = joined.union(box);
        boxes.remove();
      }
    }
    open.add(joined);
  }

  private static float capped(float value, float cap) {
    return value < cap ? value : cap;
  }

  /** The sum over so many cells that noise all but never reaches. Its tail is a gamma's. */
  private static float limit(int count, double cellDegrees) {
    double degrees = count * cellDegrees;
    return (float)
        (count * (CLEAR / Math.sqrt(degrees) + CLEAR * CLEAR / 3 / degrees + FLOOR_ERROR));
  }
}
