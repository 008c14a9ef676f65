package io.chirpwatch.jobs;

import java.lang.reflect.RecordComponent;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;

/** Flink types for Java records. */
final class RecordTypes {
  private RecordTypes() {}

  /** A record's type, given those of its collections and Avro records. Flink finds the others. */
  static <T extends Record> TypeInformation<T> of(
      Class<T> type, Map<String, TypeInformation<?>> given) {
    Map<String, TypeInformation<?>> fields = new HashMap<>(given);
    for (RecordComponent field : type.getRecordComponents()) {
      fields.computeIfAbsent(field.getName(), name -> TypeInformation.of(field.getType()));
    }
    return Types.POJO(type, fields);
  }
}
