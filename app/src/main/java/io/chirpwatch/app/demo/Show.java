package io.chirpwatch.app.demo;

import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.app.serve.Server;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.Topics;
import java.io.PrintWriter;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/** Feeds a server from simulated sensors, and prints what comes out of it. */
final class Show implements Server.Listener {
  /** The dashboard's address is repeated before it can scroll off a small terminal. */
  private static final int FRAMES_A_SCREEN = 20;

  private static final int STANDARD_OUTPUT = 1;

  private final PrintWriter out;
  private final PrintWriter err;
  private final Stop stop;
  private final Crew crew;

  Show(PrintWriter out, PrintWriter err, Stop stop, Crew crew) {
    this.out = out;
    this.err = err;
    this.stop = stop;
    this.crew = crew;
  }

  @Override
  public void serving(URI dashboard) {
    announce(dashboard);
    err.println("Open it now; it fills as soon as the broker and the job have started.\n");
    err.println(Crew.cast());
  }

  private void announce(URI dashboard) {
    err.println("Dashboard  " + dashboard);
  }

  @Override
  public void accepting(BrokerAddress broker) {
    crew.feed(broker);
  }

  @Override
  public void started(Server.Ready ready) {
    err.println("Kafka      " + ready.broker().servers());
    err.println("Health     " + ready.health());
    err.println("A frame that is too faint to judge has ? for a verdict. Ctrl-C stops the demo.\n");
    crew.begin("printer", () -> print(ready));
  }

  private void print(Server.Ready ready) throws Exception {
    out.println(Lines.HEADING);
    List<String> topics = List.of(Topics.FRAMES, Topics.ALERTS);
    try (TopicReader reader = new TopicReader(ready.broker(), topics, /* fromStart= */ true)) {
      long frames = 0;
      while (!stop.isRequested() && !out.checkError()) {
        ConsumerRecords<byte[], byte[]> records = reader.poll(Duration.ofMillis(100));
        for (ConsumerRecord<byte[], byte[]> record : records.records(Topics.FRAMES)) {
          out.println(Lines.of(Codec.FRAMES.decode(record.value())));
          if (++frames % FRAMES_A_SCREEN == 0 && Terminal.isOn(STANDARD_OUTPUT)) {
            announce(ready.dashboard());
          }
        }
        for (ConsumerRecord<byte[], byte[]> record : records.records(Topics.ALERTS)) {
          out.println(Lines.of(Codec.ALERTS.decode(record.value())));
        }
      }
    }
  }

  @Override
  public void stopping() throws InterruptedException {
    err.println("Stopping...");
    crew.join();
  }

  @Override
  public void warn(String message) {
    err.println("warning: " + Terminal.text(message));
  }
}
