package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.IqBlock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One sensor's {@link Run}s, one at a time. It wakes each as the sensor's {@link Rations} allow,
 * and gives up one on which the receiver fails.
 */
final class Runs {
  private static final Logger LOG = LoggerFactory.getLogger(Runs.class);

  private final Span span;

  /** Null for a recording, all of which is heard whatever it costs. */
  private final Rations.@Nullable Account account;

  private Setup setup;
  private @Nullable Run run;

  Runs(Setup setup, Span span, Rations.@Nullable Account account) {
    this.setup = setup;
    this.span = span;
    this.account = account;
  }

  void restore(Saved.@Nullable Run saved, Overloads overloads) {
    run = saved == null ? null : new Run(setup, span, overloads, saved);
  }

  Saved.@Nullable Run save() {
    return run == null ? null : run.save();
  }

  void follow(Setup next, Results out) {
    setup = next;
    guarded(current -> current.follow(next), out);
  }

  int heldBlocks() {
    return run == null ? 0 : run.heldBlocks();
  }

  long heldBytes() {
    return run == null ? 0 : run.heldBytes();
  }

  long workingBytes() {
    return run == null ? 0 : run.workingBytes();
  }

  boolean hasReportedAllBefore(long sample) {
    return run != null && run.hasReportedAllBefore(sample);
  }

  /** Adds the next samples to the run, or begins one with them. A newcomer's are only kept. */
  void add(IqBlock block, Overloads overloads, boolean newcomer, Results out) {
    if (run == null) {
      run = new Run(setup, span, overloads, block);
    }
    guarded(
        current -> {
          current.add(block, out);
          if (!newcomer && !current.isAwake() && shouldWake(current)) {
            current.wake(out);
          }
        },
        out);
  }

  /** Reports what is complete, and leaves the run ready to go on. */
  void preview(Results out) {
    if (run != null && !run.isTooShort() && mayHear(run)) {
      guarded(current -> current.wake(out).preview(out), out);
    }
  }

  void sleep() {
    if (run != null) {
      run.sleep();
    }
  }

  /** Reports all that is left of the run. */
  void end(boolean atGap, Results out) {
    if (run != null && !(atGap && run.isTooShort())) {
      if (mayHear(run)) {
        guarded(current -> current.wake(out).finish(atGap, out), out);
      } else {
        String reason =
            "it comes in too many short pieces to listen to, as when each block begins a new stream";
        out.rejections().add(Rejection.of(run.position(), reason));
      }
    }
    run = null;
  }

  /** Whether a run that has stopped may be listened to. One that has been heard in part may. */
  private boolean mayHear(Run stopped) {
    return account == null
        || !stopped.isUnheard()
        || account.drawOnListening(stopped.wakingSamples());
  }

  /** Whether a run that is still growing should be woken now. It loses nothing by waiting. */
  private boolean shouldWake(Run asleep) {
    return account == null
        || (!asleep.isTooShort() && account.spendOnListening(asleep.wakingSamples()));
  }

  /**
   * Samples that make the DSP throw would do so again after each restart, and so stop every sensor.
   * Their run is given up instead, and the next block starts another.
   */
  private void guarded(Consumer<Run> dsp, Results out) {
    Run current = run;
    if (current == null) {
      return;
    }
    IqBlock place = current.position();
    try {
      dsp.accept(current);
    } catch (RuntimeException e) {
      Rejection rejection = Rejection.of(place, "the receiver failed on it (" + e + ")");
      LOG.error("The receiver failed at {}", rejection.place(), e);
      out.rejections().add(rejection);
      run = null;
    }
  }
}
