package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.RuleUpdate;
import java.io.IOException;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** The live job: from the IQ topic to the results' topics, exactly once. Immutable. */
public final class MonitorJob {
  private static final long CHECKPOINT_INTERVAL_MS = 1000;
  private static final long CHECKPOINT_PAUSE_MS = 250;
  private static final String USAGE =
      "--kafka HOST:PORT "
          + JobArguments.SETUP_USAGE
          + " [--name NAME] [--kafka-properties FILE] [--json-topics true|false]";

  private final String servers;
  private final String name;
  private final Setup setup;
  private final Map<String, String> kafkaProperties;
  private final boolean jsonTopics;

  private MonitorJob(
      String servers,
      String name,
      Setup setup,
      Map<String, String> kafkaProperties,
      boolean jsonTopics) {
    this.servers = servers;
    this.name = name;
    this.setup = setup;
    this.kafkaProperties = kafkaProperties;
    this.jsonTopics = jsonTopics;
  }

  /** A job on these brokers, given as {@code HOST:PORT} with commas between. */
  public static MonitorJob on(String bootstrapServers) {
    return new MonitorJob(
        bootstrapServers, "chirpwatch", Setup.defaults(), Map.of(), /* jsonTopics= */ false);
  }

  /**
   * Holds every sensor to one region; with null, each sensor's centre frequency decides.
   *
   * @throws IllegalArgumentException if there is no such region; the message lists those there are
   */
  public MonitorJob withRegion(@Nullable String region) {
    return withSetup(setup.withRegion(region));
  }

  /**
   * Sets rules, region and profiles. Rules that are published on the rules topic override these.
   */
  public MonitorJob withSetup(Setup setup) {
    return new MonitorJob(servers, name, setup, kafkaProperties, jsonTopics);
  }

  /** Names the consumer group and the transactional ids. Keep it the same across restores. */
  public MonitorJob withName(String name) {
    return new MonitorJob(servers, name, setup, kafkaProperties, jsonTopics);
  }

  /** Gives every Kafka client these properties, such as those of TLS, over the job's own. */
  public MonitorJob withKafkaProperties(Properties properties) {
    return new MonitorJob(servers, name, setup, KafkaProperties.usable(properties), jsonTopics);
  }

  /**
   * Also writes the results to {@link io.chirpwatch.schemas.Topics#JSON}, which must then exist. A
   * restore may change this.
   */
  public MonitorJob withJsonTopics(boolean jsonTopics) {
    return new MonitorJob(servers, name, setup, kafkaProperties, jsonTopics);
  }

  /**
   * Adds the job to an environment, for the caller to execute. The topics must exist. Checkpoints
   * come every second unless the environment has an interval; where they go is the caller's choice.
   */
  public void addTo(StreamExecutionEnvironment env) {
    Pipeline.configure(env);
    if (!env.getCheckpointConfig().isCheckpointingEnabled()) {
      env.enableCheckpointing(CHECKPOINT_INTERVAL_MS);
      // On a slow disk, checkpoints would otherwise run back to back.
      env.getCheckpointConfig().setMinPauseBetweenCheckpoints(CHECKPOINT_PAUSE_MS);
    }
    env.getCheckpointConfig().setCheckpointingConsistencyMode(CheckpointingMode.EXACTLY_ONCE);
    KafkaEnds kafka = new KafkaEnds(servers, name, kafkaProperties);
    KeyedStream<Delivery, String> iq =
        env.fromSource(kafka.source(), WatermarkStrategy.noWatermarks(), "iq")
            .uid("iq")
            .keyBy(Delivery::key, Types.STRING);
    DataStream<RuleUpdate> rules =
        env.fromSource(kafka.rules(setup), WatermarkStrategy.noWatermarks(), "rules")
            .uid("rules")
            // One reader, so that every subtask gets the updates in one order.
            .setParallelism(1);
    kafka.publish(Pipeline.live(iq, rules, setup, kafka.offsets()), jsonTopics);
  }

  /** Runs the job on the cluster that it was submitted to. */
  public static void main(String[] args) throws Exception {
    MonitorJob job = parse(args);
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    job.addTo(env);
    env.execute(job.name);
  }

  static MonitorJob parse(String... args) throws IOException {
    JobArguments arguments = new JobArguments(USAGE, args);
    MonitorJob job =
        on(arguments.required("kafka"))
            .withSetup(arguments.setup())
            .withKafkaProperties(arguments.kafkaProperties())
            .withJsonTopics(arguments.isOn("json-topics"));
    String name = arguments.optional("name");
    arguments.refuseOthers();
    return name == null ? job : job.withName(name);
  }
}
