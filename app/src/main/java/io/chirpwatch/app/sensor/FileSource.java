package io.chirpwatch.app.sensor;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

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
  public @Nullable IqBlock next(int count) throws IOException {
    if (next >= capture.sampleCount()) {
      return null;
    }
    IqBlock block =
        new Tuning(capture.format(), capture.rateHz(), capture.centerHz())
            .block(capture.start(), next, ByteBuffer.wrap(reader.read(next, count)));
    next += count;
    return block;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
