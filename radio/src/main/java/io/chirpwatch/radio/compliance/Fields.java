package io.chirpwatch.radio.compliance;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;

/** Reads one JSON object strictly. Every error names the place, as in {@code regions[2].name}. */
final class Fields {
  private final JsonNode node;
  private final String path;
  private final Set<String> known = new LinkedHashSet<>();

  private Fields(JsonNode node, String path) {
    this.node = node;
    this.path = path;
  }

  /** Applies {@code reader}, then refuses any field that it did not ask about. */
  static <T> T read(JsonNode node, String path, Function<Fields, T> reader) {
    if (!node.isObject()) {
      throw new IllegalArgumentException(
          (path.isEmpty() ? "the file" : path) + " must be a JSON object");
    }
    Fields fields = new Fields(node, path);
    T value = reader.apply(fields);
    for (String name : fields.names()) {
      if (!fields.known.contains(name)) {
        throw fields.error(name, "is not a known field; use " + String.join(", ", fields.known));
      }
    }
    return value;
  }

  List<String> names() {
    List<String> names = new ArrayList<>();
    node.fieldNames().forEachRemaining(names::add);
    return names;
  }

  boolean has(String name) {
    known.add(name);
    return node.hasNonNull(name);
  }

  String text(String name) {
    JsonNode value = required(name);
    if (!value.isTextual() || value.asText().isBlank()) {
      throw error(name, "must be some text");
    }
    return value.asText().strip();
  }

  /** A list of texts; empty if the field is absent. */
  List<String> texts(String name) {
    List<String> texts = new ArrayList<>();
    if (has(name)) {
      node.get(name).forEach(item -> texts.add(item.isTextual() ? item.asText().strip() : ""));
      if (!node.get(name).isArray() || texts.contains("")) {
        throw error(name, "must be a list of names");
      }
    }
    return List.copyOf(texts);
  }

  boolean flag(String name) {
    if (!required(name).isBoolean()) {
      throw error(name, "must be true or false");
    }
    return node.get(name).booleanValue();
  }

  double number(String name, double least, double most) {
    JsonNode value = required(name);
    if (!value.isNumber() || !(value.asDouble() >= least && value.asDouble() <= most)) {
      throw error(name, "must be a number from " + Text.plain(least) + " to " + Text.plain(most));
    }
    return value.asDouble();
  }

  int whole(String name, int least, int most) {
    double value = number(name, least, most);
    if (value != Math.rint(value)) {
      throw error(name, "must be a whole number");
    }
    return (int) value;
  }

  /** One of an enum's constants, in any letter case. */
  <E extends Enum<E>> E choice(String name, Class<E> type) {
    String text = text(name);
    for (E constant : type.getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(text)) {
        return constant;
      }
    }
    throw error(
        name,
        "must be one of " + Arrays.toString(type.getEnumConstants()).toLowerCase(Locale.ROOT));
  }

  <T> T object(String name, Function<Fields, T> reader) {
    return read(required(name), place(name), reader);
  }

  /** A list of objects; empty if the field is absent. */
  <T> List<T> list(String name, Function<Fields, T> reader) {
    if (!has(name)) {
      return List.of();
    }
    if (!node.get(name).isArray()) {
      throw error(name, "must be a list");
    }
    List<T> items = new ArrayList<>();
    for (JsonNode item : node.get(name)) {
      // A row is called by its key if it has one, as merging with the base has moved it.
      String key = Overlay.KEYS.get(name);
      String label = key == null ? "" : Overlay.label(item.path(key));
      items.add(
          read(item, place(name) + "[" + (label.isEmpty() ? items.size() : label) + "]", reader));
    }
    return List.copyOf(items);
  }

  IllegalArgumentException error(String name, String problem) {
    return new IllegalArgumentException(place(name) + " " + problem);
  }

  private JsonNode required(String name) {
    if (!has(name)) {
      throw error(name, "is missing");
    }
    return node.get(name);
  }

  private String place(String name) {
    return path.isEmpty() ? name : path + "." + name;
  }
}
