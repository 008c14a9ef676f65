package io.chirpwatch.radio.compliance;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** A rule file's text, to and from a JSON tree whose field names are in lower case. */
final class RuleFile {
  private static final int DEEPEST = 16;

  /** Objects nested this deep are the rows of a table, and are written on one line. */
  private static final int ROW_DEPTH = 4;

  private static final JsonMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
                  .build())
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private RuleFile() {}

  static ObjectNode read(byte[] json) {
    if (json.length > Rules.MOST_BYTES) {
      throw new IllegalArgumentException("it is over 512 KiB, too large for a rule file");
    }
    try {
      if (!(MAPPER.readTree(json) instanceof ObjectNode root)) {
        throw new IllegalArgumentException("the file must be a JSON object");
      }
      lowerKeys(root);
      return root;
    } catch (StreamConstraintsException e) {
      throw new IllegalArgumentException("it nests too deeply, or a value is too long", e);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : " at line " + at.getLineNr();
      throw new IllegalArgumentException(
          "not valid JSON" + line + ": " + e.getOriginalMessage(), e);
    } catch (IOException e) {
      throw new IllegalArgumentException("it is not text; save it as UTF-8", e);
    }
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

  private static void lowerKeys(JsonNode node) {
    node.forEach(RuleFile::lowerKeys);
    if (node instanceof ObjectNode object) {
      Map<String, JsonNode> lowered = new LinkedHashMap<>();
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        String key = field.getKey().strip().toLowerCase(Locale.ROOT);
        if (lowered.put(key, field.getValue()) != null) {
          throw new IllegalArgumentException("the field " + key + " is given twice");
        }
      }
      object.removeAll().setAll(lowered);
    }
  }
}
