package io.chirpwatch.radio.compliance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.chirpwatch.radio.text.EditedJson;
import java.util.Map;
import java.util.StringJoiner;

/** A rule file's text, to and from a JSON tree whose field names are in lower case. */
final class RuleFile {
  /** Objects nested this deep are the rows of a table, and are written on one line. */
  private static final int ROW_DEPTH = 4;

  private RuleFile() {}

  static ObjectNode read(byte[] json) {
    if (json.length > Rules.MOST_BYTES) {
      throw new IllegalArgumentException("it is over 512 KiB, too large for a rule file");
    }
    JsonNode root;
    try {
      root = EditedJson.parse(json);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("it " + e.getMessage(), e);
    }
    if (root instanceof ObjectNode object) {
      return object;
    }
    throw new IllegalArgumentException("the file must be a JSON object");
  }

  static String write(JsonNode root) {
    return write(root, 0) + "\n";
  }

  private static String write(JsonNode node, int depth) {
    if (!node.isContainerNode() || node.isEmpty()) {
      return node.isNumber() ? Text.plain(node.doubleValue()) : node.toString();
    }
    boolean inline = depth >= ROW_DEPTH || (node.isArray() && node.get(0).isValueNode());
    String outer = inline ? "" : "\n" + "  ".repeat(depth);
    String inner = inline ? "" : outer + "  ";
    StringJoiner items = new StringJoiner(inline ? ", " : "," + inner, inner, outer);
    if (node.isArray()) {
      node.forEach(item -> items.add(write(item, depth + 1)));
      return "[" + items + "]";
    }
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      items.add(TextNode.valueOf(field.getKey()) + ": " + write(field.getValue(), depth + 1));
    }
    return "{" + items + "}";
  }
}
