package io.chirpwatch.radio.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Reads JSON as people and their editors save it: in any encoding of {@link EditedText}, with
 * comments and trailing commas. Keys come out in lower case. A number may be NaN or infinite.
 *
 * <p>What cannot be read throws {@link IllegalArgumentException}. Its message follows the file's
 * name, and gives the cause and the fix: "is not valid JSON at line 3, column 5; correct it there".
 */
public final class EditedJson {
  private static final int MAX_BYTES = 64 << 20;
  private static final int MAX_DEPTH = 100;

  /** Bounds the tree's memory, which is many times that of the text. */
  private static final int MAX_TOKENS = 5_000_000;

  private static final JsonMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(MAX_DEPTH)
                          .maxTokenCount(MAX_TOKENS)
                          .build())
                  .build())
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
          .build();

  private EditedJson() {}

  /** Reads a file. */
  public static JsonNode read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    }
  }

  /** Reads a stream to its end, or to just past the size limit, and leaves it open. */
  public static JsonNode read(InputStream in) throws IOException {
    return parse(in.readNBytes(MAX_BYTES + 1));
  }

  /** Reads a file's bytes. */
  public static JsonNode parse(byte[] bytes) {
    JsonNode root = parseAsWritten(bytes);
    lowerKeys(root);
    return root;
  }

  /** The same, but keys keep their letter case. */
  public static JsonNode parseAsWritten(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new IllegalArgumentException("is over the limit of 64 MiB; shorten it");
    }
    JsonNode root;
    try {
      root = MAPPER.readTree(EditedText.decode(bytes));
    } catch (StreamConstraintsException e) {
      throw new IllegalArgumentException(
          "nests too deeply (over 100 levels), or has too many or too long values; simplify it", e);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String where =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      String cause =
          e.getOriginalMessage().startsWith("Duplicate")
              ? "gives a field twice"
              : "is not valid JSON";
      throw new IllegalArgumentException(cause + where + "; correct it there", e);
    }
    if (root.isMissingNode()) {
      throw new IllegalArgumentException("is empty; copy or write it again");
    }
    return root;
  }

  private static void lowerKeys(JsonNode node) {
    node.forEach(EditedJson::lowerKeys);
    if (node instanceof ObjectNode object) {
      Map<String, JsonNode> lowered = new LinkedHashMap<>();
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        String key = field.getKey().strip().toLowerCase(Locale.ROOT);
        JsonNode other = lowered.put(key, field.getValue());
        if (other != null && !other.equals(field.getValue())) {
          throw new IllegalArgumentException("gives a field twice, \"" + key + "\"; remove one");
        }
      }
      object.removeAll().setAll(lowered);
    }
  }
}
