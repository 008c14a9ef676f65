package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.radio.capture.Captures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ReadableByteChannel;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Raw samples from a pipe, timed from when the first arrives. Closing it from another thread ends
 * the stream after the samples already read.
 */
final class PipeSource implements SampleSource {
  private final ReadableByteChannel pipe;
  private final Tuning tuning;
  private final Consumer<String> warnings;
  private Instant origin = Instant.EPOCH;
  private boolean started;
  private boolean ended;

  PipeSource(ReadableByteChannel pipe, Tuning tuning, Consumer<String> warnings) {
    this.pipe = pipe;
    this.tuning = tuning;
    this.warnings = warnings;
  }

  @Override
  public Tuning tuning() {
    return tuning;
  }

  @Override
  public Instant origin() {
    return origin;
  }

  @Override
  public byte[] read(int count) throws IOException {
    int size = tuning.format().bytesPerSample();
    byte[] bytes = new byte[count * size];
    ByteBuffer block = ByteBuffer.wrap(bytes);
    boolean first = !started;
    while (block.hasRemaining() && !ended) {
      ended = !fill(block);
      if (!started) {
        started = true;
        origin = Instant.now();
      }
    }
    if (first && Captures.isContainer(bytes)) {
      throw CommandException.usage(
          "standard input is WAV or compressed, not raw IQ; give the WAV file, or unpack it first");
    }
    int spare = block.position() % size;
    if (spare > 0) {
      warnings.accept("the last sample is cut short and is left out");
    }
    return block.hasRemaining() ? Arrays.copyOf(bytes, block.position() - spare) : bytes;
  }

  private boolean fill(ByteBuffer block) throws IOException {
    try {
      return pipe.read(block) >= 0;
    } catch (ClosedChannelException stopped) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    pipe.close();
  }
}
