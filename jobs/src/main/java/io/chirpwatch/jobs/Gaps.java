package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.jobs.Saved.Losses;
import io.chirpwatch.schemas.IqBlock;
import org.jspecify.annotations.Nullable;

/**
 * Raises a stream's {@code gap} alerts at a bounded rate, and counts every lost sample in one.
 *
 * <p>In each period of {@link Overloads}, the first few gaps are raised as they come. The rest are
 * raised as one when the period ends.
 */
final class Gaps {
  static final int RAISED_SINGLY = 10;

  private Losses losses;

  Gaps(@Nullable Losses saved) {
    losses = saved == null ? new Losses(0, 0, 0, 0, 0) : saved;
  }

  Losses save() {
    return losses;
  }

  void add(IqBlock stream, Span missing, Results out) {
    advanceTo(stream, missing.from(), out);
    long lost = missing.to() - missing.from();
    if (losses.count() < RAISED_SINGLY) {
      out.alerts().add(Alerts.gap(stream, missing.from(), lost, 1));
      losses = new Losses(losses.period(), losses.count() + 1, 0, 0, 0);
    } else {
      losses =
          new Losses(
              losses.period(),
              losses.count() + 1,
              losses.summed() + 1,
              losses.summed() == 0 ? missing.from() : losses.firstSample(),
              losses.samples() + lost);
    }
  }

  /** No more gaps will begin before this sample. */
  void advanceTo(IqBlock stream, long sample, Results out) {
    long period = sample / Overloads.periodSamples(stream.getRateHz());
    if (period != losses.period()) {
      flush(stream, out);
      losses = new Losses(period, 0, 0, 0, 0);
    }
  }

  /** Raises the sum so far. */
  void flush(IqBlock stream, Results out) {
    if (losses.summed() > 0) {
      out.alerts().add(Alerts.gap(stream, losses.firstSample(), losses.samples(), losses.summed()));
      losses = new Losses(losses.period(), losses.count(), 0, 0, 0);
    }
  }
}
