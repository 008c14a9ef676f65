package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import org.slf4j.LoggerFactory;

/**
 * Listens to the start of a capture while Flink starts, and discards what it hears. Flink's start
 * leaves a core idle, and the signal code is very slow until the JIT compiler has seen it run.
 */
final class Rehearsal implements AutoCloseable {
  private static final int BLOCK_SAMPLES = 32_768;
  private static final int BLOCKS = 32;

  private volatile boolean closed;

  private Rehearsal() {}

  /** Does nothing without a spare core, or for a pipe, which can be read only once. */
  static Rehearsal of(Capture capture, Setup setup) {
    Rehearsal rehearsal = new Rehearsal();
    if (capture.isSeekable() && Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new Thread(() -> rehearsal.listen(capture, setup), "rehearsal");
      thread.setDaemon(true);
      thread.start();
    }
    return rehearsal;
  }

  private void listen(Capture capture, Setup setup) {
    try (CaptureReader reader = new CaptureReader(capture)) {
      CaptureBlocks blocks = new CaptureBlocks(capture, reader);
      SensorMonitor monitor = new SensorMonitor(setup, Span.ALL);
      for (int i = 0; i < BLOCKS && !closed; i++) {
        IqBlock block = blocks.next(BLOCK_SAMPLES);
        if (block == null || Admission.problemWith(block).isPresent()) {
          return;
        }
        monitor.accept(block, new Results());
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      LoggerFactory.getLogger(Rehearsal.class)
          .debug("The job will meet this too, and report it", e);
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
