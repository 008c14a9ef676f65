package io.chirpwatch.jobs;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.IqBlock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.LongPredicate;

/**
 * Keeps a stream's {@code overload} alerts to one in each ten seconds of its sample clock.
 *
 * <p>It waits for a period's end and picks the worst, because which one comes first depends on the
 * size of the blocks.
 */
final class Overloads {
  private static final int WINDOWS_PER_PERIOD = 10;

  /** One that names a frame says more than one that does not. Only like units are compared. */
  private static final BinaryOperator<Alert> WORSE =
      BinaryOperator.maxBy(
          Comparator.comparing((Alert alert) -> alert.getFrameId() != null)
              .thenComparing(Alert::getUnit)
              .thenComparingDouble(Alert::getMeasured)
              .thenComparing(Alert::getId));

  private final TreeMap<Long, Alert> waiting = new TreeMap<>();
  private long nextPeriod;

  Overloads() {}

  Overloads(long nextPeriod, List<Saved.Overload> saved) {
    this.nextPeriod = nextPeriod;
    saved.forEach(overload -> waiting.put(overload.period(), overload.alert()));
  }

  /** The length of a period. Files split only on this grid, so that no period is shared. */
  static long periodSamples(double rateHz) {
    return WINDOWS_PER_PERIOD * Listener.windowSamples(rateHz);
  }

  /** The first period that may still raise an alert. */
  long nextPeriod() {
    return nextPeriod;
  }

  List<Saved.Overload> waiting() {
    List<Saved.Overload> saved = new ArrayList<>();
    waiting.forEach((period, alert) -> saved.add(new Saved.Overload(period, alert)));
    return saved;
  }

  void offer(IqBlock stream, long sample, Alert alert) {
    long period = Math.max(0, sample) / periodSamples(stream.getRateHz());
    if (period >= nextPeriod) {
      waiting.merge(period, alert, WORSE);
    }
  }

  /** Raises the alert of each period before whose end everything has been reported. */
  void release(IqBlock stream, LongPredicate hasReportedAllBefore, Results out) {
    long length = periodSamples(stream.getRateHz());
    while (!waiting.isEmpty() && hasReportedAllBefore.test((waiting.firstKey() + 1) * length)) {
      raiseFirst(out);
    }
  }

  /** Raises every waiting alert. */
  void flush(Results out) {
    while (!waiting.isEmpty()) {
      raiseFirst(out);
    }
  }

  private void raiseFirst(Results out) {
    nextPeriod = waiting.firstKey() + 1;
    out.alerts().add(waiting.pollFirstEntry().getValue());
  }
}
