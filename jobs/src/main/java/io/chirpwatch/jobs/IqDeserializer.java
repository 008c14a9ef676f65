package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.UnreadableRecordException;
import java.nio.charset.StandardCharsets;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Makes a delivery of every record on the IQ topic. It never throws: the job would loop on it. */
final class IqDeserializer implements KafkaRecordDeserializationSchema<Delivery> {
  /** Stands for the sensor of a record that names none. */
  static final String UNKNOWN = "(unknown)";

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
      return rejected(record, keyOf(record), "it has no value");
    }
    try {
      IqBlock block = Codec.IQ.decode(record.value());
      return Admission.problemWith(block)
          .map(problem -> rejected(record, block.getSensor(), problem))
          .orElseGet(() -> Delivery.live(block));
    } catch (UnreadableRecordException e) {
      return rejected(record, keyOf(record), String.valueOf(e.getMessage()));
    }
  }

  private static String keyOf(ConsumerRecord<byte[], byte[]> record) {
    return record.key() == null ? UNKNOWN : new String(record.key(), StandardCharsets.UTF_8);
  }

  private static Delivery rejected(
      ConsumerRecord<byte[], byte[]> record, String name, String reason) {
    String sensor = Admission.isName(name) ? name : UNKNOWN;
    return Delivery.of(sensor, Rejection.of(record, sensor, reason));
  }
}
