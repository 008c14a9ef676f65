package io.chirpwatch.app.serve;

import io.chirpwatch.app.kafka.BrokerAddress;
import java.nio.file.Path;

/** {@code serve}'s broker by itself, in this process and with no topics. */
public final class LocalBroker implements AutoCloseable {
  private final Path folder;
  private final int port = Loopback.freePort(0, "test");
  private EmbeddedBroker running;

  public LocalBroker(Path folder) {
    this.folder = folder;
  }

  public BrokerAddress address() {
    return new BrokerAddress(Loopback.HOST + ":" + port);
  }

  /** Starts it, or starts it again on the same records. */
  public void start() throws Exception {
    running = new EmbeddedBroker(folder, port);
  }

  @Override
  public void close() {
    if (running != null) {
      running.close();
      running = null;
    }
  }
}
