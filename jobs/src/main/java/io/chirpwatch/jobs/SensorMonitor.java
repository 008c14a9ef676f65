package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.IqBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Everything that happens to one sensor's samples, with no Flink in it.
 *
 * <p>A sensor has one stream at a time, which a {@link Sequencer} puts in order. Gaps cut a stream
 * into runs, and each run has its own {@link Listener}.
 */
final class SensorMonitor {
  private static final Logger LOG = LoggerFactory.getLogger(SensorMonitor.class);
  private static final int PAST_STREAMS = 16;

  private final Span span;

  /** Where the last few streams stopped, so that their repeats are known for what they are. */
  private final List<IqBlock> pastStreams = new ArrayList<>();

  private Setup setup;
  private Overloads overloads = new Overloads();
  private @Nullable Sequencer sequencer;
  private @Nullable Listener listener;

  /** Makes a monitor that reports what starts within {@code span}. */
  SensorMonitor(Setup setup, Span span) {
    this.setup = setup;
    this.span = span;
  }

  SensorMonitor(Setup setup, Saved.Sensor saved) {
    this(setup, saved.span());
    pastStreams.addAll(saved.pastStreams());
    overloads = new Overloads(saved.nextOverloadPeriod(), saved.overloads());
    Saved.Order order = saved.order();
    Saved.Run run = saved.run();
    sequencer = order == null ? null : new Sequencer(order);
    listener = run == null ? null : new Listener(setup, span, overloads, run);
  }

  /** A snapshot that later calls leave alone. It shares the sample bytes, which never change. */
  Saved.Sensor save() {
    return new Saved.Sensor(
        span,
        sequencer == null ? null : sequencer.save(),
        listener == null ? null : listener.save(),
        overloads.nextPeriod(),
        overloads.waiting(),
        new ArrayList<>(pastStreams));
  }

  /** Goes by other rules from here on. */
  void follow(Setup next, Results out) {
    setup = next;
    withListener(run -> run.follow(next), out);
  }

  /** The size of the samples that it holds. */
  long heldBytes() {
    return (sequencer == null ? 0 : sequencer.heldBytes())
        + (listener == null ? 0 : listener.heldBytes());
  }

  /** Lets go of every sample, after reporting what they hold. Listening then starts afresh. */
  void shed(String reason, Results out) {
    if (sequencer != null) {
      sequencer.flush(new Ordered(out));
      reject(sequencer.position(), reason, out);
    }
    endRun(/* atGap= */ false, out);
  }

  /** Expects this block to be the first of its stream, as a file's split does. */
  void beginAt(IqBlock block) {
    sequencer = new Sequencer(block, block.getFirstSample());
  }

  /** Whether more samples could add nothing to its results, as at the end of a file's split. */
  boolean hasReportedItsSpan() {
    return listener != null && listener.hasReportedAllBefore(span.to());
  }

  void accept(IqBlock block, Results out) {
    Sequencer current = sequencerFor(block, out);
    if (current != null) {
      current.accept(block, new Ordered(out));
      if (current.hasEnded()) {
        endStream(out);
      }
    }
  }

  /** Whether the stream has sent its end mark, and is waiting only for missing blocks. */
  boolean isEnding() {
    return sequencer != null && sequencer.hasEndMark();
  }

  /** The sensor has gone quiet: reports what is complete, but stays ready to go on mid-frame. */
  void pause(Results out) {
    if (sequencer != null) {
      sequencer.flush(new Ordered(out));
      if (sequencer.hasEnded()) {
        endStream(out);
      }
    }
    withListener(run -> run.preview(out), out);
    overloads.flush(out);
  }

  /** Reports all that is left of the stream. */
  void endStream(Results out) {
    Sequencer ending = sequencer;
    if (ending == null) {
      return;
    }
    ending.flush(new Ordered(out));
    endRun(/* atGap= */ false, out);
    overloads.flush(out);
    overloads = new Overloads();
    pastStreams.add(ending.position());
    if (pastStreams.size() > PAST_STREAMS) {
      pastStreams.remove(0);
    }
    sequencer = null;
  }

  /** Changes streams if the block calls for it. Gives null if the block has no place. */
  private @Nullable Sequencer sequencerFor(IqBlock block, Results out) {
    if (sequencer != null && Blocks.sameStream(sequencer.stream(), block)) {
      return sequencer;
    }
    IqBlock past =
        pastStreams.stream().filter(each -> Blocks.sameStream(each, block)).findAny().orElse(null);
    if (past == null) {
      if (sequencer != null && sequencer.stream().getStream().equals(block.getStream())) {
        reject(
            block,
            "its rate, centre, format or origin time changed within a stream, which breaks off"
                + " any frame in flight",
            out);
      }
      endStream(out);
      sequencer = new Sequencer(block, 0);
    } else if (Blocks.end(block) <= past.getFirstSample()) {
      return null;
    } else if (past.getEndOfStream()) {
      reject(block, "it lies past its stream's end mark", out);
      return null;
    } else if (sequencer != null) {
      reject(block, "a newer stream has replaced its own, as when two sensors share a name", out);
      return null;
    } else {
      // The stream that pushed this one aside has ended, and this one is still sending.
      pastStreams.remove(past);
      sequencer = new Sequencer(block, past.getFirstSample());
    }
    return sequencer;
  }

  private void endRun(boolean atGap, Results out) {
    withListener(run -> run.finish(atGap, out), out);
    listener = null;
  }

  private void withListener(Consumer<Listener> step, Results out) {
    Listener run = listener;
    if (run != null) {
      guarded(run.position(), () -> step.accept(run), out);
    }
  }

  /**
   * Samples that make the DSP throw would do so again after each restart, and so stop every sensor.
   * Their run is given up instead, and the next block starts another.
   */
  private void guarded(IqBlock place, Runnable dsp, Results out) {
    try {
      dsp.run();
    } catch (RuntimeException e) {
      Rejection rejection = Rejection.of(place, "the receiver failed on it (" + e + ")");
      LOG.error("The receiver failed at {}", rejection.place(), e);
      out.rejections().add(rejection);
      listener = null;
    }
  }

  private static void reject(IqBlock block, String reason, Results out) {
    out.rejections().add(Rejection.of(block, reason));
  }

  /** Takes the ordered stream to the listener. */
  private final class Ordered implements Sequencer.Output {
    private final Results out;

    Ordered(Results out) {
      this.out = out;
    }

    @Override
    public void samples(IqBlock block) {
      guarded(
          block,
          () -> {
            if (listener == null) {
              listener = new Listener(setup, span, overloads, block);
            }
            listener.accept(block, out);
          },
          out);
    }

    @Override
    public void gap(IqBlock stream, Span missing) {
      endRun(/* atGap= */ true, out);
      if (span.contains(missing.from())) {
        out.alerts().add(Alerts.gap(stream, missing));
      }
    }

    @Override
    public void late(IqBlock block) {
      reject(block, "it came too late, after its samples had been given up for lost", out);
    }
  }
}
