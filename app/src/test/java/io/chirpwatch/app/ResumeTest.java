package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.sim.SimulatedRadio;
import io.chirpwatch.app.sim.Town;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.radio.capture.Captures;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Topics;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeTest {
  private static final int BLOCK_SAMPLES = 50_000;

  @TempDir Path scratch;

  @Test
  void aStopAndAKillInMidFrameLoseAndRepeatNothing() throws Exception {
    Path file =
        Results.record(scratch, "town", new SimulatedRadio(new Town(5), 6, 45, Instant.EPOCH), 5.6);
    Capture capture = Captures.open(file, CaptureOptions.NONE);
    Path replayed = Results.replay(scratch, file);
    List<JsonNode> frames = Results.read(replayed, "frames");
    assertThat(frames).hasSize(7);
    long stopAt = frames.get(2).get("start_sample").asLong() + 25_000;
    long killAt = frames.get(5).get("start_sample").asLong() + 25_000;
    Path data = scratch.resolve("my data #1 100%");

    try (Child serve = Child.serve(scratch, data, "--kafka-port", 0)) {
      send(serve, capture, 0, stopAt);
      Results.await(serve, "frames", capture.name(), 2);
      assertThat(serve.terminate()).as(serve.err()).isZero();
      assertThat(serve.err()).doesNotContain("warning", "left off");
    }
    try (Child serve = Child.serve(scratch, data, "--kafka-port", 0)) {
      assertThat(serve.err()).contains("left off");
      send(serve, capture, stopAt, killAt);
      Results.await(serve, "frames", capture.name(), 5);
    }
    try (Child serve = Child.serve(scratch, data, "--kafka-port", 0)) {
      send(serve, capture, killAt, capture.sampleCount());
      // Only the end mark releases the last spectrum, so nothing else is still to come after it.
      List<JsonNode> spectra = Results.read(replayed, "spectra");
      JsonNode last = spectra.get(spectra.size() - 1);
      serve.await("the end", () -> Results.tail(serve, "spectra", capture.name()).contains(last));
      for (String kind : List.of("spectra", "frames")) {
        List<JsonNode> expected = Results.read(replayed, kind);
        assertThat(Results.await(serve, kind, capture.name(), expected.size()))
            .as(kind)
            .isNotEmpty()
            .isEqualTo(expected);
      }
      List<JsonNode> alerts = Results.read(replayed, "alerts");
      assertThat(alerts).isNotEmpty();
      serve.await("the alerts", () -> Results.latestAlerts(serve, capture.name()).equals(alerts));
      assertThat(Results.tail(serve, "alerts", capture.name())).doesNotHaveDuplicates();
    }
  }

  /** Publishes part of a stream, as a sensor that outlives the server would. */
  private static void send(Child serve, Capture capture, long from, long to) throws Exception {
    try (CaptureReader reader = new CaptureReader(capture);
        Producer<String, byte[]> producer =
            new KafkaProducer<>(
                new BrokerAddress(serve.kafka()).clientSettings(),
                new StringSerializer(),
                new ByteArraySerializer())) {
      for (long first = from; first < to; first += BLOCK_SAMPLES) {
        int count = (int) Math.min(BLOCK_SAMPLES, to - first);
        IqBlock block =
            IqBlock.newBuilder()
                .setSensor(capture.name())
                .setStream("one stream")
                .setFirstSample(first)
                .setOriginTime(capture.start())
                .setRateHz(capture.rateHz())
                .setCenterHz(capture.centerHz())
                .setFormat(capture.format().label())
                .setSamples(ByteBuffer.wrap(reader.read(first, count)))
                .setEndOfStream(first + count == capture.sampleCount())
                .build();
        producer
            .send(new ProducerRecord<>(Topics.IQ, capture.name(), Codec.IQ.encode(block)))
            .get();
      }
    }
  }
}
