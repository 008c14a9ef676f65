package io.chirpwatch.app.kafka;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.jobs.Admission;
import io.chirpwatch.schemas.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates and finds Chirpwatch's topics. Whatever goes wrong is a {@link CommandException}. */
public final class TopicAdmin implements AutoCloseable {

  /** The largest block, with room for its other fields. */
  public static final int MAX_RECORD_BYTES = Admission.MAX_BLOCK_BYTES + (1 << 20);

  private static final int GREETING_MS = 5000;
  private static final int IQ_PARTITIONS = 4;
  private static final long IQ_BYTES = 4L << 30;
  private static final Duration IQ_AGE = Duration.ofDays(1);
  private static final Duration RESULT_AGE = Duration.ofDays(30);
  private static final long RESULT_BYTES = 1L << 30;
  private static final Duration FOR_EVER = Duration.ofMillis(-1);
  private static final long RULE_BYTES = 256L << 20;
  private static final long MAX_SEGMENT_BYTES = 1L << 30;

  private final BrokerAddress broker;
  private final Admin admin;

  /** Prepares to talk to a broker. */
  public TopicAdmin(BrokerAddress broker) {
    this.broker = broker;
    broker.checkProtocol();
    Map<String, Object> settings = broker.clientSettings();
    int patienceMs = (int) BrokerAddress.PATIENCE.toMillis();
    settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, patienceMs);
    settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, patienceMs);
    try {
      admin = Admin.create(settings);
    } catch (KafkaException e) {
      throw broker.unusable(e);
    }
  }

  /** Waits a little for a topic, in case {@code serve} is only just starting. */
  public static void require(BrokerAddress broker, String topic) throws InterruptedException {
    try (TopicAdmin topics = new TopicAdmin(broker)) {
      topics.await(topic);
    }
  }

  /** Fails if the broker turns this client away, but not if the broker is absent. */
  public static void refuseWrongCredentials(BrokerAddress broker) throws InterruptedException {
    if (broker.properties().isEmpty()) {
      broker.checkProtocol();
      return;
    }
    try (TopicAdmin topics = new TopicAdmin(broker)) {
      topics
          .admin
          .describeCluster(new DescribeClusterOptions().timeoutMs(GREETING_MS))
          .clusterId()
          .get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthenticationException) {
        throw broker.refused(e);
      }
    }
  }

  /** What tells this cluster from any other. */
  public String clusterId() throws InterruptedException {
    return get(admin.describeCluster().clusterId());
  }

  /**
   * Creates the topics that are missing, and leaves the others as their operator set them.
   *
   * @param iqBytes how much each partition of the IQ topic is to keep, be it new or not
   */
  public void createMissing(OptionalLong iqBytes) throws InterruptedException {
    createMissing(Topics.ALL, iqBytes);
  }

  /** Likewise for the optional JSON topics. */
  public void createMissingJson() throws InterruptedException {
    createMissing(Topics.JSON, OptionalLong.empty());
  }

  private void createMissing(List<String> topics, OptionalLong iqBytes)
      throws InterruptedException {
    Set<String> present = get(admin.listTopics().names());
    List<NewTopic> missing =
        topics.stream()
            .filter(name -> !present.contains(name))
            .map(name -> topic(name, iqBytes.orElse(IQ_BYTES)))
            .toList();
    for (var created : new TreeMap<>(admin.createTopics(missing).values()).entrySet()) {
      succeeds(created.getKey(), created.getValue(), TopicExistsException.class);
    }
    for (String topic : topics) {
      await(topic);
    }
    if (iqBytes.isPresent() && present.contains(Topics.IQ)) {
      List<AlterConfigOp> changes =
          size(iqBytes.getAsLong()).entrySet().stream()
              .map(setting -> new ConfigEntry(setting.getKey(), setting.getValue()))
              .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
              .toList();
      ConfigResource iq = new ConfigResource(ConfigResource.Type.TOPIC, Topics.IQ);
      get(admin.incrementalAlterConfigs(Map.of(iq, changes)).all());
    }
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
    Map<String, String> settings = new HashMap<>(size(bytes));
    settings.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(age.toMillis()));
    settings.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(MAX_RECORD_BYTES));
    // Age counts from arrival, so that an old recording is not deleted at once.
    settings.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    return new NewTopic(name, Optional.of(partitions), Optional.empty()).configs(settings);
  }

  private static Map<String, String> size(long bytes) {
    // Only whole segments are deleted, and a segment must hold the largest record.
    long segment = Math.min(Math.max(bytes / 8, MAX_RECORD_BYTES), MAX_SEGMENT_BYTES);
    return Map.of(
        TopicConfig.RETENTION_BYTES_CONFIG, Long.toString(bytes),
        TopicConfig.SEGMENT_BYTES_CONFIG, Long.toString(segment));
  }

  /** Asks by name, since a list leaves out the topics that this user may not see. */
  private void await(String topic) throws InterruptedException {
    long deadline = System.nanoTime() + BrokerAddress.PATIENCE.toNanos();
    while (!succeeds(
        topic,
        admin.describeTopics(List.of(topic)).allTopicNames(),
        UnknownTopicOrPartitionException.class)) {
      if (System.nanoTime() - deadline > 0) {
        throw CommandException.failed(
            "the broker at %s has no topic %s; 'chirpwatch create-topics --kafka %s' creates it"
                .formatted(broker.servers(), topic, broker.servers()),
            null);
      }
      Thread.sleep(100);
    }
  }

  /** False if a request about a topic fails in the harmless way. */
  private boolean succeeds(
      String topic, KafkaFuture<?> answer, Class<? extends KafkaException> harmless)
      throws InterruptedException {
    try {
      answer.get();
      return true;
    } catch (ExecutionException e) {
      if (harmless.isInstance(e.getCause())) {
        return false;
      }
      throw e.getCause() instanceof AuthorizationException
          ? broker.refusedTopic(topic, e)
          : failure(e);
    }
  }

  private CommandException failure(ExecutionException e) {
    return e.getCause() instanceof TimeoutException ? broker.unreachable(e) : broker.refused(e);
  }

  private <T> T get(KafkaFuture<T> answer) throws InterruptedException {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
