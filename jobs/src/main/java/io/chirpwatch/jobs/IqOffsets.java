package io.chirpwatch.jobs;

import static java.util.stream.Collectors.toMap;

import io.chirpwatch.jobs.Backlog.Offsets;
import io.chirpwatch.schemas.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.ToLongFunction;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/** Asks Kafka where the IQ topic ends, and what the source committed at its last checkpoint. */
final class IqOffsets implements Backlog.Source {
  private static final long serialVersionUID = 1L;

  private final Properties client;
  private final String group;

  /** Null until a sensor first goes quiet. */
  private transient @Nullable Admin admin;

  IqOffsets(Properties client, String group) {
    this.client = client;
    this.group = group;
  }

  @Override
  public CompletableFuture<Offsets> look() {
    try {
      if (admin == null) {
        admin = Admin.create(client);
      }
    } catch (KafkaException e) {
      return CompletableFuture.failedFuture(e); // The broker's name may resolve again later.
    }
    return ends(admin).thenCombine(checkpointed(admin), Offsets::new).toCompletableFuture();
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
  }

  private static CompletionStage<Map<Integer, Long>> ends(Admin admin) {
    ListOffsetsOptions committed = new ListOffsetsOptions(IsolationLevel.READ_COMMITTED);
    return admin
        .describeTopics(List.of(Topics.IQ))
        .allTopicNames()
        .toCompletionStage()
        .thenApply(topics -> latest(Objects.requireNonNull(topics.get(Topics.IQ))))
        .thenCompose(latest -> admin.listOffsets(latest, committed).all().toCompletionStage())
        .thenApply(ends -> byPartition(ends, ListOffsetsResultInfo::offset));
  }

  /**
   * A job that may not see its group has offsets that stand still, which {@link Backlog} allows.
   */
  private CompletionStage<Map<Integer, Long>> checkpointed(Admin admin) {
    return admin
        .listConsumerGroupOffsets(group)
        .partitionsToOffsetAndMetadata()
        .toCompletionStage()
        .exceptionallyCompose(
            failure ->
                ExceptionUtils.findThrowable(failure, AuthorizationException.class).isPresent()
                    ? CompletableFuture.completedFuture(Map.of())
                    : CompletableFuture.failedFuture(failure))
        .thenApply(offsets -> byPartition(offsets, OffsetAndMetadata::offset));
  }

  private static Map<TopicPartition, OffsetSpec> latest(TopicDescription topic) {
    return topic.partitions().stream()
        .collect(
            toMap(
                each -> new TopicPartition(topic.name(), each.partition()),
                each -> OffsetSpec.latest()));
  }

  private static <T> Map<Integer, Long> byPartition(
      Map<TopicPartition, T> all, ToLongFunction<T> offset) {
    Map<Integer, Long> offsets = new HashMap<>();
    all.forEach(
        (partition, value) -> {
          if (partition.topic().equals(Topics.IQ) && value != null) {
            offsets.put(partition.partition(), offset.applyAsLong(value));
          }
        });
    return offsets;
  }
}
