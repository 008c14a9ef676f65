package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Plays the {@link Street} through two {@code sensor} processes, as far as a test says, so that a
 * fault can strike at a known place. Then it compares the results with an undisturbed run's.
 */
final class Trial implements AutoCloseable {
  /** All that a run has committed. */
  record Outcome(List<JsonNode> frames, List<JsonNode> spectra, List<JsonNode> alerts) {}

  private static Outcome undisturbed;

  private final Path scratch;
  private final String kafka;
  private final Admin admin;
  private final List<Child> sensors = new ArrayList<>();
  private final ExecutorService player = Executors.newSingleThreadExecutor();
  private final List<Future<?>> writes = new ArrayList<>();
  private int blocks;

  /** The broker must have its topics. */
  Trial(Path scratch, String kafka) throws IOException {
    this.scratch = scratch;
    this.kafka = kafka;
    admin = Admin.create(new BrokerAddress(kafka).clientSettings());
    for (String name : Street.SENSORS) {
      List<Object> args =
          new ArrayList<>(List.of("sensor", "/dev/stdin", "--id", name, "--kafka", kafka));
      args.addAll(Street.OPTIONS);
      sensors.add(Child.light(scratch, args.toArray()));
    }
  }

  /** Starts {@code serve} on the street's rules, and does not wait for it. */
  static Child serve(Path scratch, Path data, Object... options) throws IOException {
    Stream<Object> own =
        Stream.of("serve", "--data", data, "--port", 0, "--rules", Street.rules(scratch));
    return Child.light(scratch, Stream.concat(own, Stream.of(options)).toArray());
  }

  /** The outcome when nothing goes wrong, held against what was sent. Run once. */
  static synchronized Outcome undisturbed(Path scratch) throws Exception {
    if (undisturbed == null) {
      Path data = Files.createTempDirectory(scratch, "undisturbed");
      try (Child serve = serve(scratch, data, "--kafka-port", 0).running();
          Trial trial = new Trial(scratch, serve.kafka())) {
        Outcome outcome = trial.finish();
        assertThat(serve.err()).doesNotContain("warning");
        Street.check(outcome);
        undisturbed = outcome;
      }
    }
    return undisturbed;
  }

  Admin admin() {
    return admin;
  }

  /**
   * Gives the sensors their samples up to the middle of a turn's frames, when they can take them.
   */
  void playInto(int turn) {
    playTo(Street.blocksInto(turn));
  }

  private void playTo(int block) {
    for (int i = 0; i < sensors.size(); i++) {
      OutputStream pipe = sensors.get(i).in();
      byte[] samples = Street.samples(i, blocks, block);
      writes.add(
          player.submit(
              () -> {
                pipe.write(samples);
                pipe.flush();
                return null;
              }));
    }
    blocks = block;
  }

  /** Returns once a checkpoint holds half of this turn's frames, and all before are committed. */
  void checkpointIn(int turn) throws Exception {
    playInto(turn);
    awaitCheckpoint(blocks);
    assertThat(committedFrames()).isEqualTo(Street.framesBefore(turn));
  }

  /**
   * Returns with a checkpoint in the middle of a turn, the samples in the middle of the next, and a
   * frame only just written, so that its transaction is open or only just committed.
   */
  void catchInTheAct(int turn) throws Exception {
    checkpointIn(turn);
    TopicPartition frames = new TopicPartition(Topics.FRAMES, 0);
    long before = end(frames);
    playInto(turn + 1);
    Await.until("a frame to be written", Duration.ofMillis(5), () -> end(frames) > before);
  }

  /** The job commits its offsets when a checkpoint is complete, and each block is an offset. */
  private void awaitCheckpoint(int recordsEach) throws Exception {
    Await.until(
        "a checkpoint after " + recordsEach + " records",
        () ->
            admin
                    .listConsumerGroupOffsets("chirpwatch")
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .entrySet()
                    .stream()
                    .filter(offset -> offset.getKey().topic().equals(Topics.IQ))
                    .mapToLong(offset -> offset.getValue().offset())
                    .sum()
                == (long) recordsEach * sensors.size());
    for (String topic : List.of(Topics.FRAMES, Topics.SPECTRA, Topics.ALERTS)) {
      TopicPartition partition = new TopicPartition(topic, 0);
      Await.until(
          "its commit", () -> end(partition, IsolationLevel.READ_COMMITTED) == end(partition));
    }
  }

  /** The offset after the last record, committed or not. */
  long end(TopicPartition partition) throws Exception {
    return end(partition, IsolationLevel.READ_UNCOMMITTED);
  }

  private long end(TopicPartition partition, IsolationLevel level) throws Exception {
    return admin
        .listOffsets(Map.of(partition, OffsetSpec.latest()), new ListOffsetsOptions(level))
        .partitionResult(partition)
        .get()
        .offset();
  }

  int committedFrames() throws IOException {
    return Results.tail(kafka, "frames").size();
  }

  /** Plays the rest, and returns all that is committed once the job has dealt with it. */
  Outcome finish() throws Exception {
    playTo(Street.BLOCKS);
    for (Future<?> write : writes) {
      write.get(Await.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }
    for (Child sensor : sensors) {
      sensor.in().close();
      assertThat(sensor.exitStatus()).as(sensor.err()).isZero();
    }
    awaitCheckpoint(Street.BLOCKS + 1);
    List<JsonNode> alerts = new ArrayList<>(Results.tail(kafka, "alerts"));
    assertThat(alerts).doesNotHaveDuplicates();
    // On a busy machine, a test may hold the sensors up for long enough.
    alerts.removeIf(alert -> alert.get("rule").asText().equals("silent"));
    return new Outcome(Results.tail(kafka, "frames"), Results.tail(kafka, "spectra"), alerts);
  }

  void finishesAsUndisturbed() throws Exception {
    Outcome outcome = finish();
    Outcome expected = undisturbed(scratch);
    assertThat(outcome.frames()).containsExactlyElementsOf(expected.frames());
    assertThat(outcome.alerts()).containsExactlyElementsOf(expected.alerts());
    assertThat(outcome.spectra()).containsExactlyInAnyOrderElementsOf(expected.spectra());
  }

  @Override
  public void close() {
    player.shutdownNow();
    sensors.forEach(Child::close);
    admin.close(Duration.ZERO);
  }
}
