package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Publishes one source's samples to the IQ topic. */
public final class Sensor implements AutoCloseable {
  /** Samples in a block, unless the user says otherwise. */
  public static final int DEFAULT_BLOCK_SAMPLES = 65_536;

  /** What the broker has acknowledged. */
  public record Total(long samples, double seconds) {}

  private final String name;
  private final SampleSource source;
  private final Outbox outbox;

  /** The latest block of the stream that is open, and what the source calls that stream. */
  private @Nullable IqBlock latest;

  private String sourceStream = "";

  /** Connects to the broker, which must have the IQ topic. The source stays the caller's. */
  public Sensor(BrokerAddress broker, String name, SampleSource source)
      throws InterruptedException {
    this(broker, name, source, LoggerFactory.getLogger(Sensor.class)::warn);
  }

  Sensor(BrokerAddress broker, String name, SampleSource source, Consumer<String> warnings)
      throws InterruptedException {
    this.name = name;
    this.source = source;
    this.outbox = new Outbox(broker, warnings);
  }

  /**
   * Sends blocks until the source ends or a stop is requested, then the end mark, and returns when
   * the broker has acknowledged them all. If the source fails, what it gave is delivered first.
   *
   * @param realtime whether each block waits until a radio would have finished taking it
   */
  public Total publish(int blockSamples, boolean realtime, Stop stop)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    long samples = 0;
    double seconds = 0;
    for (IqBlock block = next(blockSamples, stop);
        block != null;
        block = next(blockSamples, stop)) {
      int count = SampleSource.count(block);
      samples += count;
      seconds += count / block.getRateHz();
      if (realtime) {
        stop.await(Duration.ofNanos(began + Math.round(seconds * 1e9) - System.nanoTime()));
      }
      send(block, stop);
    }
    finish(stop);
    return new Total(samples, seconds);
  }

  private @Nullable IqBlock next(int count, Stop stop) throws IOException, InterruptedException {
    try {
      return stop.isRequested() && !source.isLive() ? null : source.next(count);
    } catch (IOException | RuntimeException e) {
      finish(stop);
      throw e;
    }
  }

  private void send(IqBlock block, Stop stop) throws InterruptedException {
    if (!block.getStream().equals(sourceStream)) {
      endStream(stop);
      sourceStream = block.getStream();
    }
    block.setSensor(name);
    block.setStream(latest == null ? UUID.randomUUID().toString() : latest.getStream());
    block.setEndOfStream(false);
    latest = block;
    outbox.send(block, stop);
  }

  private void endStream(Stop stop) throws InterruptedException {
    IqBlock mark = latest;
    if (mark != null) {
      latest = null;
      mark.setFirstSample(mark.getFirstSample() + SampleSource.count(mark));
      mark.setSamples(ByteBuffer.allocate(0));
      mark.setEndOfStream(true);
      outbox.send(mark, stop);
    }
  }

  private void finish(Stop stop) throws InterruptedException {
    endStream(stop);
    outbox.flush(stop);
  }

  @Override
  public void close() {
    outbox.close();
  }
}
