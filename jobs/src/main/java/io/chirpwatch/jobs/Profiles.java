package io.chirpwatch.jobs;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.radio.capture.Hertz;
import io.chirpwatch.radio.phy.CodingRate;
import io.chirpwatch.radio.phy.Profile;
import io.chirpwatch.radio.text.EditedJson;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A user's profiles of frames with an implicit header, as docs/commands.md describes them. */
public final class Profiles implements Serializable {
  static final Profiles NONE = new Profiles(List.of());

  /** Each one that fits a frame costs an attempt to decode it. */
  private static final int MOST = 64;

  private static final List<String> FIELDS =
      List.of(
          "sf",
          "payload_bytes",
          "coding_rate",
          "crc",
          "bandwidth_hz",
          "frequency_hz",
          "sync_word",
          "name");

  private static final long serialVersionUID = 1L;

  private final List<Row> rows;

  private Profiles(List<Row> rows) {
    this.rows = rows;
  }

  /**
   * Reads a JSON file: a list of profiles, alone or as the field {@code profiles}, or just one.
   *
   * @throws IllegalArgumentException naming the file, the field and the problem
   */
  public static Profiles read(Path file) {
    try {
      return of(EditedJson.read(file));
    } catch (IOException e) {
      String problem = Files.exists(file) ? "cannot be read as a file" : "does not exist";
      throw new IllegalArgumentException(file + " " + problem, e);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + " " + e.getMessage(), e);
    }
  }

  /** The profiles for a stream. Where its centre is unknown, they apply at any frequency. */
  List<Profile> around(@Nullable Double centerHz) {
    return rows.stream().map(row -> row.around(centerHz)).toList();
  }

  private static Profiles of(JsonNode root) {
    JsonNode list = root.size() == 1 && root.has("profiles") ? root.get("profiles") : root;
    if (list.isArray() && list.size() > MOST) {
      throw new IllegalArgumentException("has over " + MOST + " profiles; remove some");
    }
    List<Row> rows = new ArrayList<>();
    for (JsonNode profile : list.isArray() ? list : List.of(list)) {
      try {
        rows.add(row(profile));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "is wrong in profile " + (rows.size() + 1) + ": " + e.getMessage(), e);
      }
    }
    return new Profiles(List.copyOf(rows));
  }

  private static Row row(JsonNode profile) {
    if (!profile.isObject()) {
      throw new IllegalArgumentException("it must be a JSON object");
    }
    for (Map.Entry<String, JsonNode> field : profile.properties()) {
      if (!FIELDS.contains(field.getKey())) {
        throw new IllegalArgumentException(
            field.getKey() + " is not a known field; use " + String.join(", ", FIELDS));
      }
    }
    return new Row(
        whole(profile, "sf", 5, 12),
        hertz(profile, "bandwidth_hz", 7.7e3, 510e3),
        hertz(profile, "frequency_hz", 1e6, 1e12),
        profile.hasNonNull("sync_word") ? whole(profile, "sync_word", 0, 255) : null,
        whole(profile, "payload_bytes", 0, 255),
        codingRate(profile),
        flag(profile, "crc"));
  }

  /** A field's value as text, since people put numbers in quotes too. */
  private static String text(JsonNode profile, String name) {
    if (!profile.hasNonNull(name)) {
      throw new IllegalArgumentException(name + " is missing");
    }
    return profile.get(name).asText().strip().toLowerCase(Locale.ROOT);
  }

  private static int whole(JsonNode profile, String name, int least, int most) {
    String text = text(profile, name);
    double value =
        text.matches("0x\\p{XDigit}{1,6}")
            ? Integer.decode(text)
            : text.matches("\\d{1,9}(\\.0+)?") ? Double.parseDouble(text) : -1;
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " must be a whole number from " + least + " to " + most);
    }
    return (int) value;
  }

  private static @Nullable Double hertz(JsonNode profile, String name, double least, double most) {
    if (!profile.hasNonNull(name)) {
      return null;
    }
    double value = Hertz.parse(text(profile, name));
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "%s is %s; give %s to %s, in hertz or as in \"125k\" and \"868.1M\""
              .formatted(name, Hertz.format(value), Hertz.format(least), Hertz.format(most)));
    }
    return value;
  }

  private static CodingRate codingRate(JsonNode profile) {
    String text = text(profile, "coding_rate").replace(" ", "");
    for (CodingRate rate : CodingRate.values()) {
      if (rate.label().equals(text)) {
        return rate;
      }
    }
    throw new IllegalArgumentException("coding_rate must be \"4/5\", \"4/6\", \"4/7\" or \"4/8\"");
  }

  private static boolean flag(JsonNode profile, String name) {
    return switch (text(profile, name)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw new IllegalArgumentException(name + " must be true or false");
    };
  }

  private record Row(
      int sf,
      @Nullable Double bandwidthHz,
      @Nullable Double frequencyHz,
      @Nullable Integer syncWord,
      int payloadBytes,
      CodingRate codingRate,
      boolean crc)
      implements Serializable {
    Profile around(@Nullable Double centerHz) {
      Double offsetHz = frequencyHz == null || centerHz == null ? null : frequencyHz - centerHz;
      return new Profile(sf, bandwidthHz, offsetHz, syncWord, payloadBytes, codingRate, crc);
    }
  }
}
