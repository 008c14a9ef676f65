package io.chirpwatch.app.load;

import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.sensor.Outbox;
import io.chirpwatch.schemas.IqBlock;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;

/** Publishes a whole fleet's blocks on time, from one thread and one producer. */
final class Feeder implements AutoCloseable {
  private final Fleet fleet;
  private final Outbox outbox;
  private final Stop stop = new Stop();
  private final Instant origin;
  private final long beganNanos;
  private volatile double latestS;

  /** Connects, and starts the run's clock. */
  Feeder(Fleet fleet, BrokerAddress broker, Consumer<String> warnings) throws InterruptedException {
    this.fleet = fleet;
    outbox = new Outbox(broker, warnings);
    origin = Instant.now();
    beganNanos = System.nanoTime();
  }

  /** Seconds into the run. */
  double now() {
    return 1e-9 * (System.nanoTime() - beganNanos);
  }

  /** The most that a block has been sent after its time. */
  double latestS() {
    return latestS;
  }

  /** Sends each block as its last sample is taken, and leaves the streams open. */
  void play() throws InterruptedException {
    for (long first = 0; first < fleet.samples(); first += Fleet.BLOCK_SAMPLES) {
      for (int sensor = 0; sensor < fleet.sensors(); sensor++) {
        double dueS = fleet.timeOf(sensor, (double) (first + Fleet.BLOCK_SAMPLES));
        if (stop.await(Duration.ofNanos(Math.round(1e9 * (dueS - now()))))) {
          return;
        }
        ByteBuffer samples =
            fleet.loop().samples(fleet.offset(sensor) + first, Fleet.BLOCK_SAMPLES);
        outbox.send(block(sensor, first, samples), stop);
        latestS = Math.max(latestS, now() - dueS);
      }
    }
    outbox.flush(stop);
  }

  void endStreams() throws InterruptedException {
    for (int sensor = 0; sensor < fleet.sensors(); sensor++) {
      IqBlock mark = block(sensor, fleet.samples(), ByteBuffer.allocate(0));
      mark.setEndOfStream(true);
      outbox.send(mark, stop);
    }
    outbox.flush(stop);
  }

  private IqBlock block(int sensor, long first, ByteBuffer samples) {
    IqBlock block = fleet.loop().tuning().block(origin, first, samples);
    block.setSensor(Fleet.name(sensor));
    block.setStream("bench");
    return block;
  }

  @Override
  public void close() {
    stop.request();
    outbox.close();
  }
}
