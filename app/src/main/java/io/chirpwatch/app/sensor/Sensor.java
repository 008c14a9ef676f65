package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.jobs.Admission;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** Publishes one source's samples to the IQ topic, as one stream. */
public final class Sensor implements AutoCloseable {
  /** Samples in a block, unless the user says otherwise. */
  public static final int DEFAULT_BLOCK_SAMPLES = 65_536;

  /** How long a block may wait for a broker that has gone away. */
  private static final int DELIVERY_MS = 60_000;

  private final BrokerAddress broker;
  private final String name;
  private final SampleSource source;
  private final String stream = UUID.randomUUID().toString();
  private final Producer<String, byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private long sent;

  /** Connects to the broker, which must have the IQ topic. The source stays the caller's. */
  public Sensor(BrokerAddress broker, String name, SampleSource source)
      throws InterruptedException {
    this.broker = broker;
    this.name = name;
    this.source = source;
    TopicAdmin.require(broker, Topics.IQ);
    Map<String, Object> settings = broker.clientSettings();
    settings.put(ProducerConfig.ACKS_CONFIG, "all");
    settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, TopicAdmin.MAX_RECORD_BYTES);
    settings.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 4L * Admission.MAX_BLOCK_BYTES);
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 768 << 10); // Under a broker's default limit.
    settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, DELIVERY_MS);
    settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, DELIVERY_MS);
    producer = new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }

  /**
   * Sends blocks until the source ends or a stop is requested, then the end mark, and returns when
   * the broker has acknowledged them all.
   *
   * @param realtime whether each block waits until a radio would have finished taking it
   * @return the number of samples sent
   */
  public long publish(int blockSamples, boolean realtime, Stop stop)
      throws IOException, InterruptedException {
    SampleSource.Tuning tuning = source.tuning();
    long began = System.nanoTime();
    while (!stop.isRequested()) {
      byte[] block = source.read(blockSamples);
      int count = block.length / tuning.format().bytesPerSample();
      if (count == 0) {
        break;
      }
      if (realtime) {
        long due = began + Math.round((sent + count) * 1e9 / tuning.rateHz());
        stop.await(Duration.ofNanos(due - System.nanoTime()));
      }
      send(block, /* last= */ false);
      sent += count;
    }
    if (sent > 0) {
      send(new byte[0], /* last= */ true);
    }
    producer.flush();
    checkDelivery();
    return sent;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of every failure.
  private void send(byte[] samples, boolean last) {
    checkDelivery();
    IqBlock block =
        IqBlock.newBuilder()
            .setSensor(name)
            .setStream(stream)
            .setFirstSample(sent)
            .setOriginTime(source.origin())
            .setRateHz(source.tuning().rateHz())
            .setCenterHz(source.tuning().centerHz())
            .setFormat(source.tuning().format().label())
            .setSamples(ByteBuffer.wrap(samples))
            .setEndOfStream(last)
            .build();
    producer.send(
        new ProducerRecord<>(Topics.IQ, name, Codec.IQ.encode(block)),
        (written, error) -> failure.compareAndSet(null, error));
  }

  private void checkDelivery() {
    Exception error = failure.get();
    if (error != null) {
      String fix =
          error instanceof RecordTooLargeException
              ? "give a smaller --block-size"
              : "check that it is running, and send again";
      throw CommandException.failed(
          "the broker at %s did not take every block (%s); %s"
              .formatted(broker.servers(), Errors.rootCause(error), fix),
          error);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
