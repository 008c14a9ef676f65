package io.chirpwatch.app.dashboard;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.chirpwatch.schemas.JsonLines;
import io.javalin.http.Context;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.AbstractList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.avro.generic.IndexedRecord;

/** Writes answers, with the topics' records, times and numbers as {@link JsonLines} has them. */
final class Json {
  /** One of the topics' records, with the fields of another object after its own. */
  record Extended(IndexedRecord base, Object extras) {}

  private interface Form<T> {
    String of(T value) throws IOException;
  }

  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);

  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
          .addModule(
              new SimpleModule()
                  .addSerializer(IndexedRecord.class, raw(JsonLines::render))
                  .addSerializer(Extended.class, raw(Json::join))
                  .addSerializer(Instant.class, raw(time -> '"' + TIME.format(time) + '"'))
                  .addSerializer(Double.class, raw(Json::plain))
                  .addSerializer(double.class, raw(Json::plain)))
          .build();

  private Json() {}

  /** Streams an answer, so that a slow reader costs no more memory than a fast one. */
  static void send(Context context, Object answer) throws IOException {
    context.contentType("application/json");
    MAPPER.writeValue(context.res().getOutputStream(), answer);
  }

  /** A list whose items are made only as they are written. */
  static <T, R> List<R> lazily(List<T> items, Function<T, R> make) {
    return new AbstractList<>() {
      @Override
      public R get(int index) {
        return make.apply(items.get(index));
      }

      @Override
      public int size() {
        return items.size();
      }
    };
  }

  private static String join(Extended both) throws IOException {
    String base = JsonLines.render(both.base);
    return base.substring(0, base.length() - 1)
        + ","
        + MAPPER.writeValueAsString(both.extras).substring(1);
  }

  private static String plain(Double number) {
    return Double.isFinite(number) ? BigDecimal.valueOf(number).toPlainString() : "null";
  }

  private static <T> JsonSerializer<T> raw(Form<T> form) {
    return new JsonSerializer<>() {
      @Override
      public void serialize(T value, JsonGenerator json, SerializerProvider unused)
          throws IOException {
        json.writeRawValue(form.of(value));
      }
    };
  }
}
