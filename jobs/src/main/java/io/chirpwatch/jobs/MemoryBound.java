package io.chirpwatch.jobs;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A bound on what all the operators in a JVM hold. Running out of memory would stop every sensor,
 * and again after each restart.
 */
final class MemoryBound {
  /** A quarter of the heap, since the last checkpoint's blocks may take as much again. */
  static final MemoryBound SAMPLES = new MemoryBound(Runtime.getRuntime().maxMemory() / 4);

  /** For the receivers' filters and transforms. */
  static final MemoryBound RECEIVERS = new MemoryBound(Runtime.getRuntime().maxMemory() / 2);

  private final long limitBytes;
  private final AtomicLong totalBytes = new AtomicLong();
  private final AtomicInteger shares = new AtomicInteger();

  MemoryBound(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  /** One operator's part, used from its thread. It may take what the others leave unused. */
  final class Share implements AutoCloseable {
    private long bytes;

    Share() {
      shares.incrementAndGet();
    }

    long bytes() {
      return bytes;
    }

    long limitBytes() {
      return limitBytes;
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
