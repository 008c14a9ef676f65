package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
import io.chirpwatch.radio.dsp.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The recent power of the whole view, from the scanner's spectra, in rows of about 7 ms and columns
 * of about 2 kHz. Columns run from low to high, and sum to the signal's power. Rows lie on the
 * absolute sample grid.
 */
final class Waterfall {
  /** So many columns make a cell. Bursts are found in cells, and then measured in columns. */
  static final int CELL_COLUMNS = 4;

  private static final double ROW_S = 7e-3;
  private static final double COLUMN_HZ = 2e3;
  private static final int MAX_BLOCKS_A_ROW = 16;

  private final Samples samples;
  private final int blocksPerRow;
  private final int binsPerColumn;
  private final long rowSamples;
  private final float[] sum;
  private final List<@Nullable Row> rows = new ArrayList<>();
  private long firstRow;
  private int blocks;

  /** One row's powers. */
  @SuppressWarnings("ArrayRecordComponent")
  record Row(float[] columns, float[] cells) {}

  /** Makes a waterfall that begins with a block whose number 16 divides. */
  Waterfall(Samples samples, Channelizer channelizer, long firstBlock) {
    this.samples = samples;
    int size = channelizer.size();
    blocksPerRow =
        nearestPowerOfTwo(ROW_S * samples.rateHz() / channelizer.hop(), MAX_BLOCKS_A_ROW);
    binsPerColumn =
        nearestPowerOfTwo(COLUMN_HZ * size / samples.rateHz(), size / (4 * CELL_COLUMNS));
    rowSamples = (long) blocksPerRow * channelizer.hop();
    sum = new float[size];
    firstRow = firstBlock / blocksPerRow;
  }

  double rateHz() {
    return samples.rateHz();
  }

  double blockS() {
    return sum.length / rateHz();
  }

  long rowSamples() {
    return rowSamples;
  }

  int columns() {
    return sum.length / binsPerColumn;
  }

  int cells() {
    return columns() / CELL_COLUMNS;
  }

  double columnHz() {
    return rateHz() / columns();
  }

  /** The frequency so many columns above the lowest one's lower edge. */
  double offsetHz(double columns) {
    return (columns * binsPerColumn - (sum.length + 1) / 2.0) * rateHz() / sum.length;
  }

  /** How many independent values of noise a cell averages. Blocks overlap a little. */
  double cellDegrees() {
    return 0.9 * blocksPerRow * binsPerColumn * CELL_COLUMNS;
  }

  /** One past the newest row. */
  long endRow() {
    return firstRow + rows.size();
  }

  /** A row, unless the sensor did not record all of it. */
  @Nullable Row row(long index) {
    return index >= firstRow && index < endRow() ? rows.get((int) (index - firstRow)) : null;
  }

  void dropBefore(long row) {
    int dropped = (int) Math.max(0, Math.min(rows.size(), row - firstRow));
    rows.subList(0, dropped).clear();
    firstRow += dropped;
  }

  /** Takes the next block. */
  void take(Channelizer.Block block) {
    block.addPowerTo(sum);
    if (++blocks == blocksPerRow) {
      long first = endRow() * rowSamples;
      rows.add(first >= samples.start() && first + rowSamples <= samples.end() ? pool() : null);
      Arrays.fill(sum, 0);
      blocks = 0;
    }
  }

  private Row pool() {
    float[] columns = new float[columns()];
    float[] cells = new float[cells()];
    float scale = 1f / blocksPerRow / sum.length / sum.length;
    for (int column = 0; column < columns.length; column++) {
      int first = (column * binsPerColumn + sum.length / 2) & (sum.length - 1);
      float total = 0;
      for (int bin = first; bin < first + binsPerColumn; bin++) {
        total += sum[bin];
      }
      columns[column] = total * scale;
      cells[column / CELL_COLUMNS] += total * scale;
    }
    return new Row(columns, cells);
  }

  private static int nearestPowerOfTwo(double value, int most) {
    return Integer.highestOneBit((int) Math.max(1, Math.min(most, value * Math.sqrt(2))));
  }
}
