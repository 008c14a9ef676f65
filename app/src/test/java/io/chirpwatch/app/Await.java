package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for conditions, with patience enough for a busy machine. */
public final class Await {
  static final Duration PATIENCE = Duration.ofSeconds(180);

  private Await() {}

  public static void until(String what, Callable<Boolean> happened) throws Exception {
    until(what, Duration.ofMillis(200), happened);
  }

  static void until(String what, Duration interval, Callable<Boolean> happened) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!happened.call()) {
      assertThat(System.nanoTime() - deadline < 0).as("waiting for %s", what).isTrue();
      Thread.sleep(interval.toMillis());
    }
  }
}
