package io.chirpwatch.schemas;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Frames, alerts and spectra as users see them: one JSON object a line, with the schema's field
 * names in its order. Enums and bytes (as hex) are in lower case, times are ISO 8601 UTC with six
 * decimals, and the text is ASCII, so it survives any terminal's encoding.
 */
public final class JsonLines {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);

  private JsonLines() {}

  /** A record as one line, without the line break. */
  public static String render(IndexedRecord value) {
    StringWriter line = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(line)) {
      write(json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return line.toString();
  }

  private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value == null) {
      json.writeNull();
    } else if (value instanceof IndexedRecord fields) {
      json.writeStartObject();
      for (Schema.Field field : fields.getSchema().getFields()) {
        json.writeFieldName(field.name());
        write(json, fields.get(field.pos()));
      }
      json.writeEndObject();
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : new TreeMap<Object, Object>(map).entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Iterable<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Number number) {
      writeNumber(json, number);
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (value instanceof Instant time) {
      json.writeString(TIME.format(time));
    } else if (value instanceof Enum<?> symbol) {
      json.writeString(symbol.name().toLowerCase(Locale.ROOT));
    } else if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      json.writeString(HexFormat.of().formatHex(bytes));
    } else if (value instanceof CharSequence text) {
      json.writeString(text.toString());
    } else {
      throw new IllegalArgumentException("no JSON form for " + value.getClass().getName());
    }
  }

  /** JSON has no NaN or infinity, so those are null; and 868.1 MHz reads best with no exponent. */
  private static void writeNumber(JsonGenerator json, Number number) throws IOException {
    // Jackson's digits are the shortest on every JDK; the JDK's own are so only from 19 on.
    String text =
        number instanceof Float level
            ? NumberOutput.toString(level, /* useFastWriter= */ true)
            : number.toString();
    if (!Double.isFinite(number.doubleValue())) {
      json.writeNull();
    } else {
      json.writeNumber(text.contains("E") ? new BigDecimal(text).toPlainString() : text);
    }
  }
}
