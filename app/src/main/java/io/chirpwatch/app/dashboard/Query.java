package io.chirpwatch.app.dashboard;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A request's parameters. Whatever is wrong with them is a {@link Refusal}: a misspelt filter that
 * was ignored would give a wrong answer that looks right.
 */
final class Query {
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;

  private final Map<String, String> values = new HashMap<>();

  /** Reads a query string, which may hold only the known parameters. */
  Query(@Nullable String encoded, List<String> known) {
    for (String pair : Objects.requireNonNullElse(encoded, "").split("&", -1)) {
      if (pair.isEmpty()) {
        continue;
      }
      String[] parts = pair.split("=", 2);
      String name = decode(parts[0]);
      if (!known.contains(name)) {
        throw Refusal.badRequest(
            "unknown parameter '%s'; this takes %s"
                .formatted(name, known.isEmpty() ? "none" : String.join(", ", known)));
      }
      if (values.put(name, parts.length == 1 ? "" : decode(parts[1])) != null) {
        throw Refusal.badRequest(name + " is given twice");
      }
    }
  }

  private static String decode(String encoded) {
    try {
      return URLDecoder.decode(encoded, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("the query is not percent-encoded; write a % as %25");
    }
  }

  /** Null if it is absent or empty. */
  @Nullable String optional(String name) {
    String value = values.get(name);
    return value == null || value.isEmpty() ? null : value;
  }

  String required(String name) {
    String value = optional(name);
    if (value == null) {
      throw Refusal.badRequest(name + " is missing");
    }
    return value;
  }

  /** What {@code q} looks for, in lower case. All text holds the empty string. */
  String search() {
    return values.getOrDefault("q", "").strip().toLowerCase(Locale.ROOT);
  }

  /** The values that commas separate, in lower case; empty if there are none. */
  Set<String> words(String name) {
    Set<String> words = new HashSet<>();
    for (String word : values.getOrDefault(name, "").split(",", -1)) {
      words.add(word.strip().toLowerCase(Locale.ROOT));
    }
    words.remove("");
    return words;
  }

  /** The named constants; all of them if none is named. */
  <E extends Enum<E>> Set<E> choices(String name, Class<E> type) {
    Set<String> words = words(name);
    Set<E> chosen = EnumSet.allOf(type);
    if (!words.isEmpty()) {
      chosen.removeIf(constant -> !words.remove(word(constant)));
    }
    if (!words.isEmpty()) {
      throw Refusal.badRequest(
          "%s cannot be '%s'; use %s"
              .formatted(
                  name,
                  words.iterator().next(),
                  Arrays.stream(type.getEnumConstants())
                      .map(Query::word)
                      .collect(Collectors.joining(", "))));
    }
    return chosen;
  }

  /** A constant as the API writes it. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** A whole number in a range, or null if it is absent. */
  @Nullable Integer number(String name, int least, int most) {
    String text = optional(name);
    if (text == null) {
      return null;
    }
    int value = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
    if (value < least || value > most) {
      throw Refusal.badRequest("%s is '%s'; give %s to %s".formatted(name, text, least, most));
    }
    return value;
  }

  int limit() {
    return Objects.requireNonNullElse(number("limit", 1, MAX_LIMIT), DEFAULT_LIMIT);
  }

  /** The order of arrival that a cursor stands for. */
  long cursor(String name, long otherwise) {
    String text = optional(name);
    if (text != null && !text.matches("[0-9]{1,18}")) {
      throw Refusal.badRequest(name + " is '" + text + "'; give a cursor from an earlier answer");
    }
    return text == null ? otherwise : Long.parseLong(text);
  }
}
