package io.chirpwatch.jobs;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The bound on the samples that all the operators in a JVM hold. Running out of memory would stop
 * every sensor, and again after each restart.
 */
final class HeldSamples {
  /** A quarter of the heap, since the last checkpoint's blocks may take as much again. */
  static final HeldSamples IN_THIS_JVM = new HeldSamples(Runtime.getRuntime().maxMemory() / 4);

  private final long limitBytes;
  private final AtomicLong totalBytes = new AtomicLong();
  private final AtomicInteger shares = new AtomicInteger();

  HeldSamples(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  long limitBytes() {
    return limitBytes;
  }

  /** One operator's part, used from its thread. It may take what the others leave unused. */
  final class Share implements AutoCloseable {
    private long bytes;

    Share() {
      shares.incrementAndGet();
    }

    void add(long change) {
      bytes += change;
      totalBytes.addAndGet(change);
    }

    /** Whether the bound is passed, and this operator is among those that must give way. */
    boolean isTooLarge() {
      return totalBytes.get() > limitBytes && bytes > limitBytes / shares.get();
    }

    @Override
    public void close() {
      add(-bytes);
      shares.decrementAndGet();
    }
  }
}
