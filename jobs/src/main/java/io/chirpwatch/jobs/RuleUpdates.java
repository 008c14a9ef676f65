package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.RuleUpdate;
import io.chirpwatch.radio.compliance.Rules;
import java.nio.charset.StandardCharsets;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Checks every record on the rules topic. It never throws: the job would loop on it. */
final class RuleUpdates implements KafkaRecordDeserializationSchema<RuleUpdate> {
  /** Stands for the sensor in an alert about a rule update. */
  static final String SENSOR = "(rules)";

  private static final long serialVersionUID = 1L;

  private final Setup setup;

  RuleUpdates(Setup setup) {
    this.setup = setup;
  }

  /**
   * The setup under a published rule file.
   *
   * @throws IllegalArgumentException if the file is wrong, or lacks the job's region
   */
  static Setup apply(Setup own, String json) {
    return own.withRules(parse(json.getBytes(StandardCharsets.UTF_8)));
  }

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<RuleUpdate> out) {
    out.collect(read(record));
  }

  @Override
  public TypeInformation<RuleUpdate> getProducedType() {
    return Messages.RULE_UPDATE;
  }

  RuleUpdate read(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      return new RuleUpdate(null, null);
    }
    try {
      String json = parse(record.value()).toJson();
      // The very text that the listeners will read: one that they refused would stop the job.
      apply(setup, json);
      return new RuleUpdate(json, null);
    } catch (RuntimeException e) {
      String reason = e.getMessage() + ". The rules stay as they were";
      return new RuleUpdate(null, Rejection.of(record, SENSOR, reason));
    }
  }

  private static Rules parse(byte[] json) {
    return Rules.parse(json, "the rule file");
  }
}
