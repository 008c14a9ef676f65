package io.chirpwatch.app.demo;

import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.app.sensor.Sensor;
import io.chirpwatch.app.serve.Server;
import io.chirpwatch.app.sim.SimulatedRadio;
import io.chirpwatch.app.sim.Town;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.Topics;
import java.io.PrintWriter;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/** Feeds a server from simulated sensors, and prints what comes out of it. */
final class Show implements Server.Listener {
  private static final long SEED = 1;
  private static final double NEAR_SNR_DB = 48;
  private static final double FAR_SNR_DB = 8;

  private final PrintWriter out;
  private final PrintWriter err;
  private final Stop stop;
  private final Town town = new Town(SEED);
  private final List<FutureTask<Boolean>> tasks = new ArrayList<>();

  Show(PrintWriter out, PrintWriter err, Stop stop) {
    this.out = out;
    this.err = err;
    this.stop = stop;
  }

  @Override
  public void serving(URI dashboard) {
    err.println("Dashboard  " + dashboard);
  }

  @Override
  public void started(Server.Ready ready) {
    err.printf(
        """
        Kafka is at %s, and the health check at %s.
        Two simulated sensors hear one town. 'rooftop' is close enough to judge the devices;
        to 'harbour' they are too faint for some verdicts (?). Device %s has a spur.
        Ctrl-C stops the demo.

        """,
        ready.broker().servers(), ready.health(), town.faulty().devAddr());
    Instant now = Instant.now();
    feed(ready.broker(), "rooftop", new SimulatedRadio(town, SEED + 1, NEAR_SNR_DB, now));
    feed(ready.broker(), "harbour", new SimulatedRadio(town, SEED + 2, FAR_SNR_DB, now));
    begin("printer", () -> print(ready.broker()));
  }

  private void feed(BrokerAddress broker, String name, SimulatedRadio radio) {
    begin(
        name,
        () -> {
          try (Sensor sensor = new Sensor(broker, name, radio)) {
            sensor.publish(Sensor.DEFAULT_BLOCK_SAMPLES, /* realtime= */ true, stop);
          }
        });
  }

  private void print(BrokerAddress broker) throws Exception {
    out.println(Lines.HEADING);
    try (TopicReader reader =
        new TopicReader(broker, List.of(Topics.FRAMES, Topics.ALERTS), /* fromStart= */ true)) {
      while (!stop.isRequested() && !out.checkError()) {
        ConsumerRecords<byte[], byte[]> records = reader.poll(Duration.ofMillis(100));
        for (ConsumerRecord<byte[], byte[]> record : records.records(Topics.FRAMES)) {
          out.println(Lines.of(Codec.FRAMES.decode(record.value())));
        }
        for (ConsumerRecord<byte[], byte[]> record : records.records(Topics.ALERTS)) {
          out.println(Lines.of(Codec.ALERTS.decode(record.value())));
        }
      }
    }
  }

  private interface Part {
    void run() throws Exception;
  }

  /** Runs a part on its own thread. When any part ends, so does the demo. */
  private void begin(String name, Part part) {
    FutureTask<Boolean> task =
        new FutureTask<>(
            () -> {
              try {
                part.run();
                return true;
              } finally {
                stop.request();
              }
            });
    tasks.add(task);
    Thread thread = new Thread(task, "demo-" + name);
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void stopping() throws InterruptedException, ExecutionException {
    err.println("Stopping...");
    for (FutureTask<Boolean> task : tasks) {
      task.get();
    }
  }

  @Override
  public void warn(String message) {
    err.println("warning: " + Terminal.text(message));
  }
}
