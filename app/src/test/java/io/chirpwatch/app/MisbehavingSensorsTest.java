package io.chirpwatch.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Topics;
import io.chirpwatch.schemas.TrustedClasses;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faulty sensors and garbage beside a sound sensor, against a {@code serve} that had none. */
@Tag("slow")
class MisbehavingSensorsTest {
  private static final int MID_FRAME = Street.blocksInto(3);
  private static final int BETWEEN_FRAMES = MID_FRAME + 5;
  private static final int GARBAGE = 500;

  @TempDir static Path scratch;
  private static Child serve;
  private static Trial.Outcome calm;
  private static Trial.Outcome disturbed;

  @BeforeAll
  static void run() throws Exception {
    TrustedClasses.install();
    serve = Trial.serve(scratch, scratch.resolve("disturbed"), "--kafka-port", 0).running();
    List<IqBlock> quiet = stream("quiet", 1);
    try (var producer = producer(serve)) {
      send(producer, quiet.subList(0, MID_FRAME));
      List<List<IqBlock>> streams = misbehaving();
      for (int i = 0; i < 2 * Street.BLOCKS; i++) {
        for (List<IqBlock> stream : streams) {
          send(
              producer, stream.subList(Math.min(i, stream.size()), Math.min(i + 1, stream.size())));
        }
        if (i == MID_FRAME) {
          sendGarbage(producer);
        }
      }
      // The others' results come while it is quiet.
      Results.await(serve, "frames", "sound", Street.TURNS);
      calm = undisturbed();
      Results.await(serve, "alerts", "quiet", 1);
      send(producer, quiet.subList(MID_FRAME, Street.BLOCKS));
    }
    Results.await(serve, "frames", "quiet", Street.TURNS);
    Results.await(serve, "alerts", "quiet", 2);
    disturbed = outcome(serve);
  }

  @AfterAll
  static void stop() {
    if (serve != null) {
      serve.close();
    }
  }

  @Test
  void theSoundSensorsResultsAreThoseOfAnUndisturbedRun() throws Exception {
    assertThat(Results.of("sound", disturbed.frames()))
        .isEqualTo(Results.of("sound", calm.frames()));
    assertThat(Results.of("sound", disturbed.spectra()))
        .isEqualTo(Results.of("sound", calm.spectra()));
    assertThat(Results.of("sound", disturbed.alerts()))
        .isEqualTo(Results.of("sound", calm.alerts()))
        .hasSize(1);
    assertThat(serve.err()).doesNotContain("warning");
  }

  @Test
  void repeatsReorderingAndSilenceChangeNoFrame() {
    for (String sensor : List.of("echo", "quiet")) {
      assertThat(Results.of(sensor, disturbed.frames()))
          .isEqualTo(Results.of(sensor, calm.frames()))
          .hasSize(Street.TURNS);
    }
    assertThat(alerts("echo", "gap")).isEmpty();
    assertThat(alerts("echo", "bad-input")).isEmpty();
  }

  @Test
  void everyFrameOutlivesALossARetuneOrAWrongClock() {
    Map.of("lossy", 1, "retuned", 1, "1970", 0, "2099", 0)
        .forEach(
            (sensor, device) ->
                assertThat(Results.of(sensor, disturbed.frames()))
                    .extracting(frame -> frame.get("payload").asText())
                    .isEqualTo(Street.payloads(device)));
    assertThat(alerts("lossy", "gap"))
        .extracting(gap -> gap.get("measured").asInt())
        .containsExactly(Street.BLOCK_SAMPLES);
  }

  @Test
  void theQuietSensorIsSilentAndThenCleared() {
    List<JsonNode> silent = alerts("quiet", "silent");

    assertThat(silent)
        .extracting(alert -> alert.get("state").asText())
        .containsExactly("open", "cleared");
    assertThat(silent.get(1).get("id")).isEqualTo(silent.get(0).get("id"));
    assertThat(disturbed.alerts())
        .filteredOn(alert -> alert.get("rule").asText().equals("silent"))
        .hasSize(2);
  }

  @Test
  void eachUnusableRecordIsADeadLetterAndTheAlertsAreFew() throws Exception {
    List<JsonNode> letters = Results.tail(serve, "dead-letters", "junk");

    assertThat(letters).hasSize(GARBAGE + 4).doesNotHaveDuplicates();
    assertThat(letters.toString())
        .contains("single-object", "no value", "schema", "sample rate", "16 MiB");
    assertThat(alerts("junk", "bad-input")).hasSizeBetween(1, 3);
  }

  private static List<List<IqBlock>> misbehaving() {
    List<IqBlock> echo = stream("echo", 1);
    Collections.swap(echo, MID_FRAME - 1, MID_FRAME + 2);
    echo.addAll(MID_FRAME + 4, List.copyOf(echo.subList(MID_FRAME - 9, MID_FRAME + 3)));
    List<IqBlock> lossy = stream("lossy", 1);
    lossy.remove(BETWEEN_FRAMES);
    List<IqBlock> retuned = stream("retuned", 1);
    for (IqBlock block : retuned.subList(BETWEEN_FRAMES, Street.BLOCKS)) {
      block.setStream("b");
      block.setCenterHz(868.3e6);
      block.setOriginTime(block.getOriginTime().plusSeconds(60));
      block.setFirstSample(block.getFirstSample() - (long) BETWEEN_FRAMES * Street.BLOCK_SAMPLES);
    }
    List<IqBlock> past = stream("1970", 0);
    past.forEach(block -> block.setOriginTime(Instant.EPOCH));
    List<IqBlock> future = stream("2099", 0);
    future.forEach(block -> block.setOriginTime(Instant.parse("2099-01-01T00:00:00Z")));
    return List.of(future, past, stream("sound", 0), echo, lossy, retuned);
  }

  private static void sendGarbage(KafkaProducer<byte[], byte[]> producer) {
    byte[] unknownSchema = spoiled(block -> {});
    unknownSchema[5]++;
    List<byte[]> values = new ArrayList<>(Collections.nCopies(GARBAGE, "hello".getBytes(UTF_8)));
    values.add(null);
    values.add(unknownSchema);
    values.add(spoiled(block -> block.setRateHz(1e15)));
    values.add(spoiled(block -> block.setSamples(ByteBuffer.allocate((16 << 20) + 4))));
    values.forEach(
        value -> producer.send(new ProducerRecord<>(Topics.IQ, "junk".getBytes(UTF_8), value)));
  }

  private static Trial.Outcome undisturbed() throws Exception {
    try (Child other = Trial.serve(scratch, scratch.resolve("calm"), "--kafka-port", 0).running();
        var producer = producer(other)) {
      for (String sensor : List.of("sound", "echo", "quiet")) {
        send(producer, stream(sensor, sensor.equals("sound") ? 0 : 1));
        Results.await(other, "spectra", sensor, 6);
        Results.await(other, "frames", sensor, Street.TURNS);
      }
      Results.await(other, "alerts", "sound", 1);
      return outcome(other);
    }
  }

  private static Trial.Outcome outcome(Child server) throws Exception {
    String kafka = server.kafka();
    return new Trial.Outcome(
        Results.tail(kafka, "frames"),
        Results.tail(kafka, "spectra"),
        Results.tail(kafka, "alerts"));
  }

  private static List<JsonNode> alerts(String sensor, String rule) {
    return Results.of(sensor, disturbed.alerts()).stream()
        .filter(alert -> alert.get("rule").asText().equals(rule))
        .toList();
  }

  /** What a sensor near one of the street's devices sends when all is well. */
  private static List<IqBlock> stream(String sensor, int device) {
    List<IqBlock> blocks = new ArrayList<>();
    for (int i = 0; i < Street.BLOCKS; i++) {
      blocks.add(
          IqBlock.newBuilder()
              .setSensor(sensor)
              .setStream("a")
              .setFirstSample((long) i * Street.BLOCK_SAMPLES)
              .setOriginTime(Instant.parse("2026-01-01T00:00:00Z"))
              .setRateHz(250e3)
              .setCenterHz(868.1e6)
              .setFormat("cs16")
              .setSamples(ByteBuffer.wrap(Street.samples(device, i, i + 1)))
              .setEndOfStream(i == Street.BLOCKS - 1)
              .build());
    }
    return blocks;
  }

  private static byte[] spoiled(Consumer<IqBlock> change) {
    IqBlock block = stream("junk", 0).get(0);
    change.accept(block);
    return Codec.IQ.encode(block);
  }

  private static void send(KafkaProducer<byte[], byte[]> producer, List<IqBlock> blocks) {
    for (IqBlock block : blocks) {
      producer.send(
          new ProducerRecord<>(
              Topics.IQ, block.getSensor().getBytes(UTF_8), Codec.IQ.encode(block)));
    }
  }

  private static KafkaProducer<byte[], byte[]> producer(Child server) throws Exception {
    Map<String, Object> settings = new BrokerAddress(server.kafka()).clientSettings();
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, TopicAdmin.MAX_RECORD_BYTES);
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }
}
