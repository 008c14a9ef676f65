package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Topics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Blocks on their way to the broker, in order and each once. It waits for a broker that has gone
 * away for as long as it takes, unless the user has asked to stop.
 */
public final class Outbox implements AutoCloseable {
  /** How much may be unacknowledged before {@link #send} waits. */
  private static final long WINDOW_BYTES = 8 << 20;

  private static final long OVERHEAD_BYTES = 256;
  private static final int POLL_MS = 250;
  private static final Duration WARN_AFTER = Duration.ofSeconds(5);

  private record Sent(Future<RecordMetadata> receipt, long weight) {}

  private final BrokerAddress broker;
  private final Consumer<String> warnings;
  private final Producer<String, byte[]> producer;
  private final Deque<Sent> unacknowledged = new ArrayDeque<>();
  private long bytes;
  private long waitedMs;

  /** Connects to the broker, which must have the IQ topic. */
  public Outbox(BrokerAddress broker, Consumer<String> warnings) throws InterruptedException {
    this.broker = broker;
    this.warnings = warnings;
    TopicAdmin.require(broker, Topics.IQ);
    Map<String, Object> settings = broker.clientSettings();
    settings.put(ProducerConfig.ACKS_CONFIG, "all");
    settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, TopicAdmin.MAX_RECORD_BYTES);
    settings.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 2L * TopicAdmin.MAX_RECORD_BYTES);
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 768 << 10); // Under a broker's default limit.
    // Several blocks a request halve the broker's work.
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 100);
    settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE);
    settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, POLL_MS);
    producer = new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }

  /** Roughly the memory that a block holds. */
  static long weight(IqBlock block) {
    return block.getSamples().remaining() + OVERHEAD_BYTES;
  }

  /** Takes a block, and waits if too much is unacknowledged. */
  public void send(IqBlock block, Stop stop) throws InterruptedException {
    ProducerRecord<String, byte[]> record =
        new ProducerRecord<>(Topics.IQ, block.getSensor(), Codec.IQ.encode(block));
    Future<RecordMetadata> receipt = offer(record);
    // A producer that has reached no broker forgets the topic, and turns records away.
    while (receipt.isDone() && failureOf(receipt) instanceof RetriableException) {
      waited(stop);
      receipt = offer(record);
    }
    unacknowledged.add(new Sent(receipt, weight(block)));
    bytes += weight(block);
    awaitRoom(WINDOW_BYTES, stop);
  }

  private Future<RecordMetadata> offer(ProducerRecord<String, byte[]> record) {
    try {
      return producer.send(record);
    } catch (KafkaException refusedBefore) {
      throw refused(Objects.requireNonNullElse(refusedBefore.getCause(), refusedBefore));
    }
  }

  /** Waits until the broker has acknowledged every block. */
  public void flush(Stop stop) throws InterruptedException {
    awaitRoom(0, stop);
  }

  private void awaitRoom(long mostBytes, Stop stop) throws InterruptedException {
    while (bytes > mostBytes || (bytes > 0 && unacknowledged.getFirst().receipt().isDone())) {
      Throwable failure = failureOf(unacknowledged.getFirst().receipt());
      if (failure instanceof TimeoutException) {
        waited(stop);
      } else if (failure != null) {
        throw refused(failure);
      } else {
        bytes -= unacknowledged.removeFirst().weight();
        if (waitedMs >= WARN_AFTER.toMillis()) {
          warnings.accept("the broker at " + broker.servers() + " is back");
        }
        waitedMs = 0;
      }
    }
  }

  private static @Nullable Throwable failureOf(Future<RecordMetadata> receipt)
      throws InterruptedException {
    try {
      receipt.get(POLL_MS, TimeUnit.MILLISECONDS);
      return null;
    } catch (ExecutionException e) {
      return e.getCause();
    } catch (TimeoutException e) {
      return e;
    }
  }

  private void waited(Stop stop) {
    waitedMs += POLL_MS;
    if (waitedMs == WARN_AFTER.toMillis()) {
      warnings.accept("the broker at " + broker.servers() + " does not answer; waiting for it");
    }
    if (stop.isRequested() && waitedMs >= BrokerAddress.PATIENCE.toMillis()) {
      throw CommandException.failed(
          "stopped while the broker at %s was away, so the last samples were not sent"
              .formatted(broker.servers()),
          null);
    }
  }

  private CommandException refused(Throwable cause) {
    String fix = "see its log";
    if (cause instanceof RecordTooLargeException) {
      fix = "give a smaller --block-size";
    } else if (cause instanceof AuthorizationException) {
      fix = "its ACLs must let this user write to " + Topics.IQ;
    }
    return CommandException.failed(
        "the broker at %s refused a block (%s); %s"
            .formatted(broker.servers(), Errors.rootCause(cause), fix),
        cause);
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
