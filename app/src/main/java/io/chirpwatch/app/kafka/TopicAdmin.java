package io.chirpwatch.app.kafka;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.jobs.Admission;
import io.chirpwatch.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates and finds Chirpwatch's topics. Whatever goes wrong is a {@link CommandException}. */
public final class TopicAdmin implements AutoCloseable {

  /** The largest block, with room for its other fields. */
  public static final int MAX_RECORD_BYTES = Admission.MAX_BLOCK_BYTES + (1 << 20);

  private static final int IQ_PARTITIONS = 4;
  private static final Duration IQ_AGE = Duration.ofDays(1);
  private static final Duration RESULT_AGE = Duration.ofDays(30);
  private static final long RESULT_BYTES = 1L << 30;
  private static final Duration FOR_EVER = Duration.ofMillis(-1);
  private static final long RULE_BYTES = 256L << 20;

  private final BrokerAddress broker;
  private final Admin admin;

  /** Prepares to talk to a broker. */
  public TopicAdmin(BrokerAddress broker) {
    this.broker = broker;
    Map<String, Object> settings = broker.clientSettings();
    int patienceMs = (int) BrokerAddress.PATIENCE.toMillis();
    settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, patienceMs);
    settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, patienceMs);
    try {
      admin = Admin.create(settings);
    } catch (KafkaException e) {
      throw broker.refused(e);
    }
  }

  /** Waits a little for a topic, in case {@code serve} is only just starting. */
  public static void require(BrokerAddress broker, String topic) throws InterruptedException {
    try (TopicAdmin topics = new TopicAdmin(broker)) {
      topics.await(List.of(topic));
    }
  }

  /** What tells this cluster from any other. */
  public String clusterId() throws InterruptedException {
    return get(admin.describeCluster().clusterId());
  }

  /**
   * Creates the topics that are missing, and leaves the others as their operator set them.
   *
   * @param iqBytes how much each partition of the IQ topic keeps
   */
  public void createMissing(long iqBytes) throws InterruptedException {
    createMissing(Topics.ALL, iqBytes);
  }

  /** Likewise for the optional JSON topics. */
  public void createMissingJson() throws InterruptedException {
    createMissing(Topics.JSON, 0);
  }

  private void createMissing(List<String> topics, long iqBytes) throws InterruptedException {
    Set<String> present = get(admin.listTopics().names());
    List<NewTopic> missing =
        topics.stream()
            .filter(name -> !present.contains(name))
            .map(name -> topic(name, iqBytes))
            .toList();
    for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
      try {
        created.get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw broker.refused(e);
        }
      }
    }
    await(topics);
  }

  private static NewTopic topic(String name, long iqBytes) {
    return switch (name) {
      case Topics.IQ -> topic(name, IQ_PARTITIONS, IQ_AGE, iqBytes);
      // Rules stay in force for good. Compaction would let a bad update delete the good one.
      case Topics.RULES -> topic(name, 1, FOR_EVER, RULE_BYTES);
      default -> topic(name, 1, RESULT_AGE, RESULT_BYTES);
    };
  }

  private static NewTopic topic(String name, int partitions, Duration age, long bytes) {
    return new NewTopic(name, Optional.of(partitions), Optional.empty())
        .configs(
            Map.of(
                TopicConfig.RETENTION_MS_CONFIG, Long.toString(age.toMillis()),
                TopicConfig.RETENTION_BYTES_CONFIG, Long.toString(bytes),
                // Only whole segments are deleted.
                TopicConfig.SEGMENT_BYTES_CONFIG, Long.toString(bytes / 8),
                TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(MAX_RECORD_BYTES),
                // Age counts from arrival, so that an old recording is not deleted at once.
                TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime"));
  }

  private void await(List<String> topics) throws InterruptedException {
    long deadline = System.nanoTime() + BrokerAddress.PATIENCE.toNanos();
    while (!get(admin.listTopics().names()).containsAll(topics)) {
      if (System.nanoTime() - deadline > 0) {
        throw CommandException.failed(
            "the broker at %s has no topic %s; 'chirpwatch serve --kafka %s' creates it"
                .formatted(broker.servers(), String.join(", ", topics), broker.servers()),
            null);
      }
      Thread.sleep(100);
    }
  }

  private <T> T get(KafkaFuture<T> answer) throws InterruptedException {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof TimeoutException ? broker.unreachable(e) : broker.refused(e);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
