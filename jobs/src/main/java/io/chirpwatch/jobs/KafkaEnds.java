package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.RuleUpdate;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.Topics;
import io.chirpwatch.schemas.TrustedClasses;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;

/** The monitor's Kafka sources and exactly-once sinks. */
final class KafkaEnds {
  static {
    // Deserializing the sinks' lambdas runs this, on a TaskManager that may have nothing else.
    TrustedClasses.install();
  }

  private static final Map<String, String> RULES_DEFAULTS =
      Map.of(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");

  private static final Map<String, String> IQ_DEFAULTS =
      Map.of(
          ConsumerConfig.ISOLATION_LEVEL_CONFIG,
          "read_committed",
          // Large fetches, into a socket buffer that the operating system sizes.
          ConsumerConfig.RECEIVE_BUFFER_CONFIG,
          "-1",
          ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
          String.valueOf(4 << 20),
          // Flink queues a few fetches for each subtask, so this bounds a backlog's memory.
          ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
          String.valueOf(8 << 20),
          // Several blocks a fetch, not one, at the cost of 50 ms at most.
          ConsumerConfig.FETCH_MIN_BYTES_CONFIG,
          String.valueOf(512 << 10),
          ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
          "50");

  private static final Map<String, String> PRODUCER_DEFAULTS =
      Map.of(
          // The connector's default, an hour, is more than a broker allows by default.
          ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "600000",
          // No reader sees a result before the checkpoint, which flushes, so waiting is free.
          ProducerConfig.LINGER_MS_CONFIG, "250",
          ProducerConfig.BATCH_SIZE_CONFIG, String.valueOf(256 << 10));

  private final String servers;
  private final String name;
  private final Map<String, String> overrides;

  KafkaEnds(String servers, String name, Map<String, String> overrides) {
    this.servers = servers;
    this.name = name;
    this.overrides = overrides;
  }

  KafkaSource<Delivery> source() {
    return KafkaSource.<Delivery>builder()
        .setGroupId(name)
        .setProperties(properties(IQ_DEFAULTS))
        .setBootstrapServers(servers)
        .setTopics(Topics.IQ)
        .setStartingOffsets(OffsetsInitializer.earliest())
        .setDeserializer(new IqDeserializer())
        .build();
  }

  KafkaSource<RuleUpdate> rules(Setup setup) {
    return KafkaSource.<RuleUpdate>builder()
        .setGroupId(name)
        .setProperties(properties(RULES_DEFAULTS))
        .setBootstrapServers(servers)
        .setClientIdPrefix(name + "-rules")
        .setTopics(Topics.RULES)
        .setStartingOffsets(OffsetsInitializer.earliest())
        .setDeserializer(new RuleUpdates(setup))
        .build();
  }

  Pipeline.Sinks sinks() {
    return new Pipeline.Sinks(
        sink(Topics.FRAMES, (Frame f) -> key(f.getSensor()), new FrameValue()),
        sink(Topics.SPECTRA, (Spectrum s) -> key(s.getSensor()), new SpectrumValue()),
        sink(Topics.ALERTS, (Alert a) -> key(a.getSensor()), new AlertValue()));
  }

  private <T> KafkaSink<T> sink(
      String topic, SerializationSchema<T> key, SerializationSchema<T> value) {
    return KafkaSink.<T>builder()
        .setKafkaProducerConfig(properties(PRODUCER_DEFAULTS))
        .setBootstrapServers(servers)
        .setRecordSerializer(
            KafkaRecordSerializationSchema.<T>builder()
                .setTopic(topic)
                .setKeySerializationSchema(key)
                .setValueSerializationSchema(value)
                .build())
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        .setTransactionalIdPrefix(name + "-" + topic)
        // The default takes a new id at every checkpoint, and the broker keeps each for a week.
        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
        .build();
  }

  private Properties properties(Map<String, String> defaults) {
    Properties properties = new Properties();
    properties.putAll(defaults);
    properties.putAll(overrides);
    return properties;
  }

  private static byte[] key(String sensor) {
    return sensor.getBytes(StandardCharsets.UTF_8);
  }

  // The connector reflects on a value serializer's type argument, so lambdas will not do.

  private record FrameValue() implements SerializationSchema<Frame> {
    @Override
    public byte[] serialize(Frame value) {
      return Codec.FRAMES.encode(value);
    }
  }

  private record SpectrumValue() implements SerializationSchema<Spectrum> {
    @Override
    public byte[] serialize(Spectrum value) {
      return Codec.SPECTRA.encode(value);
    }
  }

  private record AlertValue() implements SerializationSchema<Alert> {
    @Override
    public byte[] serialize(Alert value) {
      return Codec.ALERTS.encode(value);
    }
  }
}
