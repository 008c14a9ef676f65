package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.IqBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Everything that happens to one sensor's samples, with no Flink in it.
 *
 * <p>A sensor has one stream at a time, which a {@link Sequencer} puts in order. Gaps cut a stream
 * into {@link Runs}. A live sensor begins as a newcomer, whose runs sleep, so that a name that is
 * used once costs no more than its samples.
 */
final class SensorMonitor {
  /** A newcomer that has sent this much is established. */
  static final int ESTABLISHING_BYTES = 256 << 10;

  private static final int PAST_STREAMS = 16;
  private static final int MAX_HELD_BLOCKS = 1 << 17;
  private static final String PAST_END = "it lies past its stream's end mark";

  /** A stream that was pushed aside is heard again once it has sent this much alone. */
  private static final long DISPLACED_FOR_US = 3 * Micros.SECOND;

  private final Span span;
  private final Runs runs;

  /** Null for a recording, all of which is heard whatever it costs. */
  private final Rations.@Nullable Account account;

  /** Where the last few streams stopped, so that their repeats are known for what they are. */
  private final List<IqBlock> pastStreams = new ArrayList<>();

  private Overloads overloads = new Overloads();
  private Gaps gaps = new Gaps(null);
  private Counters counters = new Counters();
  private @Nullable Sequencer sequencer;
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
    sequencer = order == null ? null : new Sequencer(order);
    runs.restore(saved.run(), overloads);
    silence = saved.silence();
    displacedUs = saved.displacedUs();
    receivedBytes = saved.receivedBytes();
    newcomer = saved.newcomer();
  }

  private SensorMonitor(Setup setup, Span span, Rations.@Nullable Account account) {
    this.span = span;
    this.account = account;
    runs = new Runs(setup, span, account);
  }

  /** A snapshot that later calls leave alone. It shares the sample bytes, which never change. */
  Saved.Sensor save() {
    return new Saved.Sensor(
        span,
        sequencer == null ? null : sequencer.save(),
        runs.save(),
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
    runs.follow(next, out);
  }

  /** The memory that its blocks take. */
  long heldBytes() {
    return counters.heldBytes()
        + (sequencer == null ? 0 : sequencer.heldBytes())
        + runs.heldBytes();
  }

  /** The memory that {@link #sleep} would free. */
  long workingBytes() {
    return runs.workingBytes();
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
    runs.sleep();
  }

  /** Lets go of every sample, after reporting what they hold. Listening then starts afresh. */
  void shed(String reason, Results out) {
    counters.dropSuspect();
    if (sequencer != null) {
      sequencer.flush(new Ordered(out));
      reject(sequencer.position(), reason, out);
    }
    runs.end(/* atGap= */ false, out);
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
    return runs.hasReportedAllBefore(span.to());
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
    runs.preview(out);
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
    runs.end(/* atGap= */ false, out);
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
    } else if (runs.heldBlocks() > MAX_HELD_BLOCKS) {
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
      runs.add(block, overloads, newcomer, out);
    }

    @Override
    public void gap(IqBlock stream, Span missing) {
      runs.end(/* atGap= */ true, out);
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
      runs.end(/* atGap= */ false, out);
      overloads.flush(out);
      gaps.flush(place, out);
      startPeriodsAfresh();
      reject(
          place, "its index is far ahead of its stream, and the gap before it was not real", out);
    }
  }
}
