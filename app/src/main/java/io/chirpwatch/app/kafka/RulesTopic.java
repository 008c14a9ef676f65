package io.chirpwatch.app.kafka;

import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Writes and reads the topic through which a running job's rules change. */
public final class RulesTopic {
  private static final Duration POLL = Duration.ofMillis(100);

  private RulesTopic() {}

  /** Publishes rules, or with null withdraws them, and returns once the broker has the record. */
  public static void publish(BrokerAddress broker, @Nullable Rules rules)
      throws InterruptedException {
    TopicAdmin.require(broker, Topics.RULES);
    int patienceMs = (int) BrokerAddress.PATIENCE.toMillis();
    Map<String, Object> settings = broker.clientSettings();
    settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, patienceMs);
    settings.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, patienceMs / 2);
    settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, patienceMs);
    byte[] value = rules == null ? null : rules.toJson().getBytes(StandardCharsets.UTF_8);
    try (Producer<byte[], byte[]> producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
      producer.send(new ProducerRecord<>(Topics.RULES, 0, null, value)).get();
    } catch (ExecutionException | KafkaException e) {
      throw broker.refusedTopic(Topics.RULES, e);
    }
  }

  /** The latest good rules on the topic; empty if there are none, or they were withdrawn. */
  public static Optional<Rules> published(BrokerAddress broker) throws InterruptedException {
    Optional<Rules> latest = Optional.empty();
    try (TopicReader reader =
        new TopicReader(broker, List.of(Topics.RULES), /* fromStart= */ true)) {
      while (!reader.isAtEnd()) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(POLL)) {
          latest = after(latest, record.value());
        }
      }
    }
    return latest;
  }

  private static Optional<Rules> after(Optional<Rules> before, byte @Nullable [] value) {
    try {
      return Optional.ofNullable(value).map(json -> Rules.parse(json, Topics.RULES));
    } catch (IllegalArgumentException refused) {
      return before;
    }
  }
}
