package io.chirpwatch.app.serve;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.app.Await;
import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.schemas.Topics;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** What {@code serve} writes for months on end takes bounded space. */
@Tag("slow")
class RetentionTest {
  private static final long MIB = 1 << 20;
  private static final int CHECKPOINTS = 1500;

  /** With a name this long, a checkpoint writes as much to the broker's own logs as hundreds do. */
  private static final String NAME = "n".repeat(30_000);

  @TempDir Path folder;

  @Test
  void theBrokerForgetsSamplesTransactionsAndOffsets() throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder, Loopback.freePort(0, "test"));
        TopicAdmin topics = new TopicAdmin(broker.address());
        Admin admin = Admin.create(broker.address().clientSettings())) {
      topics.createMissing(OptionalLong.empty());
      topics.createMissing(OptionalLong.of(16 * MIB));
      Map<String, Object> settings = broker.address().clientSettings();
      settings.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, NAME);
      settings.put(ProducerConfig.CLIENT_ID_CONFIG, "test");
      long metadataBytes = 0;
      try (Producer<byte[], byte[]> producer =
          new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
        producer.initTransactions();
        for (int checkpoint = 0; checkpoint < CHECKPOINTS; checkpoint++) {
          producer.beginTransaction();
          producer.send(new ProducerRecord<>(Topics.IQ, 0, null, new byte[100_000]));
          producer.commitTransaction();
          admin
              .alterConsumerGroupOffsets(
                  NAME, Map.of(new TopicPartition(Topics.IQ, 0), new OffsetAndMetadata(checkpoint)))
              .all()
              .get();
          if (checkpoint == CHECKPOINTS / 10) {
            metadataBytes = bytes("__cluster_metadata");
          }
        }
      }

      // They were given at least 143, 128 and 42 MiB.
      Await.until("samples to be deleted", () -> bytes(Topics.IQ) <= 34 * MIB);
      Await.until("transactions to be compacted", () -> bytes("__transaction_state") <= 17 * MIB);
      Await.until("offsets to be compacted", () -> bytes("__consumer_offsets") <= 17 * MIB);
      assertThat(bytes(Topics.IQ)).isGreaterThanOrEqualTo(16 * MIB);
      assertThat(bytes("__cluster_metadata")).isPositive().isEqualTo(metadataBytes);
    }
  }

  /** Indexes are left out, since they are sparse files. */
  private long bytes(String topic) {
    return Stream.of(folder.resolve(topic + "-0").toFile().listFiles())
        .filter(file -> !file.getName().endsWith("index"))
        .mapToLong(File::length)
        .sum();
  }

  @Test
  void theLogRollsOver() throws Exception {
    Logs.toFile(folder.resolve("serve.log"));
    for (long written = 0; written < 100 * MIB; written += NAME.length()) {
      LoggerFactory.getLogger(RetentionTest.class).info(NAME);
    }
    Logs.off();

    assertThat(Stream.of(folder.toFile().listFiles()).mapToLong(File::length).sum())
        .isBetween(40 * MIB, 61 * MIB);
  }
}
