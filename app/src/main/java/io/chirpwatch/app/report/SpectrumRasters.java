package io.chirpwatch.app.report;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Draws waterfalls from the peaks in a replay's spectra, one for each sensor and tuning. However
 * long the replay, they stay within a budget, as the largest is made coarser whenever they pass it.
 */
final class SpectrumRasters {
  private static final int MOST_RASTERS = 1000;
  private static final int MOST_ROWS = 4096;
  private static final int MOST_CELLS = 12 << 20;
  private static final int BINS_A_CELL = 2;

  /** After a longer silence a new waterfall starts, so that none is mostly empty. */
  private static final double LONGEST_GAP_S = 3600;

  private static final String MEANS = "\"mean_dbfs_per_hz\":[";
  private static final String PEAKS = "\"peak_dbfs_per_hz\":[";

  private final List<Raster> rasters = new ArrayList<>();
  private final Map<Raster.View, Raster> latest = new HashMap<>();
  private long cells;
  private double leftOutS;

  /** Reads spectra as JSON lines in time order, but for those of some sensors. */
  void read(Path spectra, Set<String> skippedSensors) throws IOException {
    try (BufferedReader lines = Files.newBufferedReader(spectra, StandardCharsets.ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        // The two arrays are nearly all of a line, and a JSON parser's time would go to them.
        int means = line.indexOf(MEANS);
        int peaks = line.indexOf(PEAKS, means) + PEAKS.length();
        int end = line.indexOf(']', peaks);
        Map<String, String> fields =
            Json.scalars(line.substring(0, means) + line.substring(end + 2));
        if (!skippedSensors.contains(fields.get("sensor"))) {
          add(fields, cellsOf(line, peaks, end));
        }
      }
    }
  }

  List<Raster> rasters() {
    return rasters;
  }

  /** How much of the spectra belongs to waterfalls that there was no room for. */
  double leftOutS() {
    return leftOutS;
  }

  private void add(Map<String, String> fields, byte[] row) {
    double binHz = number(fields, "bin_width_hz");
    Raster.View view =
        new Raster.View(
            Objects.requireNonNull(fields.get("sensor")),
            optional(fields.get("center_hz")),
            optional(fields.get("full_scale_dbm")),
            number(fields, "first_bin_hz") - binHz / 2,
            BINS_A_CELL * binHz,
            row.length);
    Instant time = Instant.parse(Objects.requireNonNull(fields.get("time")));
    double durationS = number(fields, "duration_s");
    Raster raster = latest.get(view);
    if (raster == null || secondsInto(raster, time) > raster.durationS() + LONGEST_GAP_S) {
      if (rasters.size() == MOST_RASTERS) {
        leftOutS += durationS;
        return;
      }
      raster = new Raster(view, time, 1, 1);
      rasters.add(raster);
      latest.put(view, raster);
    }
    double fromS = secondsInto(raster, time);
    cells -= raster.size();
    while (fromS / raster.rowS() >= MOST_ROWS) {
      raster.halve();
    }
    raster.add(fromS, fromS + durationS, row);
    cells += raster.size();
    while (cells > MOST_CELLS) {
      Raster largest = Collections.max(rasters, Comparator.comparingInt(Raster::size));
      cells -= largest.size();
      largest.halve();
      cells += largest.size();
    }
  }

  private static double secondsInto(Raster raster, Instant time) {
    Duration since = Duration.between(raster.start(), time);
    return since.toSeconds() + since.toNanosPart() / 1e9;
  }

  /** From a list of plain decimals, such as {@code -101.25,null,-99.0}. */
  private static byte[] cellsOf(String line, int from, int end) {
    byte[] cells = new byte[(end - from) / 2];
    int bins = 0;
    int greatest = 0;
    for (int at = from; at < end; at++) {
      int sign = line.charAt(at) == '-' ? -1 : 1;
      at += sign < 0 ? 1 : 0;
      int whole = line.charAt(at) == 'n' ? Raster.ZERO_DBFS_PER_HZ : 0;
      for (; isDigit(line.charAt(at)); at++) {
        whole = 10 * whole + line.charAt(at) - '0';
      }
      whole += line.charAt(at) == '.' && line.charAt(at + 1) >= '5' ? 1 : 0;
      while (at < end && line.charAt(at) != ',') {
        at++;
      }
      int cell = Raster.cell(sign * whole) & 0xff;
      greatest = bins % BINS_A_CELL == 0 ? cell : Math.max(greatest, cell);
      cells[bins++ / BINS_A_CELL] = (byte) greatest;
    }
    return Arrays.copyOf(cells, (bins + BINS_A_CELL - 1) / BINS_A_CELL);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static double number(Map<String, String> fields, String name) {
    return Double.parseDouble(Objects.requireNonNull(fields.get(name), name));
  }

  private static @Nullable Double optional(@Nullable String number) {
    return number == null ? null : Double.valueOf(number);
  }
}
