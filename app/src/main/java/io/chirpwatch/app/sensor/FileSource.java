package io.chirpwatch.app.sensor;

import io.chirpwatch.jobs.CaptureBlocks;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.radio.capture.Tally;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A capture's samples, with the indices and times that {@code replay} gives them. */
final class FileSource implements SampleSource {
  private final CaptureReader reader;
  private final CaptureBlocks blocks;
  private boolean ended;

  FileSource(Capture capture) throws IOException {
    this.reader = new CaptureReader(capture);
    this.blocks = new CaptureBlocks(capture, reader);
  }

  @Override
  public @Nullable IqBlock next(int count) throws IOException {
    IqBlock block = blocks.next(count);
    ended = block == null;
    return block;
  }

  /** Whether it has given every sample. */
  boolean hasEnded() {
    return ended;
  }

  /** What reading has shown since the last call. */
  Tally takeTally() {
    return reader.takeTally();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
