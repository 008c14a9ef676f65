package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Letter;
import io.chirpwatch.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import org.apache.flink.api.common.serialization.SerializationSchema.InitializationContext;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The topics of one sink. A producer would wait a minute for one that is missing and then fail the
 * job, so they are looked up first. Only the dead letters' topic may be missing: a cluster that was
 * set up without it must not be stopped by its first bad record.
 */
final class Destinations
    implements KafkaRecordSerializationSchema<Letter>, KafkaDatasetFacetProvider {
  private static final Logger LOG = LoggerFactory.getLogger(Destinations.class);
  private static final Duration LOOK_AGAIN_AFTER = Duration.ofSeconds(10);
  private static final long serialVersionUID = 1L;

  private final String topic;
  private final boolean asJsonToo;
  private final Properties client;

  private transient boolean takesDeadLetters;
  private transient long nextLookNanos;

  Destinations(String topic, boolean asJsonToo, Properties client) {
    this.topic = topic;
    this.asJsonToo = asJsonToo;
    this.client = client;
  }

  @Override
  public void open(InitializationContext initialization, KafkaSinkContext sink) {
    nextLookNanos = System.nanoTime();
    if (sink.getParallelInstanceId() == 0) {
      require(topic, "");
      if (asJsonToo) {
        require(Topics.json(topic), ", or run without JSON topics");
      }
    }
  }

  /** Records carry no timestamp, so Kafka's retention goes by the wall clock, not a sensor's. */
  @Override
  public @Nullable ProducerRecord<byte[], byte[]> serialize(
      Letter letter, KafkaSinkContext sink, @Nullable Long timestamp) {
    if (letter.topic().equals(Topics.DEAD_LETTERS) && !takesDeadLetters()) {
      return null;
    }
    return new ProducerRecord<>(
        letter.topic(), letter.sensor().getBytes(StandardCharsets.UTF_8), letter.value());
  }

  /**
   * Where a restarted sink looks for transactions to abort. A pattern matches only the topics that
   * exist, and takes in the JSON topic that the run before may have written.
   */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    String names = Pattern.quote(topic) + "|" + Pattern.quote(Topics.json(topic));
    if (topic.equals(Topics.ALERTS)) {
      names += "|" + Pattern.quote(Topics.DEAD_LETTERS);
    }
    return Optional.of(
        new DefaultKafkaDatasetFacet(
            DefaultKafkaDatasetIdentifier.ofPattern(Pattern.compile(names))));
  }

  private void require(String name, String otherwise) {
    if (!isWritable(name)) {
      throw new IllegalStateException(
          "the topic "
              + name
              + " is missing, or the job may not write to it; create it"
              + otherwise);
    }
  }

  private boolean takesDeadLetters() {
    if (!takesDeadLetters && System.nanoTime() - nextLookNanos >= 0) {
      takesDeadLetters = isWritable(Topics.DEAD_LETTERS);
      nextLookNanos = System.nanoTime() + LOOK_AGAIN_AFTER.toNanos();
      if (!takesDeadLetters) {
        LOG.warn(
            "The topic {} is missing, or the job may not write to it. Until that is mended,"
                + " unusable records raise bad-input only.",
            Topics.DEAD_LETTERS);
      }
    }
    return takesDeadLetters;
  }

  private boolean isWritable(String name) {
    Admin admin = Admin.create(client);
    try {
      Set<AclOperation> allowed =
          admin
              .describeTopics(
                  List.of(name), new DescribeTopicsOptions().includeAuthorizedOperations(true))
              .topicNameValues()
              .values()
              .iterator()
              .next()
              .get()
              .authorizedOperations();
      return allowed == null || allowed.contains(AclOperation.WRITE);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException
          || e.getCause() instanceof TopicAuthorizationException) {
        return false;
      }
      throw new KafkaException("cannot look up the topic " + name, e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
