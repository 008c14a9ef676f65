package io.chirpwatch.app.dashboard;

import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.UnreadableRecordException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/**
 * Finds the open alerts in the whole of their topic. One that has not changed is not written again,
 * so its only record may be weeks old.
 */
final class OpenAlertScan implements AutoCloseable {
  private static final Duration WAIT = Duration.ofMillis(100);

  /** How long the live topics are kept waiting. */
  private static final Duration TURN = Duration.ofMillis(250);

  private final Consumer<byte[], byte[]> consumer;
  private final Store store;
  private final AlertBook found;

  /** Below any that a store gives. */
  private long order;

  OpenAlertScan(BrokerAddress broker, List<TopicPartition> partitions, Store store) {
    this.store = store;
    found = store.newAlertBook();
    consumer = TopicReader.consumer(broker, WAIT);
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
  }

  /** Reads on for a moment, and says whether it has reached these offsets. */
  boolean readToward(Map<TopicPartition, Long> offsets) {
    long due = System.nanoTime() + TURN.toNanos();
    while (System.nanoTime() - due < 0) {
      consumer.poll(WAIT).forEach(this::read);
      if (offsets.entrySet().stream()
          .allMatch(goal -> consumer.position(goal.getKey()) >= goal.getValue())) {
        return true;
      }
    }
    return false;
  }

  private void read(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    try {
      Alert alert = Codec.ALERTS.decode(value);
      if (alert.getState() == AlertState.OPEN) {
        long arrivedMs = Follower.arrivalMs(record, store.now().toEpochMilli());
        found.add(alert, value, null, new Arrival(++order, arrivedMs));
      } else {
        found.remove(alert.getId());
      }
    } catch (UnreadableRecordException e) {
      LoggerFactory.getLogger(OpenAlertScan.class).debug("Skipped {}", record.offset(), e);
    }
  }

  AlertBook found() {
    return found;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
