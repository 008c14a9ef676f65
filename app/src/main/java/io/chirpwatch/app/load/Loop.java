package io.chirpwatch.app.load;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.sensor.SampleSource.Tuning;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A capture in memory, repeated without end. */
final class Loop {
  private static final int MOST_BYTES = 1 << 30;
  private static final int READ_SAMPLES = 1 << 18;

  private final Tuning tuning;
  private final byte[] bytes;

  Loop(Tuning tuning, byte[] bytes) {
    this.tuning = tuning;
    this.bytes = bytes;
  }

  static Loop of(Capture capture) throws IOException {
    int size = capture.format().bytesPerSample();
    if (capture.sampleCount() < 1 || capture.sampleCount() > MOST_BYTES / size) {
      throw CommandException.usage("give a capture that is uncompressed, and 1 GiB at most");
    }
    ByteBuffer all = ByteBuffer.allocate((int) capture.sampleCount() * size);
    try (CaptureReader reader = new CaptureReader(capture)) {
      for (byte[] part = reader.read(0, READ_SAMPLES);
          part.length > 0;
          part = reader.read(all.position() / size, READ_SAMPLES)) {
        all.put(part);
      }
    }
    return new Loop(
        new Tuning(capture.format(), capture.rateHz(), capture.centerHz()), all.array());
  }

  Tuning tuning() {
    return tuning;
  }

  /** The samples in one turn. */
  int length() {
    return bytes.length / tuning.format().bytesPerSample();
  }

  double seconds() {
    return length() / tuning.rateHz();
  }

  /** Samples from an index on. They are copied only where they span two turns. */
  ByteBuffer samples(long first, int count) {
    int size = tuning.format().bytesPerSample();
    int from = (int) (first % length()) * size;
    if (from + count * size <= bytes.length) {
      return ByteBuffer.wrap(bytes, from, count * size);
    }
    ByteBuffer joined = ByteBuffer.allocate(count * size);
    for (; joined.hasRemaining(); from = 0) {
      joined.put(bytes, from, Math.min(joined.remaining(), bytes.length - from));
    }
    return joined.flip();
  }

  /** Saves the first samples as a raw file, which {@link #options} describe. */
  Path write(Path base, long count) throws IOException {
    Path file = base.resolveSibling(base.getFileName() + "." + tuning.format().label());
    try (OutputStream out = Files.newOutputStream(file)) {
      for (long first = 0; first < count; first += READ_SAMPLES) {
        ByteBuffer part = samples(first, (int) Math.min(READ_SAMPLES, count - first));
        out.write(part.array(), part.arrayOffset() + part.position(), part.remaining());
      }
    }
    return file;
  }

  List<String> options() {
    List<String> options = new ArrayList<>(List.of("--rate", "" + tuning.rateHz()));
    if (tuning.centerHz() != null) {
      options.addAll(List.of("--center", "" + tuning.centerHz()));
    }
    return options;
  }
}
