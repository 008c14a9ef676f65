package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.IqBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Everything that happens to one sensor's samples, with no Flink in it.
 *
 * <p>A sensor has one stream at a time, which a {@link Sequencer} puts in order. Gaps cut a stream
 * into {@link Run}s. A live sensor begins as a newcomer, whose runs sleep, so that a name that is
 * used once costs no more than its samples. After that, they wake as its {@link Rations} allow.
 */
final class SensorMonitor {
  /** A newcomer that has sent this much is established. */
  static final int ESTABLISHING_BYTES = 256 << 10;

  private static final Logger LOG = LoggerFactory.getLogger(SensorMonitor.class);
  private static final int PAST_STREAMS = 16;
  private static final int MAX_HELD_BLOCKS = 1 << 17;
  private static final String PAST_END = "it lies past its stream's end mark";

  /** A stream that was pushed aside is heard again once it has sent this much alone. */
  private static final long DISPLACED_FOR_US = 3 * Micros.SECOND;

  private final Span span;

  /** Null for a recording, all of which is heard whatever it costs. */
  private final Rations.@Nullable Account account;

  /** Where the last few streams stopped, so that their repeats are known for what they are. */
  private final List<IqBlock> pastStreams = new ArrayList<>();

  private Setup setup;
  private Overloads overloads = new Overloads();
  private Gaps gaps = new Gaps(null);
  private Counters counters = new Counters();
  private @Nullable Sequencer sequencer;
  private @Nullable Run run;
  private Saved.@Nullable Silence silence;
  private long displacedUs;
  private long receivedBytes;
  private boolean newcomer;

  /** Makes a monitor for a recording, which reports what starts within {@code span}. */
  SensorMonitor(Setup setup, Span span) {
    this(setup, span, null);
  }

  /** Makes a monitor for a live sensor that is new. */
  SensorMonitor(Setup setup, Rations rations) {
    this(setup, Span.ALL, rations.new Account(/* full= */ false));
    newcomer = true;
  }

  SensorMonitor(Setup setup, Rations rations, Saved.Sensor saved) {
    this(setup, saved.span(), rations.new Account(/* full= */ true));
    pastStreams.addAll(saved.pastStreams());
    overloads = new Overloads(saved.nextOverloadPeriod(), saved.overloads());
    gaps = new Gaps(saved.losses());
    counters = new Counters(saved.counters(), saved.suspect());
    Saved.Order order = saved.order();
    Saved.Run savedRun = saved.run();
    sequencer = order == null ? null : new Sequencer(order);
    run = savedRun == null ? null : new Run(setup, span, overloads, savedRun);
    silence = saved.silence();
    displacedUs = saved.displacedUs();
    receivedBytes = saved.receivedBytes();
    newcomer = saved.newcomer();
  }

  private SensorMonitor(Setup setup, Span span, Rations.@Nullable Account account) {
    this.setup = setup;
    this.span = span;
    this.account = account;
  }

  /** A snapshot that later calls leave alone. It shares the sample bytes, which never change. */
  Saved.Sensor save() {
    return new Saved.Sensor(
        span,
        sequencer == null ? null : sequencer.save(),
        run == null ? null : run.save(),
        overloads.nextPeriod(),
        overloads.waiting(),
        new ArrayList<>(pastStreams),
        gaps.save(),
        displacedUs,
        receivedBytes,
        newcomer,
        silence,
        counters.save(),
        counters.suspect());
  }

  /** Goes by other rules from here on. */
  void follow(Setup next, Results out) {
    setup = next;
    withRun(current -> current.follow(next), out);
  }

  /** The memory that its blocks take. */
  long heldBytes() {
    return counters.heldBytes()
        + (sequencer == null ? 0 : sequencer.heldBytes())
        + (run == null ? 0 : run.heldBytes());
  }

  /** The memory that {@link #sleep} would free. */
  long workingBytes() {
    return run == null ? 0 : run.workingBytes();
  }

  /** All the samples that it was ever given. */
  long receivedBytes() {
    return receivedBytes;
  }

  boolean isNewcomer() {
    return newcomer;
  }

  void establish() {
    newcomer = false;
  }

  /** Lets go of its receiver until more samples come. Nothing is lost. */
  void sleep() {
    if (run != null) {
      run.sleep();
    }
  }

  /** Lets go of every sample, after reporting what they hold. Listening then starts afresh. */
  void shed(String reason, Results out) {
    counters.dropSuspect();
    if (sequencer != null) {
      sequencer.flush(new Ordered(out));
      reject(sequencer.position(), reason, out);
    }
    endRun(/* atGap= */ false, out);
  }

  /** It is about to be forgotten, with no time to listen to what it holds. */
  void abandon(String reason, long nowMs, Results out) {
    if (sequencer != null && heldBytes() > 0) {
      reject(sequencer.position(), reason, out);
    }
    endSilence(nowMs, /* heard= */ false, out);
  }

  /** Expects this block to be the first of its stream, as a file's split does. */
  void beginAt(IqBlock block) {
    sequencer = new Sequencer(block, block.getFirstSample());
  }

  /** Whether more samples could add nothing to its results, as at the end of a file's split. */
  boolean hasReportedItsSpan() {
    return run != null && run.hasReportedAllBefore(span.to());
  }

  void accept(IqBlock block, Results out) {
    receivedBytes += block.getSamples().remaining();
    newcomer &= receivedBytes < ESTABLISHING_BYTES;
    if (account == null) {
      order(block, out);
    } else {
      account.earn(block);
      IqBlock reached =
          sequencer != null && Blocks.sameStream(sequencer.stream(), block)
              ? sequencer.position()
              : pastStreamOf(block);
      counters.accept(block, reached, new Counted(out));
    }
  }

  /** Whether it may raise one more {@code gap} or {@code overload}, which is then counted. */
  boolean drawOnAlerts() {
    return account == null || account.drawOnAlerts();
  }

  /** Whether a stream has begun and not ended. */
  boolean isStreaming() {
    return sequencer != null;
  }

  /** Whether the stream has sent its end mark, and is waiting only for missing blocks. */
  boolean isEnding() {
    return sequencer != null && sequencer.hasEndMark();
  }

  /** The sensor has gone quiet: reports what is complete, but stays ready to go on mid-frame. */
  void pause(Results out) {
    if (sequencer != null) {
      sequencer.flush(new Ordered(out));
      gaps.flush(sequencer.stream(), out);
      if (sequencer.hasEnded()) {
        endStream(out);
      }
    }
    if (run != null && !run.isTooShort() && mayHear(run)) {
      withRun(current -> current.wake(out).preview(out), out);
    }
    overloads.flush(out);
    sleep();
  }

  /** Reports all that is left, and keeps only its place, so that a loss until it resumes shows. */
  void retire(Results out) {
    counters.dropSuspect();
    if (sequencer != null) {
      sequencer.flush(new Ordered(out));
      gaps.flush(sequencer.stream(), out);
    }
    endRun(/* atGap= */ false, out);
    overloads.flush(out);
  }

  /** Reports all that is left of the stream. */
  void endStream(Results out) {
    Sequencer ending = sequencer;
    if (ending == null) {
      return;
    }
    retire(out);
    startPeriodsAfresh();
    pastStreams.add(ending.position());
    if (pastStreams.size() > PAST_STREAMS) {
      pastStreams.remove(0);
    }
    sequencer = null;
  }

  /** Its open {@code silent} alert, if it has one. */
  Saved.@Nullable Silence silence() {
    return silence;
  }

  /** Opens {@code silent}, unless it is open or the stream has ended. */
  void fallSilent(long sinceMs, long nowMs, Results out) {
    if (silence == null && sequencer != null) {
      silence = new Saved.Silence(sequencer.position(), sinceMs);
      out.alerts().add(Alerts.silent(silence, nowMs));
    }
  }

  /** Clears {@code silent}, if it is open. */
  void endSilence(long nowMs, boolean heard, Results out) {
    if (silence != null) {
      out.alerts().add(Alerts.silenceEnded(silence, nowMs, heard));
      silence = null;
    }
  }

  private void order(IqBlock block, Results out) {
    Sequencer current = sequencerFor(block, out);
    if (current == null) {
      return;
    }
    current.accept(block, new Ordered(out));
    if (current.hasEnded()) {
      endStream(out);
    } else if (run != null && run.heldBlocks() > MAX_HELD_BLOCKS) {
      shed("its blocks are so small that over " + MAX_HELD_BLOCKS + " had to be held", out);
    }
  }

  private @Nullable IqBlock pastStreamOf(IqBlock block) {
    return pastStreams.stream()
        .filter(each -> Blocks.sameStream(each, block))
        .findAny()
        .orElse(null);
  }

  /** Changes streams if the block calls for it. Gives null if the block has no place. */
  private @Nullable Sequencer sequencerFor(IqBlock block, Results out) {
    if (sequencer != null && Blocks.sameStream(sequencer.stream(), block)) {
      displacedUs = 0;
      return sequencer;
    }
    IqBlock past = pastStreamOf(block);
    if (past == null) {
      if (sequencer != null && sequencer.stream().getStream().equals(block.getStream())) {
        reject(
            block,
            "its rate, centre, format or origin time changed within a stream, which breaks off"
                + " any frame in flight",
            out);
      }
    } else if (Blocks.end(block) <= past.getFirstSample()) {
      return null;
    } else if (past.getEndOfStream()) {
      reject(block, PAST_END, out);
      return null;
    } else if (sequencer != null && displacedUs < DISPLACED_FOR_US) {
      displacedUs += Micros.ofSeconds(Blocks.seconds(block));
      reject(block, "a newer stream has replaced its own, as when two sensors share a name", out);
      return null;
    } else {
      // The stream that pushed this one aside has ended or stopped, and this one is still sending.
      pastStreams.remove(past);
    }
    endStream(out);
    displacedUs = 0;
    sequencer = new Sequencer(block, past == null ? 0 : past.getFirstSample());
    return sequencer;
  }

  private void startPeriodsAfresh() {
    overloads = new Overloads();
    gaps = new Gaps(null);
  }

  private void endRun(boolean atGap, Results out) {
    if (run != null && !(atGap && run.isTooShort())) {
      if (mayHear(run)) {
        withRun(current -> current.wake(out).finish(atGap, out), out);
      } else {
        reject(
            run.position(),
            "it comes in too many short pieces to listen to, as when each block begins a new stream",
            out);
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
        || (!newcomer && !asleep.isTooShort() && account.spendOnListening(asleep.wakingSamples()));
  }

  /**
   * Samples that make the DSP throw would do so again after each restart, and so stop every sensor.
   * Their run is given up instead, and the next block starts another.
   */
  private void withRun(Consumer<Run> dsp, Results out) {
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

  private static void reject(IqBlock block, String reason, Results out) {
    out.rejections().add(Rejection.of(block, reason));
  }

  /** Takes the renumbered blocks to the sequencer. */
  private final class Counted implements Counters.Output {
    private final Results out;

    Counted(Results out) {
      this.out = out;
    }

    @Override
    public void block(IqBlock block) {
      order(block, out);
    }

    @Override
    public void reject(IqBlock block, String reason) {
      SensorMonitor.reject(block, reason, out);
    }

    @Override
    public long reopen(IqBlock block) {
      IqBlock earlier = pastStreamOf(block);
      endStream(out);
      IqBlock past = Objects.requireNonNull(earlier == null ? pastStreamOf(block) : earlier);
      pastStreams.remove(past);
      sequencer = new Sequencer(block, past.getFirstSample());
      return past.getFirstSample();
    }
  }

  /** Takes the ordered stream to the run. */
  private final class Ordered implements Sequencer.Output {
    private final Results out;

    Ordered(Results out) {
      this.out = out;
    }

    @Override
    public void samples(IqBlock block) {
      gaps.advanceTo(block, Blocks.end(block), out);
      if (run == null) {
        run = new Run(setup, span, overloads, block);
      }
      withRun(
          current -> {
            current.add(block, out);
            if (!current.isAwake() && shouldWake(current)) {
              current.wake(out);
            }
          },
          out);
    }

    @Override
    public void gap(IqBlock stream, Span missing) {
      endRun(/* atGap= */ true, out);
      if (span.contains(missing.from())) {
        gaps.add(stream, missing, out);
      }
    }

    @Override
    public void late(IqBlock block) {
      reject(block, "it came too late, after its samples had been given up for lost", out);
    }

    @Override
    public void pastEnd(IqBlock block) {
      reject(block, PAST_END, out);
    }

    @Override
    public void misled(IqBlock place) {
      endRun(/* atGap= */ false, out);
      overloads.flush(out);
      gaps.flush(place, out);
      startPeriodsAfresh();
      reject(
          place, "its index is far ahead of its stream, and the gap before it was not real", out);
    }
  }
}
