package io.chirpwatch.jobs;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Bounds the words that results quote from the input and the rules. */
final class Texts {
  private static final int MAX_LENGTH = 2000;

  private Texts() {}

  /** The text, or if it is long, its two ends. */
  static String abridge(String text) {
    return text.length() <= MAX_LENGTH
        ? text
        : text.substring(0, MAX_LENGTH / 2)
            + "..."
            + text.substring(text.length() - MAX_LENGTH / 4);
  }

  /** A copy of the record with every text abridged. */
  static <T extends SpecificRecord> T abridge(T record) {
    T copy = SpecificData.getForClass(record.getClass()).deepCopy(record.getSchema(), record);
    for (Schema.Field field : copy.getSchema().getFields()) {
      copy.put(field.pos(), abridgeAny(copy.get(field.pos())));
    }
    return copy;
  }

  private static @Nullable Object abridgeAny(@Nullable Object value) {
    if (value instanceof String text) {
      return abridge(text);
    } else if (value instanceof List<?> items) {
      return items.stream().map(Texts::abridgeAny).toList();
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, @Nullable Object> abridged = new TreeMap<>(entries);
      abridged.replaceAll((key, item) -> abridgeAny(item));
      return abridged;
    }
    return value;
  }
}
