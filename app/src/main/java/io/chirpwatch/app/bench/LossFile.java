package io.chirpwatch.app.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads sensitivity results that were saved as JSON lines, by this benchmark or any other. */
final class LossFile {
  private LossFile() {}

  static List<LossCurve> read(Path file) {
    Map<Integer, List<Loss>> bySf = new TreeMap<>();
    try (MappingIterator<JsonNode> rows =
        new ObjectMapper().readerFor(JsonNode.class).readValues(Files.readAllBytes(file))) {
      while (rows.hasNextValue()) {
        JsonNode row = rows.nextValue();
        Loss point = point(row, file + ", line " + rows.getCurrentLocation().getLineNr());
        bySf.computeIfAbsent(point.sf(), sf -> new ArrayList<>()).add(point);
      }
    } catch (JsonProcessingException e) {
      String place = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
      throw CommandException.usage(
          file + place + ": not JSON lines; write one plain object a line");
    } catch (IOException e) {
      throw CommandException.usage("cannot read the results: " + Errors.rootCause(e));
    }
    if (bySf.isEmpty()) {
      throw CommandException.usage(file + " holds no results");
    }
    return bySf.entrySet().stream().map(e -> new LossCurve(e.getKey(), e.getValue())).toList();
  }

  private static Loss point(JsonNode row, String place) {
    int frames = count(row, "frames", place);
    int lost = count(row, "lost", place);
    JsonNode snrDb = row.path("snr_db");
    if (!snrDb.isNumber() || Math.abs(snrDb.doubleValue()) > 200) {
      throw CommandException.usage(place + ": snr_db must be a number from -200 to 200");
    }
    if (frames == 0 || lost > frames) {
      throw CommandException.usage(place + ": frames must be positive, and no fewer than lost");
    }
    Integer falseFrames = row.hasNonNull("false_frames") ? count(row, "false_frames", place) : null;
    return new Loss(count(row, "sf", place), snrDb.doubleValue(), frames, lost, falseFrames);
  }

  private static int count(JsonNode row, String field, String place) {
    JsonNode value = row.path(field);
    if (!value.canConvertToExactIntegral() || !value.canConvertToInt() || value.intValue() < 0) {
      throw CommandException.usage(place + ": " + field + " must be a whole number, 0 or more");
    }
    return value.intValue();
  }
}
