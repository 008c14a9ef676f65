package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.schemas.IqBlock;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An rtl_tcp server's samples, as one stream however often the connection breaks. Each break skips
 * as many indices as the radio would have filled, so that it shows as a gap and times stay right.
 * Closing it from another thread ends the stream.
 */
final class RtlTcpSource implements SampleSource {
  /** How long a server may say nothing. rtl_tcp itself gives a silent radio 5 s. */
  static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final Duration RETRY_INTERVAL = Duration.ofMillis(500);
  private static final int SAMPLE_BYTES = SampleFormat.CU8.bytesPerSample();

  private final RtlTcp server;
  private final Tuning tuning;
  private final Duration patience;
  private final Consumer<String> warnings;
  private final Stop closed = new Stop();
  private Socket socket = new Socket(Proxy.NO_PROXY);
  private @Nullable InputStream in;
  private Instant origin = Instant.EPOCH;
  private long originNanos;
  private long heardNanos;
  private long next;

  RtlTcpSource(RtlTcp server, Duration patience, Consumer<String> warnings) {
    this.server = server;
    this.tuning = new Tuning(SampleFormat.CU8, server.rateHz(), (double) server.centerHz());
    this.patience = patience;
    this.warnings = warnings;
  }

  @Override
  public @Nullable IqBlock next(int count) throws IOException, InterruptedException {
    ByteBuffer samples = ByteBuffer.allocate(count * SAMPLE_BYTES);
    InputStream connection = in == null ? connect(samples) : in;
    if (connection == null) {
      return null;
    }
    in = connection;
    try {
      while (samples.hasRemaining()) {
        read(connection, samples);
        heardNanos = System.nanoTime();
      }
    } catch (IOException e) {
      in = null;
      if (!closed.isRequested()) {
        warnings.accept(
            "lost rtl_tcp at %s (%s); reconnecting".formatted(server.address(), why(e)));
      }
    }
    int whole = samples.position() / SAMPLE_BYTES;
    next += whole;
    return tuning.block(origin, next - whole, samples.slice(0, whole * SAMPLE_BYTES));
  }

  private static void read(InputStream connection, ByteBuffer samples) throws IOException {
    int at = samples.arrayOffset() + samples.position();
    int bytes = connection.read(samples.array(), at, samples.remaining());
    if (bytes < 0) {
      throw new EOFException("it hung up");
    }
    samples.position(samples.position() + bytes);
  }

  /**
   * Tries until a connection has put a sample in the buffer, or returns null once closed. Only a
   * server that has never given one is given up on, since that is likely a wrong address.
   */
  private @Nullable InputStream connect(ByteBuffer samples) throws InterruptedException {
    long began = System.nanoTime();
    for (Duration pause = Duration.ZERO; !closed.await(pause); pause = RETRY_INTERVAL) {
      try {
        InputStream connection = server.open(renewSocket(), (int) patience.toMillis());
        samples.clear();
        while (samples.position() < SAMPLE_BYTES) {
          read(connection, samples);
        }
        resume();
        return connection;
      } catch (IOException e) {
        if (next == 0 && e instanceof ProtocolException) {
          throw CommandException.usage(
              "%s is no rtl_tcp server (%s); check the port".formatted(server.address(), why(e)));
        } else if (next == 0 && System.nanoTime() - began > patience.toNanos()) {
          throw CommandException.failed(
              "no samples come from rtl_tcp at %s (%s); start it, and end its other clients"
                  .formatted(server.address(), why(e)),
              e);
        }
      }
    }
    return null;
  }

  /** Places a new connection's first sample on the stream's clock. */
  private void resume() {
    long now = System.nanoTime();
    if (next == 0) {
      origin = Instant.now();
      originNanos = now;
    } else {
      // The second term also counts what the server had queued for us when the connection broke.
      long lost = Math.max(samplesIn(now - heardNanos), samplesIn(now - originNanos) - next);
      next += lost;
      warnings.accept(
          String.format(
              Locale.ROOT,
              "rtl_tcp at %s is back; %.2f s of samples are lost",
              server.address(),
              lost / tuning.rateHz()));
    }
    heardNanos = now;
  }

  private long samplesIn(long nanos) {
    return (long) Math.ceil(nanos * 1e-9 * tuning.rateHz());
  }

  private static String why(IOException e) {
    if (e instanceof UnknownHostException) {
      return "unknown host";
    }
    return e instanceof SocketTimeoutException ? "it is silent" : String.valueOf(e.getMessage());
  }

  private synchronized Socket renewSocket() throws IOException {
    socket.close();
    if (!closed.isRequested()) {
      socket = new Socket(Proxy.NO_PROXY);
    }
    return socket;
  }

  @Override
  public synchronized void close() throws IOException {
    closed.request();
    socket.close();
  }
}
