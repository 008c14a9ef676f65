package io.chirpwatch.app.dashboard;

import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.schemas.Topics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * Reads the end of each topic into a store, and then whatever comes. Only then does it look through
 * the rest of the alerts, however many there are, for those still open.
 */
final class Follower implements AutoCloseable {
  /** How many offsets of each topic are history: about what a store holds. All rules are read. */
  static final Map<String, Long> HISTORY =
      Map.of(Topics.SPECTRA, 12_000L, Topics.FRAMES, 200_000L, Topics.ALERTS, 4_000L);

  /** A frame's airtime depends on the rules and on its sensor's tuning, so those come first. */
  private static final List<Set<String>> STAGES =
      List.of(Set.of(Topics.RULES), Set.of(Topics.SPECTRA), Set.of(Topics.FRAMES, Topics.ALERTS));

  private static final long BEHIND_RECORDS = 5_000;
  private static final Duration FETCH_WAIT = Duration.ofMillis(500);
  private static final Duration LIVE_WAIT = Duration.ofSeconds(1);
  private static final Duration BUSY_WAIT = Duration.ofMillis(20);

  private final BrokerAddress broker;
  private final Store store;
  private final Consumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, Long> ends;
  private final Deque<Set<String>> stages = new ArrayDeque<>(STAGES);

  /** The alerts' partitions, for as long as some have a part that has not been looked through. */
  private List<TopicPartition> unscanned = List.of();

  private @Nullable OpenAlertScan scan;

  Follower(BrokerAddress broker, Collection<TopicPartition> partitions, Store store) {
    this.broker = broker;
    this.store = store;
    consumer = TopicReader.consumer(broker, FETCH_WAIT);
    try {
      consumer.assign(partitions);
      consumer.pause(partitions);
      Map<TopicPartition, Long> beginnings = consumer.beginningOffsets(partitions);
      ends = consumer.endOffsets(partitions);
      for (TopicPartition partition : partitions) {
        List<TopicPartition> siblings = partitionsOf(Set.of(partition.topic()));
        long history = HISTORY.getOrDefault(partition.topic(), Long.MAX_VALUE);
        long share = share(history, partition, siblings, beginnings);
        consumer.seek(partition, end(partition) - share);
        if (partition.topic().equals(Topics.ALERTS) && share < length(partition, beginnings)) {
          unscanned = siblings;
        }
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** A partition's part of its topic's history. What short partitions leave goes to the others. */
  private long share(
      long history,
      TopicPartition partition,
      List<TopicPartition> siblings,
      Map<TopicPartition, Long> beginnings) {
    long[] lengths =
        siblings.stream().mapToLong(each -> length(each, beginnings)).sorted().toArray();
    long left = history;
    int shorter = 0;
    while (shorter < lengths.length - 1 && lengths[shorter] < left / (lengths.length - shorter)) {
      left -= lengths[shorter++];
    }
    return Math.min(length(partition, beginnings), left / (lengths.length - shorter));
  }

  private long length(TopicPartition partition, Map<TopicPartition, Long> beginnings) {
    return Math.max(0, end(partition) - Objects.requireNonNull(beginnings.get(partition)));
  }

  private long end(TopicPartition partition) {
    return Objects.requireNonNull(ends.get(partition));
  }

  private List<TopicPartition> partitionsOf(Set<String> topics) {
    return ends.keySet().stream().filter(each -> topics.contains(each.topic())).toList();
  }

  /** Reads what has come, or waits a little. */
  void poll() {
    while (!stages.isEmpty()) {
      List<TopicPartition> partitions = partitionsOf(stages.getFirst());
      consumer.resume(partitions);
      if (partitions.stream().anyMatch(each -> consumer.position(each) < end(each))) {
        break;
      }
      stages.removeFirst();
    }
    boolean busy = !stages.isEmpty() || !unscanned.isEmpty();
    Iterable<ConsumerRecord<byte[], byte[]>> records = consumer.poll(busy ? BUSY_WAIT : LIVE_WAIT);
    long nowMs = store.now().toEpochMilli();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      // A producer's own timestamp may be a sensor's, so it serves only where nothing else does.
      boolean stamped =
          record.timestampType() == TimestampType.LOG_APPEND_TIME
              || record.offset() < end(new TopicPartition(record.topic(), record.partition()));
      store.add(record.topic(), record.value(), stamped ? arrivalMs(record, nowMs) : nowMs);
    }
    if (stages.isEmpty() && !unscanned.isEmpty()) {
      scanOn();
    }
  }

  static long arrivalMs(ConsumerRecord<byte[], byte[]> record, long nowMs) {
    return record.timestamp() < 0 ? nowMs : Math.min(record.timestamp(), nowMs);
  }

  /** The scan must get as far as the store has, or it would bring back what has since cleared. */
  private void scanOn() {
    if (scan == null) {
      scan = new OpenAlertScan(broker, unscanned, store);
    }
    Map<TopicPartition, Long> reached = new HashMap<>();
    unscanned.forEach(partition -> reached.put(partition, consumer.position(partition)));
    if (scan.readToward(reached)) {
      store.adopt(scan.found());
      scan.close();
      scan = null;
      unscanned = List.of();
    }
  }

  boolean isCatchingUp() {
    return !stages.isEmpty()
        || !unscanned.isEmpty()
        || ends.keySet().stream()
            .anyMatch(each -> consumer.currentLag(each).orElse(0) > BEHIND_RECORDS);
  }

  @Override
  public void close() {
    if (scan != null) {
      scan.close();
    }
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
