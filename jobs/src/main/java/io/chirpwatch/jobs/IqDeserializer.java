package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.DeadLetter;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.UnreadableRecordException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Makes a delivery of every record on the IQ topic. It never throws: the job would loop on it. */
final class IqDeserializer implements KafkaRecordDeserializationSchema<Delivery> {
  /** Stands for the sensor of a record that names none. */
  static final String UNKNOWN = "(unknown)";

  /** How much of a key or a value a dead letter keeps. */
  private static final int HEAD_BYTES = 1024;

  private static final long serialVersionUID = 1L;

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Delivery> out) {
    out.collect(read(record));
  }

  @Override
  public TypeInformation<Delivery> getProducedType() {
    return Messages.DELIVERY;
  }

  static Delivery read(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      return rejected(record, null, "it has no value");
    }
    try {
      IqBlock block = Codec.IQ.decode(record.value());
      return Admission.problemWith(block)
          .map(problem -> rejected(record, block.getSensor(), problem))
          .orElseGet(() -> Delivery.live(block));
    } catch (UnreadableRecordException e) {
      return rejected(record, null, String.valueOf(e.getMessage()));
    }
  }

  private static @Nullable String keyOf(ConsumerRecord<byte[], byte[]> record) {
    return record.key() == null ? null : new String(head(record.key()), StandardCharsets.UTF_8);
  }

  private static byte[] head(byte[] bytes) {
    return Arrays.copyOf(bytes, Math.min(bytes.length, HEAD_BYTES));
  }

  private static Delivery rejected(
      ConsumerRecord<byte[], byte[]> record, @Nullable String name, String reason) {
    String key = keyOf(record);
    String sensor =
        Stream.of(name, key)
            .filter(each -> each != null && Admission.isName(each))
            .findFirst()
            .orElse(UNKNOWN);
    Rejection rejection = Rejection.of(record, sensor, reason);
    byte[] value = record.value();
    DeadLetter letter =
        new DeadLetter(
            sensor,
            rejection.time(),
            rejection.reason(),
            record.topic(),
            record.partition(),
            record.offset(),
            key,
            value == null ? null : value.length,
            ByteBuffer.wrap(value == null ? new byte[0] : head(value)));
    return new Delivery(sensor, null, null, rejection, letter);
  }
}
