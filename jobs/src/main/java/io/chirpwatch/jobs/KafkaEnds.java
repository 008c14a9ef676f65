package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Letter;
import io.chirpwatch.jobs.Messages.RuleUpdate;
import io.chirpwatch.schemas.Topics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Properties;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;

/** The monitor's Kafka sources and exactly-once sinks. */
final class KafkaEnds {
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
          // Several blocks a fetch, not one, at the cost of 100 ms at most.
          ConsumerConfig.FETCH_MIN_BYTES_CONFIG,
          String.valueOf(1536 << 10),
          ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
          "100");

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

  /** Some of the IQ topic, for a replay. It is in no group, so it commits no offsets. */
  KafkaSource<Delivery> source(Map<TopicPartition, Long> from, Map<TopicPartition, Long> to) {
    return KafkaSource.<Delivery>builder()
        .setProperties(properties(IQ_DEFAULTS))
        .setClientIdPrefix(name)
        .setBootstrapServers(servers)
        .setPartitions(new HashSet<>(from.keySet()))
        .setStartingOffsets(OffsetsInitializer.offsets(new HashMap<>(from)))
        .setBounded(OffsetsInitializer.offsets(new HashMap<>(to)))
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

  Backlog.Source offsets() {
    return new IqOffsets(
        client(Map.of()), overrides.getOrDefault(ConsumerConfig.GROUP_ID_CONFIG, name));
  }

  /**
   * Writes the outputs. JSON copies and dead letters ride in the transactions of the three sinks
   * that every job has, so a savepoint fits a job with or without them.
   */
  void publish(Pipeline.Outputs outputs, boolean asJsonToo) {
    sink("frames", encode(outputs.frames(), Encoder.frames(asJsonToo)), Topics.FRAMES, asJsonToo);
    sink(
        "spectra",
        encode(outputs.spectra(), Encoder.spectra(asJsonToo)),
        Topics.SPECTRA,
        asJsonToo);
    DataStream<Letter> alerts =
        encode(outputs.alerts(), Encoder.alerts(asJsonToo))
            .union(encode(outputs.deadLetters(), Encoder.deadLetters()));
    sink("alerts", alerts, Topics.ALERTS, asJsonToo);
  }

  private static <T extends SpecificRecord> DataStream<Letter> encode(
      DataStream<T> records, Encoder<T> encoder) {
    String uid = "encode " + encoder.topic();
    return records.flatMap(encoder, Messages.LETTER).name(uid).uid(uid);
  }

  private void sink(String uid, DataStream<Letter> letters, String topic, boolean asJsonToo) {
    Properties producer = client(PRODUCER_DEFAULTS);
    KafkaSink<Letter> sink =
        KafkaSink.<Letter>builder()
            .setKafkaProducerConfig(producer)
            .setRecordSerializer(new Destinations(topic, asJsonToo, producer))
            .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
            .setTransactionalIdPrefix(name + "-" + topic)
            // The default takes a new id at every checkpoint, and the broker keeps each for a week.
            .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
            .build();
    letters.sinkTo(new ResultSink(sink)).name(uid).uid(uid);
  }

  private Properties client(Map<String, String> defaults) {
    Properties client = properties(defaults);
    client.setProperty(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, servers);
    return client;
  }

  private Properties properties(Map<String, String> defaults) {
    Properties properties = new Properties();
    properties.putAll(defaults);
    properties.putAll(overrides);
    return properties;
  }
}
