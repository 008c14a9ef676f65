package io.chirpwatch.app.plot;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Writes SVG elements, one a line. A tag is a name and attributes, with {@code %s} for each value.
 * Tags and values are markup; other people's words go only into {@link #text}'s content.
 */
final class Svg {
  private final StringBuilder out = new StringBuilder();
  private final Deque<String> unclosed = new ArrayDeque<>();

  /** Starts an element that holds others. */
  void open(String tag, Object... values) {
    start(tag, values).append(">\n");
    unclosed.addFirst(name(tag));
  }

  /** Ends the innermost open element. */
  void close() {
    out.append("</").append(unclosed.removeFirst()).append(">\n");
  }

  /** An element with no content. */
  void shape(String tag, Object... values) {
    start(tag, values).append("/>\n");
  }

  /** An element that holds text. */
  void text(String content, String tag, Object... values) {
    // XML has no way to write most control characters, or half of a surrogate pair.
    String escaped =
        content
            .replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", " ")
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;");
    start(tag, values).append('>').append(escaped).append("</").append(name(tag)).append(">\n");
  }

  /** A coordinate, to a tenth of a pixel. */
  static String number(double pixels) {
    return BigDecimal.valueOf(Math.round(pixels * 10), 1).stripTrailingZeros().toPlainString();
  }

  @Override
  public String toString() {
    return out.toString();
  }

  private StringBuilder start(String tag, Object[] values) {
    Object[] words =
        Arrays.stream(values).map(v -> v instanceof Double d ? number(d) : v).toArray();
    return out.append('<').append(tag.formatted(words));
  }

  private static String name(String tag) {
    return tag.split(" ", 2)[0];
  }
}
