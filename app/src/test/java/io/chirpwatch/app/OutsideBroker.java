package io.chirpwatch.app;

import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicAdmin;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import kafka.Kafka;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** Kafka's own server in a process of its own, with its defaults but for being a single node. */
final class OutsideBroker implements AutoCloseable {
  private static final String SETTINGS =
      """
      process.roles=broker,controller
      node.id=1
      log.dirs=%s
      listeners=OPEN://%s,CONTROLLER://%3$s%4$s
      listener.security.protocol.map=OPEN:PLAINTEXT,CONTROLLER:PLAINTEXT,SECURE:SASL_SSL,BARE:SASL_PLAINTEXT
      inter.broker.listener.name=OPEN
      controller.listener.names=CONTROLLER
      controller.quorum.voters=1@%3$s
      offsets.topic.replication.factor=1
      offsets.topic.num.partitions=1
      transaction.state.log.replication.factor=1
      transaction.state.log.min.isr=1
      transaction.state.log.num.partitions=1
      broker.heartbeat.interval.ms=250
      """;

  private final Path folder;
  private final BrokerAddress open = new BrokerAddress("127.0.0.1:" + Child.freePort());
  private final String secure = "127.0.0.1:" + Child.freePort();
  private final String saslOnly = "127.0.0.1:" + Child.freePort();
  private Child process;

  /** Starts a broker that asks for nothing. */
  OutsideBroker(Path scratch) throws Exception {
    this(scratch, null);
  }

  /** Starts a broker that demands these credentials at {@link #secure}, with further settings. */
  OutsideBroker(Path scratch, Credentials credentials, String... settings) throws Exception {
    folder = Files.createTempDirectory(scratch, "broker");
    String records = folder.resolve("records").toString();
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .addDirectory(records)
        .setMetadataLogDirectory(records)
        .setControllerListenerName("CONTROLLER")
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        .setScramArguments(credentials == null ? List.of() : List.of(Credentials.SCRAM_USER))
        .run();
    String listener = credentials == null ? "" : ",SECURE://" + secure + ",BARE://" + saslOnly;
    Files.writeString(
        folder.resolve("server.properties"),
        SETTINGS.formatted(records, open, "127.0.0.1:" + Child.freePort(), listener)
            + (credentials == null ? "" : credentials.brokerSettings())
            + String.join("\n", settings));
    start();
  }

  /** Starts the process, or starts it again, and waits until it has Chirpwatch's topics. */
  void start() throws Exception {
    Path settings = folder.resolve("server.properties");
    process = Child.of(folder, Child.java(Child.CLASS_PATH, Child.LIGHT, Kafka.class, settings));
    process.await("the topics", this::hasTopics);
  }

  private boolean hasTopics() throws InterruptedException {
    try (TopicAdmin topics = new TopicAdmin(open)) {
      topics.createMissing(OptionalLong.empty());
      return true;
    } catch (RuntimeException notYet) {
      return false;
    }
  }

  /** Where it asks for nothing. */
  BrokerAddress open() {
    return open;
  }

  /** Where it demands TLS and SASL. */
  String secure() {
    return secure;
  }

  /** Where it demands SASL without TLS. */
  String saslOnly() {
    return saslOnly;
  }

  /** Shuts it down cleanly. */
  void terminate() throws InterruptedException {
    process.terminate();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.close();
  }
}
