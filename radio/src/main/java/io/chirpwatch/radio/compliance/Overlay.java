package io.chirpwatch.radio.compliance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Lays a user's rule file over another. Objects merge field by field and null removes a field, as
 * in a JSON merge patch. Lists are replaced, but for those whose rows have a key.
 */
final class Overlay {
  /** The lists that merge row by row, and the field that identifies a row. */
  static final Map<String, String> KEYS =
      Map.of("regions", "name", "rule_sets", "name", "sub_bands", "from_hz");

  private Overlay() {}

  /** A complete file, which needs no base. Neither argument is changed. */
  static ObjectNode apply(ObjectNode base, ObjectNode file) {
    ObjectNode merged = base.deepCopy();
    JsonNode basis = file.path("base");
    if (basis.asText().strip().equalsIgnoreCase("none")) {
      // Thresholds are kept, so that a file outlives the release that adds one.
      merged.putArray("rule_sets");
      merged.putArray("regions");
    } else if (file.hasNonNull("base") && !basis.asText().strip().equalsIgnoreCase("built-in")) {
      throw new IllegalArgumentException("base must be one of [built-in, none]");
    }
    merge(merged, file, "");
    return merged.put("base", "none");
  }

  private static void merge(ObjectNode target, JsonNode patch, String path) {
    for (Map.Entry<String, JsonNode> field : patch.properties()) {
      String name = field.getKey();
      JsonNode value = field.getValue();
      if (value.isNull()) {
        target.remove(name);
      } else if (value.isObject() && target.get(name) instanceof ObjectNode object) {
        merge(object, value, path + name + ".");
      } else if (KEYS.containsKey(name) && value.isArray() && value.path(0).isObject()) {
        mergeRows(rows(target, name), value, KEYS.get(name), path + name);
      } else if (!name.equals("more_channels") || !value.isArray()) {
        target.set(name, value.deepCopy());
      }
    }
    if (patch.get("more_channels") instanceof ArrayNode more) {
      rows(target, "channels").addAll(more);
    }
    // A figure that the user has changed no longer comes from the source that was cited for it.
    if (!patch.has("source")
        && patch.properties().stream().anyMatch(f -> f.getValue().isNumber())) {
      target.remove(patch.has("status") ? List.of("source") : List.of("source", "status"));
    }
  }

  private static ArrayNode rows(ObjectNode target, String name) {
    return target.get(name) instanceof ArrayNode rows ? rows : target.putArray(name);
  }

  private static void mergeRows(ArrayNode rows, JsonNode patches, String key, String path) {
    Set<String> seen = new HashSet<>();
    for (JsonNode patch : patches) {
      if (!patch.hasNonNull(key)) {
        throw new IllegalArgumentException(path + "[" + seen.size() + "]." + key + " is missing");
      }
      String label = label(patch.get(key));
      String place = path + "[" + label + "]";
      if (!seen.add(label.toLowerCase(Locale.ROOT))) {
        throw new IllegalArgumentException(place + " is given twice");
      }
      int at = 0;
      while (at < rows.size() && !label(rows.get(at).path(key)).equalsIgnoreCase(label)) {
        at++;
      }
      ObjectNode changes = patch.deepCopy();
      if (patch.path("remove").isBoolean() && changes.remove("remove").booleanValue()) {
        if (rows.remove(at) == null) {
          throw new IllegalArgumentException(place + " cannot be removed, as there is none");
        }
      } else if (at < rows.size()) {
        changes.remove(key);
        merge((ObjectNode) rows.get(at), changes, place + ".");
      } else if (rows.isEmpty() || patch.has("to_hz") || patch.has("mask")) {
        merge(rows.addObject(), changes, place + ".");
      } else {
        // More likely a misspelt key than half of a new row.
        List<String> labels = rows.findValues(key).stream().map(Overlay::label).toList();
        throw new IllegalArgumentException(
            place + " is not one of " + labels + ", and has too few fields to be a new one");
      }
    }
  }

  /** A row's key as text, the same however a number is spelled. */
  static String label(JsonNode key) {
    return key.isNumber() && Double.isFinite(key.asDouble())
        ? Text.plain(key.asDouble())
        : key.asText().strip();
  }
}
