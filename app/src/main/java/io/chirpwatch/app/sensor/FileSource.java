package io.chirpwatch.app.sensor;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureReader;
import java.io.IOException;
import java.time.Instant;

/** A capture's samples, with the times that {@code replay} gives them. */
final class FileSource implements SampleSource {
  private final Capture capture;
  private final CaptureReader reader;
  private long next;

  FileSource(Capture capture) throws IOException {
    this.capture = capture;
    this.reader = new CaptureReader(capture);
  }

  @Override
  public Tuning tuning() {
    return new Tuning(capture.format(), capture.rateHz(), capture.centerHz());
  }

  @Override
  public Instant origin() {
    return capture.start();
  }

  @Override
  public byte[] read(int count) throws IOException {
    byte[] block = reader.read(next, count);
    next += count;
    return block;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
