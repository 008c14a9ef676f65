package io.chirpwatch.app.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * Copies as many of a replay's JSON lines as a mail and a browser can take, and counts them all.
 */
final class Records {
  static final int MOST_FRAMES = 120_000;

  /** The limits are for each rule, so that a flood of one kind of alert hides no other. */
  static final int MOST_ALERTS_A_RULE = 5_000;

  static final int MOST_PLOTS_A_RULE = 200;

  private Records() {}

  /** Returns how many frames there are, copied or not. */
  static long copyFrames(Path frames, OutputStream out) throws IOException {
    long count = 0;
    try (BufferedReader lines = Files.newBufferedReader(frames, ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (++count <= MOST_FRAMES) {
          out.write(line.getBytes(ISO_8859_1));
          out.write('\n');
        }
      }
    }
    return count;
  }

  /** Returns how many alerts there are. One that loses its curves gains {@code plot_left_out}. */
  static long copyAlerts(Path alerts, OutputStream out) throws IOException {
    long count = 0;
    Map<String, Integer> byRule = new HashMap<>();
    try (BufferedReader lines = Files.newBufferedReader(alerts, ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        count++;
        int rank = byRule.merge(Json.scalars(line).getOrDefault("rule", ""), 1, Integer::sum);
        if (rank > MOST_ALERTS_A_RULE) {
          continue;
        }
        if (rank > MOST_PLOTS_A_RULE && line.contains("\"curves\":{")) {
          Json.replacing(line, "curves", "plot_left_out", out);
        } else {
          out.write(line.getBytes(ISO_8859_1));
        }
        out.write('\n');
      }
    }
    return count;
  }
}
