package io.chirpwatch.radio.capture;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Reads JSON metadata as recorders and editors save it. Keys come out in lower case. */
final class JsonFile {
  private static final long MAX_BYTES = 64 << 20;
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
          .build();

  private JsonFile() {}

  static JsonNode read(Path file) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      throw new CaptureException(file, "the metadata is over 64 MiB; remove some annotations");
    }
    JsonNode root;
    try {
      root = MAPPER.readTree(wellEncoded(Files.readAllBytes(file)));
    } catch (StreamConstraintsException e) {
      throw new CaptureException(
          file, "the metadata nests too deeply, or a value is too long; simplify it", e);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String where =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      String cause =
          e.getOriginalMessage().startsWith("Duplicate")
              ? "gives a field twice"
              : "is not valid JSON";
      throw new CaptureException(file, "the metadata " + cause + where + "; correct it there", e);
    }
    if (root.isMissingNode()) {
      throw new CaptureException(file, "the metadata is empty; copy or record it again");
    }
    lowerKeys(root);
    return root;
  }

  /**
   * Jackson detects UTF-16 and UTF-32, which have a zero among their first bytes. In anything else,
   * a byte that is not UTF-8 can only be in free text, such as the author's name, and is replaced.
   */
  private static byte[] wellEncoded(byte[] bytes) {
    for (int i = 0; i < Math.min(bytes.length, 4); i++) {
      if (bytes[i] == 0) {
        return bytes;
      }
    }
    return new String(bytes, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8);
  }

  private static void lowerKeys(JsonNode node) {
    node.forEach(JsonFile::lowerKeys);
    if (node instanceof ObjectNode object) {
      Map<String, JsonNode> lowered = new LinkedHashMap<>();
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        lowered.put(field.getKey().strip().toLowerCase(Locale.ROOT), field.getValue());
      }
      object.removeAll().setAll(lowered);
    }
  }
}
