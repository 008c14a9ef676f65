package io.chirpwatch.app.export;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes frames or alerts as RFC 4180 CSV that is safe to open in a spreadsheet. The columns are
 * the record's fields, spelled as in its JSON line. The writer must encode in UTF-8.
 *
 * @param <T> a frame or an alert
 */
public final class Csv<T extends IndexedRecord> implements RecordWriter<T> {
  /** Without it, Excel reads the file in the system's own encoding. */
  private static final char BYTE_ORDER_MARK = '\ufeff';

  /** LibreOffice also splits at semicolons and tabs, unless they are quoted. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  /** Thousands of numbers, which no cell holds. */
  private static final String LEFT_OUT = "curves";

  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);

  private record Column(String name, Function<IndexedRecord, @Nullable Object> value) {}

  private final Writer out;
  private final List<Column> columns;

  private Csv(Schema schema, Writer out) throws IOException {
    this.out = out;
    this.columns = columns(schema);
    out.write(BYTE_ORDER_MARK);
    writeRow(Column::name);
  }

  /** Writes the header row of frames. */
  public static Csv<Frame> frames(Writer out) throws IOException {
    return new Csv<>(Frame.getClassSchema(), out);
  }

  /** Writes the header row of alerts. */
  public static Csv<Alert> alerts(Writer out) throws IOException {
    return new Csv<>(Alert.getClassSchema(), out);
  }

  @Override
  public void write(T value) throws IOException {
    writeRow(column -> cell(column.value.apply(value)));
  }

  private void writeRow(Function<Column, String> cell) throws IOException {
    out.write(columns.stream().map(cell).collect(Collectors.joining(",", "", "\r\n")));
  }

  private static List<Column> columns(Schema schema) {
    List<Column> columns = new ArrayList<>();
    for (Schema.Field field : schema.getFields()) {
      if (field.schema().getType() == Schema.Type.RECORD) {
        for (Column inner : columns(field.schema())) {
          columns.add(
              new Column(
                  field.name() + "." + inner.name,
                  outer -> inner.value.apply((IndexedRecord) outer.get(field.pos()))));
        }
      } else if (!field.name().equals(LEFT_OUT)) {
        columns.add(new Column(field.name(), fields -> fields.get(field.pos())));
      }
    }
    return columns;
  }

  private static String cell(@Nullable Object value) {
    if (value == null) {
      return "";
    } else if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue())
          ? new BigDecimal(number.toString()).toPlainString()
          : "";
    } else if (value instanceof Instant time) {
      return TIME.format(time);
    } else if (value instanceof Boolean || value instanceof Enum<?>) {
      return value.toString().toLowerCase(Locale.ROOT);
    }
    String text = SpreadsheetText.guarded(text(value));
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  private static String text(Object value) {
    if (value instanceof Map<?, ?> map) {
      return text(
          map.entrySet().stream().map(e -> e.getKey() + ": " + e.getValue()).sorted().toList());
    }
    return value instanceof Collection<?> items
        ? items.stream().map(String::valueOf).collect(Collectors.joining(" | "))
        : value.toString();
  }
}
