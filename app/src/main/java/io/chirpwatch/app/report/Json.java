package io.chirpwatch.app.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;

/** JSON by Jackson's streams alone: its object mapper takes longer to start than a report may. */
final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  /** Reads a field's value from its first token to its last, and writes other fields. */
  interface Replacement {
    void write(JsonParser value, JsonGenerator copy) throws IOException;
  }

  private Json() {}

  /** Closing it leaves the stream open. */
  static JsonGenerator writer(OutputStream out) throws IOException {
    return FACTORY.createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
  }

  /** An object's strings and numbers as text, by name. */
  static Map<String, String> scalars(String object) throws IOException {
    Map<String, String> fields = new HashMap<>();
    try (JsonParser json = FACTORY.createParser(object)) {
      json.nextToken();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        JsonToken value = json.nextToken();
        if (value.isScalarValue() && value != JsonToken.VALUE_NULL) {
          fields.put(name, json.getText());
        }
        json.skipChildren();
      }
    }
    return fields;
  }

  /** Writes an object with one of its fields replaced. */
  static void replacing(String object, String field, Replacement replacement, OutputStream out)
      throws IOException {
    try (JsonParser json = FACTORY.createParser(object);
        JsonGenerator copy = writer(out)) {
      json.nextToken();
      copy.writeStartObject();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        if (name.equals(field)) {
          json.nextToken();
          replacement.write(json, copy);
        } else {
          copy.copyCurrentStructure(json);
        }
      }
      copy.writeEndObject();
    }
  }
}
