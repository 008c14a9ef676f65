package io.chirpwatch.app.serve;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.kafka.BrokerAddress;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A Kafka broker in this process: one KRaft node, on loopback. */
final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE_ID = 1;
  private static final String CONTROLLER = "CONTROLLER";
  private static final int OWN_SEGMENT_BYTES = 8 << 20;

  private final BrokerAddress address;
  private final KafkaRaftServer server;

  /** Starts a broker on the records in a folder, which it sets up if it is new. */
  EmbeddedBroker(Path folder, int port) throws Exception {
    address = new BrokerAddress(Loopback.HOST + ":" + port);
    if (!Files.exists(folder.resolve("meta.properties"))) {
      format(folder);
    }
    server = new KafkaRaftServer(new KafkaConfig(settings(folder), false), Time.SYSTEM);
    try {
      server.startup();
    } catch (RuntimeException e) {
      server.shutdown();
      throw CommandException.failed(
          "Kafka did not start in " + folder + " (" + Errors.rootCause(e) + "); see its log", e);
    }
  }

  BrokerAddress address() {
    return address;
  }

  private static void format(Path folder) throws Exception {
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(NODE_ID)
        .setClusterId(Uuid.randomUuid().toString())
        .addDirectory(folder.toString())
        .setMetadataLogDirectory(folder.toString())
        .setControllerListenerName(CONTROLLER)
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        .run();
  }

  private Map<String, Object> settings(Path folder) {
    String controller = Loopback.HOST + ":" + Loopback.freePort(0, "--kafka-port");
    Map<String, Object> settings = new HashMap<>();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", NODE_ID);
    settings.put("log.dirs", folder.toString());
    settings.put(
        "listeners", "PLAINTEXT://" + address.servers() + "," + CONTROLLER + "://" + controller);
    settings.put("controller.listener.names", CONTROLLER);
    settings.put("controller.quorum.voters", NODE_ID + "@" + controller);
    settings.put("auto.create.topics.enable", false);
    // One node, so one copy of everything.
    settings.put("offsets.topic.replication.factor", (short) 1);
    settings.put("offsets.topic.num.partitions", 1);
    settings.put("transaction.state.log.replication.factor", (short) 1);
    settings.put("transaction.state.log.min.isr", 1);
    settings.put("transaction.state.log.num.partitions", 1);
    // After a crash, the job commits the results of its last checkpoint as it resumes. However long
    // the process was down, the broker must not abort them first.
    settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", 15 * 60_000);
    // Starting and stopping each wait for a heartbeat or two.
    settings.put("broker.heartbeat.interval.ms", 250);
    settings.put("log.initial.task.delay.ms", 1000L);
    settings.put("log.retention.check.interval.ms", 2000L);
    settings.put("log.segment.delete.delay.ms", 1000L);
    settings.put("log.cleaner.dedupe.buffer.size", 8L << 20);
    // Every checkpoint writes to these two topics, and only their closed segments are compacted.
    settings.put("transaction.state.log.segment.bytes", OWN_SEGMENT_BYTES);
    settings.put("offsets.topic.segment.bytes", OWN_SEGMENT_BYTES);
    // A lone node has nobody to show that it is alive, so its metadata grows only with changes.
    settings.put("metadata.max.idle.interval.ms", 0);
    settings.put("metadata.log.segment.bytes", OWN_SEGMENT_BYTES);
    settings.put("metadata.max.retention.bytes", 2L * OWN_SEGMENT_BYTES);
    settings.put("socket.send.buffer.bytes", -1);
    settings.put("socket.receive.buffer.bytes", -1);
    return settings;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
