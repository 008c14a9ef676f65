package io.chirpwatch.jobs;

import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.apache.flink.formats.avro.typeutils.AvroSerializer;

/**
 * An Avro record as one opaque value. The serializer is that of Flink's {@code AvroTypeInfo}, which
 * also analyses and ships every field, at a cost to each start. Nothing here selects fields by
 * name.
 */
final class AvroType<T extends SpecificRecord> extends GenericTypeInfo<T> {
  private static final long serialVersionUID = 1L;

  AvroType(Class<T> type) {
    super(type);
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return new AvroSerializer<>(getTypeClass());
  }
}
