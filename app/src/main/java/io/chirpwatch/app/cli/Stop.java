package io.chirpwatch.app.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * A request to stop, which a command honours in its own time.
 *
 * <p>A shutdown hook would not do: Flink's own hooks run beside it, and delete files that the job
 * needs in order to save its state.
 */
public final class Stop implements AutoCloseable {
  private static final int KILLED_BY_SIGINT = 130;

  private final CountDownLatch requested = new CountDownLatch(1);
  private final List<Runnable> restorers = new ArrayList<>();

  /** Makes a request that only {@link #request} raises. */
  public Stop() {}

  /**
   * Makes a request that Ctrl-C, SIGTERM and a closed terminal raise too, until it is closed. A
   * second Ctrl-C ends the process at once.
   */
  public static Stop onSignals() {
    Stop stop = new Stop();
    stop.restorers.add(Signals.handle("INT", stop::interrupt));
    stop.restorers.add(Signals.handle("TERM", stop::request));
    stop.restorers.add(Signals.handle("HUP", stop::request));
    return stop;
  }

  private void interrupt() {
    if (isRequested()) {
      Runtime.getRuntime().exit(KILLED_BY_SIGINT);
    }
    request();
  }

  /** Asks for the stop. */
  public void request() {
    requested.countDown();
  }

  /** Whether it has been asked for. */
  public boolean isRequested() {
    return requested.getCount() == 0;
  }

  /** Waits at most this long for the request, and says whether it came. */
  public boolean await(Duration limit) throws InterruptedException {
    return requested.await(limit.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Waits for the request. */
  public void await() throws InterruptedException {
    requested.await();
  }

  @Override
  public void close() {
    restorers.forEach(Runnable::run);
    request();
  }
}
