package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a radio on a thread of its own, and holds a bounded backlog for a broker that is slow or
 * away. A radio that had to wait would lose samples unseen; here a loss leaves a hole in the
 * indices.
 *
 * <p>A full backlog drops its oldest quarter, so that a link that stays too slow still carries runs
 * long enough for whole frames. A source that has filled it far faster than a radio could is a
 * recording, and is made to wait.
 */
final class Backlog implements SampleSource {
  private static final double RECORDING_SPEED = 2;

  private final SampleSource radio;
  private final long limitBytes;
  private final Consumer<String> warnings;
  private final Deque<IqBlock> blocks = new ArrayDeque<>();
  private long bytes;
  private long firstNanos;
  private double secondsSinceFirst;
  private boolean started;
  private boolean recording;
  private boolean ended;
  private boolean closed;
  private @Nullable Throwable failure;

  private Backlog(SampleSource radio, long limitBytes, Consumer<String> warnings) {
    this.radio = radio;
    this.limitBytes = limitBytes;
    this.warnings = warnings;
  }

  /** Starts to read. On a stop it closes the radio, and ends after the blocks that it holds. */
  static Backlog of(
      SampleSource radio, int blockSamples, long limitBytes, Consumer<String> warnings, Stop stop) {
    Backlog backlog = new Backlog(radio, limitBytes, warnings);
    start("read-radio", () -> backlog.readAll(blockSamples));
    start(
        "close-on-stop",
        () -> {
          stop.await();
          radio.close();
          return true;
        });
    return backlog;
  }

  private static void start(String name, Callable<Boolean> work) {
    Thread thread = new Thread(new FutureTask<>(work), name);
    thread.setDaemon(true);
    thread.start();
  }

  private boolean readAll(int blockSamples) throws InterruptedException {
    try {
      IqBlock block = radio.next(blockSamples);
      while (block != null && add(block)) {
        block = radio.next(blockSamples);
      }
      end(null);
    } catch (IOException | RuntimeException | Error e) {
      end(e);
    }
    return true;
  }

  private synchronized void end(@Nullable Throwable cause) {
    failure = cause;
    ended = true;
    notifyAll();
  }

  private synchronized boolean add(IqBlock block) throws InterruptedException {
    if (started) {
      secondsSinceFirst += SampleSource.count(block) / block.getRateHz();
    } else {
      firstNanos = System.nanoTime();
      started = true;
    }
    blocks.add(block);
    bytes += Outbox.weight(block);
    notifyAll();
    if (isOverfull()) {
      recording |= secondsSinceFirst > RECORDING_SPEED * 1e-9 * (System.nanoTime() - firstNanos);
      while (recording && isOverfull() && !closed) {
        wait();
      }
      if (!recording) {
        dropOldest();
      }
    }
    return !closed;
  }

  private boolean isOverfull() {
    return bytes > limitBytes && blocks.size() > 2;
  }

  /** The stream's first block and the newest stay, because a gap shows only between samples. */
  private void dropOldest() {
    IqBlock opening = blocks.getFirst().getFirstSample() == 0 ? blocks.removeFirst() : null;
    double seconds = 0;
    while (bytes > limitBytes * 3 / 4 && blocks.size() > 1) {
      IqBlock dropped = take();
      seconds += SampleSource.count(dropped) / dropped.getRateHz();
    }
    if (opening != null) {
      blocks.addFirst(opening);
    }
    warnings.accept(
        String.format(
            Locale.ROOT,
            "the broker is away or too slow, and the buffer is full; dropped %.2f s of samples",
            seconds));
  }

  private IqBlock take() {
    IqBlock block = blocks.removeFirst();
    bytes -= Outbox.weight(block);
    return block;
  }

  /** Gives blocks of the size that reading began with. A radio's failure comes after them all. */
  @Override
  public synchronized @Nullable IqBlock next(int count) throws IOException, InterruptedException {
    while (blocks.isEmpty() && !ended) {
      wait();
    }
    if (!blocks.isEmpty()) {
      notifyAll();
      return take();
    } else if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (failure != null) {
      throw new IOException("cannot read the radio", failure);
    }
    return null;
  }

  @Override
  public boolean isLive() {
    return true;
  }

  @Override
  public void close() throws IOException {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    radio.close();
  }
}
