package io.chirpwatch.app.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Follows the committed records of some topics. It joins no group and leaves no trace. */
public final class TopicReader implements AutoCloseable {
  private final BrokerAddress broker;
  private final Consumer<byte[], byte[]> consumer;

  /** Starts at the oldest record kept, or else at the next one to be committed. */
  public TopicReader(BrokerAddress broker, List<String> topics, boolean fromStart)
      throws InterruptedException {
    this.broker = broker;
    for (String topic : topics) {
      TopicAdmin.require(broker, topic);
    }
    consumer = consumer(broker, Duration.ofMillis(100));
    try {
      List<TopicPartition> partitions =
          topics.stream()
              .flatMap(topic -> consumer.partitionsFor(topic).stream())
              .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
              .toList();
      consumer.assign(partitions);
      (fromStart ? consumer.beginningOffsets(partitions) : consumer.endOffsets(partitions))
          .forEach(consumer::seek);
    } catch (TimeoutException e) {
      consumer.close();
      throw broker.unreachable(e);
    }
  }

  /**
   * A consumer of committed records that belongs to no group.
   *
   * @param fetchWait how long the broker may wait for a record before it answers with none
   */
  public static Consumer<byte[], byte[]> consumer(BrokerAddress broker, Duration fetchWait) {
    Map<String, Object> settings = broker.clientSettings();
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) fetchWait.toMillis());
    settings.put(
        ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) BrokerAddress.PATIENCE.toMillis());
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** The next records, or none if none come in this time. */
  public ConsumerRecords<byte[], byte[]> poll(Duration limit) {
    return consumer.poll(limit);
  }

  /** Whether all that is committed has been read. This asks the broker, which must answer. */
  public boolean isAtEnd() {
    try {
      return consumer.endOffsets(consumer.assignment()).entrySet().stream()
          .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    } catch (TimeoutException e) {
      throw broker.unreachable(e);
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
