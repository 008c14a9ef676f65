package io.chirpwatch.app.load;

import io.chirpwatch.app.cli.Listing.Column;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One measured number.
 *
 * @param name ends with its unit, if it has one
 * @param value NaN where there was nothing to measure
 */
record Figure(String name, double value) {
  static final List<Column<Figure>> COLUMNS =
      List.of(
          new Column<>("figure", "%-36s".formatted("figure"), "%-36s", Figure::name),
          new Column<>("value", "value", "%s", Figure::rounded));

  private @Nullable BigDecimal rounded() {
    if (!Double.isFinite(value)) {
      return null;
    }
    return BigDecimal.valueOf(value).setScale(value % 1 == 0 ? 0 : 3, RoundingMode.HALF_EVEN);
  }

  /** The least value that this share of them do not exceed; NaN if there are none. */
  static double percentile(double[] values, int percent) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int rank = (int) ((sorted.length * (long) percent + 99) / 100);
    return sorted.length == 0 ? Double.NaN : sorted[rank - 1];
  }
}
