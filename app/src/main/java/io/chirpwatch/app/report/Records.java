package io.chirpwatch.app.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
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

  /** Returns how many alerts there are. */
  static long copyAlerts(Path alerts, Folders folders, OutputStream out) throws IOException {
    long count = 0;
    Map<String, Integer> byRule = new HashMap<>();
    try (BufferedReader lines = Files.newBufferedReader(alerts, ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        count++;
        Map<String, String> fields = Json.scalars(line);
        int rank = byRule.merge(fields.getOrDefault("rule", ""), 1, Integer::sum);
        if (rank > MOST_ALERTS_A_RULE) {
          continue;
        }
        String message = fields.getOrDefault("message", "");
        String shortened = folders.removeFrom(message);
        if (rank > MOST_PLOTS_A_RULE && line.contains("\"curves\":{")) {
          Json.replacing(line, "curves", Records::leavePlotOut, out);
        } else if (!shortened.equals(message)) {
          Json.replacing(
              line, "message", (old, copy) -> copy.writeStringField("message", shortened), out);
        } else {
          out.write(line.getBytes(ISO_8859_1));
        }
        out.write('\n');
      }
    }
    return count;
  }

  /** Keeps only the kind of fault, which gives the alert its title. */
  private static void leavePlotOut(JsonParser curves, JsonGenerator copy) throws IOException {
    copy.writeBooleanField("plot_left_out", true);
    JsonStreamContext alert = curves.getParsingContext().getParent();
    while (curves.nextToken() != null && !curves.getParsingContext().equals(alert)) {
      if (curves.hasToken(JsonToken.VALUE_STRING) && "kind".equals(curves.currentName())) {
        copy.writeStringField("fault_kind", curves.getText());
      }
    }
  }
}
