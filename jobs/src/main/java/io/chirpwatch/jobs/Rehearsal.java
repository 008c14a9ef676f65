package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.schemas.IqBlock;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Listens to some samples while Flink starts, and discards what it hears. Flink's start leaves a
 * core idle, and the signal code is very slow until the JIT compiler has seen it run. Without a
 * spare core it does nothing.
 */
public final class Rehearsal implements AutoCloseable {
  private static final int BLOCK_SAMPLES = 32_768;
  private static final int CAPTURE_BLOCKS = 32;

  private volatile boolean closed;

  private interface Script {
    void play(Rehearsal rehearsal) throws Exception;
  }

  private Rehearsal() {}

  /** Rehearses on so many blocks of one stream. */
  public static Rehearsal of(Callable<IqBlock> stream, int blocks, Setup setup) {
    return start(rehearsal -> rehearsal.listen(stream, blocks, setup));
  }

  /** Rehearses on the start of a capture, unless it is a pipe, which can be read only once. */
  static Rehearsal of(Capture capture, Setup setup) {
    return capture.isSeekable()
        ? start(rehearsal -> rehearsal.listen(capture, setup))
        : new Rehearsal();
  }

  private static Rehearsal start(Script script) {
    Rehearsal rehearsal = new Rehearsal();
    Runnable guarded =
        () -> {
          try {
            script.play(rehearsal);
          } catch (Exception | OutOfMemoryError e) {
            LoggerFactory.getLogger(Rehearsal.class)
                .debug("If it matters, the job will meet this too", e);
          }
        };
    if (Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new Thread(guarded, "rehearsal");
      thread.setDaemon(true);
      thread.start();
    }
    return rehearsal;
  }

  private void listen(Capture capture, Setup setup) throws Exception {
    try (CaptureReader reader = new CaptureReader(capture)) {
      CaptureBlocks blocks = new CaptureBlocks(capture, reader);
      listen(() -> blocks.next(BLOCK_SAMPLES), CAPTURE_BLOCKS, setup);
    }
  }

  private void listen(Callable<? extends @Nullable IqBlock> stream, int blocks, Setup setup)
      throws Exception {
    SensorMonitor monitor = new SensorMonitor(setup, Span.ALL);
    for (int i = 0; i < blocks && !closed; i++) {
      IqBlock block = stream.call();
      if (block == null || Admission.problemWith(block).isPresent()) {
        return;
      }
      monitor.accept(block, new Results());
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
