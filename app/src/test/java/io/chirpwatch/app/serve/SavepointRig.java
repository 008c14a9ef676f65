package io.chirpwatch.app.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.jobs.LocalFlink;
import io.chirpwatch.jobs.MonitorJob;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.JsonLines;
import io.chirpwatch.schemas.Topics;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A broker, the monitor job, and the three seconds of samples in the middle of which every
 * savepoint in the test resources was taken. Those savepoints depend on the samples, so change
 * nothing of them.
 */
final class SavepointRig implements AutoCloseable {
  /** Its duty-cycle alert is open at the savepoint. */
  static final String GREEDY = "0000000b";

  /** One of its frames is counted at the savepoint, one is in flight, and the third is too many. */
  static final String MODEST = "0000000a";

  static final int BLOCKS = 30;
  static final int BLOCKS_BEFORE = 16;

  private static final int RATE_HZ = 250_000;
  private static final int BLOCK_SAMPLES = RATE_HZ / 10;
  private static final double[] STARTS_S = {0.1, 0.35, 0.6, 0.85, 1.5, 1.9, 2.2};
  private static final List<String> SENDERS =
      List.of(GREEDY, GREEDY, GREEDY, MODEST, MODEST, MODEST, GREEDY);

  /** Allows 0.36 s an hour, and a frame takes 0.165 s. */
  private static final String RULES =
      """
      {"base": "none", "regions": [{"name": "Lab", "from_hz": 868e6, "to_hz": 869e6,
        "duty_cycle": {"percent": 0.01},
        "channels": [{"first_hz": 868.1e6, "bandwidth_hz": 125000}]}]}""";

  private final Path scratch;
  private final EmbeddedBroker broker;
  private final Admin admin;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Configuration configuration = LocalFlink.configuration();
  private final MiniCluster cluster;
  private JobID job;

  /** Starts with only the topics that the first release had. */
  SavepointRig(Path scratch) throws Exception {
    this.scratch = scratch;
    broker = new EmbeddedBroker(scratch.resolve("broker"), Loopback.freePort(0, "test"));
    admin = Admin.create(address().clientSettings());
    create(List.of(Topics.IQ, Topics.RULES, Topics.FRAMES, Topics.SPECTRA, Topics.ALERTS));
    producer =
        new KafkaProducer<>(
            address().clientSettings(), new ByteArraySerializer(), new ByteArraySerializer());
    configuration.set(RestartStrategyOptions.RESTART_STRATEGY, "none");
    // With no checkpoint folder, a savepoint is one file, which names none of this machine's.
    cluster = LocalFlink.cluster(configuration, 2);
    cluster.start();
  }

  /** Writes a savepoint, and the alerts that were committed before it, to a new zip file. */
  void takeSavepoint(Path file) throws Exception {
    start(monitor(), 2, null);
    send(Topics.RULES, RULES.getBytes(UTF_8));
    awaitCheckpointAfter(Topics.RULES, 1);
    play(0, BLOCKS_BEFORE);
    awaitCheckpointAfter(Topics.IQ, BLOCKS_BEFORE);
    await("the alert", () -> lines(Topics.ALERTS, Codec.ALERTS).size() == 1);
    try (FileSystem zip = FileSystems.newFileSystem(file, Map.of("create", "true"))) {
      Files.copy(stop().resolve("_metadata"), zip.getPath("_metadata"));
      Files.write(zip.getPath("alerts.jsonl"), lines(Topics.ALERTS, Codec.ALERTS));
    }
  }

  /** Returns a savepoint that names an open transaction of frames, which the stop then commits. */
  Path stopInATransaction() throws Exception {
    configuration.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofDays(1));
    configuration.set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, Duration.ofDays(1));
    start(monitor(), 2, null);
    play(0, BLOCKS_BEFORE);
    TopicPartition frames = new TopicPartition(Topics.FRAMES, 0);
    Map<TopicPartition, OffsetSpec> end = Map.of(frames, OffsetSpec.latest());
    await("a frame", () -> admin.listOffsets(end).partitionResult(frames).get().offset() > 0);
    assertThat(lines(Topics.FRAMES, Codec.FRAMES)).isEmpty();
    return stop();
  }

  /** The payload of the frame with this number, from 0. */
  static String payload(int frame) {
    return "40%s00000000%02x00010a0b0c0d0e".formatted(SENDERS.get(frame).substring(6), frame);
  }

  MonitorJob monitor() {
    return MonitorJob.on(address().servers());
  }

  void create(List<String> topics) throws Exception {
    admin
        .createTopics(topics.stream().map(name -> new NewTopic(name, 1, (short) 1)).toList())
        .all()
        .get();
  }

  void start(MonitorJob monitor, int parallelism, Path savepoint) throws Exception {
    Configuration settings = new Configuration(configuration);
    if (savepoint != null) {
      settings.set(StateRecoveryOptions.SAVEPOINT_PATH, savepoint.toUri().toString());
    }
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(settings);
    monitor.addTo(env.setParallelism(parallelism));
    job = cluster.submitJob(env.getStreamGraph()).get().getJobID();
  }

  /** Stops the job at a savepoint. */
  Path stop() throws Exception {
    String folder = scratch.toUri().toString();
    return Path.of(
        URI.create(
            cluster.stopWithSavepoint(job, folder, false, SavepointFormatType.CANONICAL).get()));
  }

  void send(String topic, byte[] value) throws Exception {
    producer.send(new ProducerRecord<>(topic, "roof".getBytes(UTF_8), value)).get();
  }

  /** Sends these blocks of the samples. */
  void play(int from, int to) throws Exception {
    byte[] all = samples();
    for (int i = from; i < to; i++) {
      byte[] bytes = Arrays.copyOfRange(all, 2 * i * BLOCK_SAMPLES, 2 * (i + 1) * BLOCK_SAMPLES);
      IqBlock block =
          IqBlock.newBuilder()
              .setSensor("roof")
              .setStream("a")
              .setFirstSample((long) i * BLOCK_SAMPLES)
              .setOriginTime(Instant.parse("2026-01-01T00:00:00Z"))
              .setRateHz(RATE_HZ)
              .setCenterHz(868.1e6)
              .setFormat("cs8")
              .setSamples(ByteBuffer.wrap(bytes))
              .setEndOfStream(i == BLOCKS - 1)
              .build();
      send(Topics.IQ, Codec.IQ.encode(block));
    }
  }

  void awaitCheckpointAfter(String topic, long records) throws Exception {
    await(
        "a checkpoint",
        () -> {
          OffsetAndMetadata read =
              admin
                  .listConsumerGroupOffsets("chirpwatch")
                  .partitionsToOffsetAndMetadata()
                  .get()
                  .get(new TopicPartition(topic, 0));
          return read != null && read.offset() == records;
        });
  }

  /** Fails at once, with the reason, if the job does. */
  void await(String what, Callable<Boolean> happened) throws Exception {
    Instant deadline = Instant.now().plusSeconds(180);
    while (!happened.call()) {
      if (cluster.getJobStatus(job).get().isTerminalState()) {
        cluster.requestJobResult(job).get().toJobExecutionResult(getClass().getClassLoader());
      }
      assertThat(Instant.now()).as("waiting for " + what).isBefore(deadline);
      Thread.sleep(200);
    }
  }

  /** The committed records as JSON: rendered by a codec, or with none, as they are. */
  List<String> lines(String topic, Codec<?> codec) throws Exception {
    List<String> lines = new ArrayList<>();
    try (TopicReader reader = new TopicReader(address(), List.of(topic), true)) {
      while (!reader.isAtEnd()) {
        for (var record : reader.poll(Duration.ofMillis(100))) {
          byte[] value = record.value();
          lines.add(
              codec == null ? new String(value, UTF_8) : JsonLines.render(codec.decode(value)));
        }
      }
    }
    return lines;
  }

  @Override
  public void close() throws Exception {
    try (broker;
        admin;
        producer) {
      cluster.close();
    }
  }

  BrokerAddress address() {
    return broker.address();
  }

  private static byte[] samples() {
    int count = BLOCKS * BLOCK_SAMPLES;
    float[] re = new float[count];
    float[] im = new float[count];
    Random random = new Random(1);
    for (int i = 0; i < count; i++) {
      re[i] = 0.005f * (float) random.nextGaussian();
      im[i] = 0.005f * (float) random.nextGaussian();
    }
    float[] frameRe = new float[RATE_HZ / 5];
    float[] frameIm = new float[RATE_HZ / 5];
    for (int frame = 0; frame < STARTS_S.length; frame++) {
      int first = (int) (STARTS_S[frame] * RATE_HZ);
      Arrays.fill(frameRe, 0);
      Arrays.fill(frameIm, 0);
      new Transmitter(9, 125e3)
          .transmit(HexFormat.of().parseHex(payload(frame)), RATE_HZ, first, 1500, 0.02)
          .render(first, frameRe.length, frameRe, frameIm);
      for (int i = 0; i < frameRe.length; i++) {
        re[first + i] += frameRe[i];
        im[first + i] += frameIm[i];
      }
    }
    return SampleFormat.CS8.encode(re, im, count);
  }
}
