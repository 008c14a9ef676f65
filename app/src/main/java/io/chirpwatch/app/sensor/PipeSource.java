package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.radio.capture.Captures;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ReadableByteChannel;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Raw samples from a pipe, timed from when the first arrives. Closing it from another thread ends
 * the stream after the samples already read.
 */
final class PipeSource implements SampleSource {
  private final ReadableByteChannel pipe;
  private final Tuning tuning;
  private final Consumer<String> warnings;
  private Instant origin = Instant.EPOCH;
  private long next;
  private boolean ended;

  PipeSource(ReadableByteChannel pipe, Tuning tuning, Consumer<String> warnings) {
    this.pipe = pipe;
    this.tuning = tuning;
    this.warnings = warnings;
  }

  @Override
  public @Nullable IqBlock next(int count) throws IOException {
    int size = tuning.format().bytesPerSample();
    ByteBuffer samples = ByteBuffer.allocate(count * size);
    while (samples.hasRemaining() && !ended) {
      boolean first = next == 0 && samples.position() == 0;
      ended = !fill(samples);
      if (first) {
        origin = Instant.now();
      }
    }
    if (next == 0 && Captures.isContainer(samples.array())) {
      throw CommandException.usage(
          "standard input is WAV or compressed, not raw IQ; give the WAV file, or unpack it first");
    }
    if (samples.position() % size > 0) {
      warnings.accept("the last sample is cut short and is left out");
    }
    int whole = samples.position() / size;
    if (whole == 0) {
      return null;
    }
    next += whole;
    return tuning.block(origin, next - whole, samples.slice(0, whole * size));
  }

  private boolean fill(ByteBuffer samples) throws IOException {
    try {
      return pipe.read(samples) >= 0;
    } catch (ClosedChannelException stopped) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    pipe.close();
  }
}
