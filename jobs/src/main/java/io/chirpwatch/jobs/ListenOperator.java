package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Ending;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.DeadLetter;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.TrustedClasses;
import java.io.IOException;
import java.util.Objects;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/** Gives each split of a recording a {@link SensorMonitor}. A split comes in order and ends. */
class ListenOperator extends AbstractStreamOperator<Frame>
    implements OneInputStreamOperator<Delivery, Frame> {
  static {
    TrustedClasses.install();
  }

  static final OutputTag<Spectrum> SPECTRA = new OutputTag<>("spectra", Messages.SPECTRUM);
  static final OutputTag<Alert> ALERTS = new OutputTag<>("alerts", Messages.ALERT);
  static final OutputTag<Rejection> REJECTIONS = new OutputTag<>("rejections", Messages.REJECTION);
  static final OutputTag<DeadLetter> DEAD_LETTERS =
      new OutputTag<>("dead-letters", Messages.DEAD_LETTER);
  static final OutputTag<Hearing> HEARINGS = new OutputTag<>("hearings", Messages.HEARING);
  static final OutputTag<Ending> ENDINGS = new OutputTag<>("endings", Messages.ENDING);

  private static final long serialVersionUID = 1L;

  Setup setup;
  transient Roster roster;

  private transient UndecodedCounts undecoded;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  ListenOperator(Setup setup) {
    this.setup = setup;
  }

  @Override
  public void open() throws Exception {
    super.open();
    undecoded = new UndecodedCounts(getRuntimeContext());
    holdWithin(MemoryBound.SAMPLES, MemoryBound.RECEIVERS);
  }

  @Override
  public void close() throws Exception {
    if (roster != null) { // Flink also closes an operator that it failed to open.
      roster.close();
    }
    super.close();
  }

  /** Counts its memory against these bounds. Call it before any samples come. */
  void holdWithin(MemoryBound samples, MemoryBound receivers) {
    if (roster != null) {
      roster.close();
    }
    roster = new Roster(samples, receivers);
  }

  @Override
  public void processElement(StreamRecord<Delivery> element) throws IOException {
    Delivery delivery = element.getValue();
    Results results = new Results();
    IqBlock block = delivery.block();
    Rejection rejection = delivery.rejection();
    if (rejection != null) {
      results.rejections().add(rejection);
      if (delivery.deadLetter() != null) {
        output.collect(DEAD_LETTERS, new StreamRecord<>(delivery.deadLetter()));
      }
    } else if (block != null) {
      hear(delivery, block, results);
    }
    emit(results);
  }

  /** Gives a block to its monitor. */
  void hear(Delivery delivery, IqBlock block, Results results) throws IOException {
    Watched split = roster.get(delivery.key());
    if (split == null) {
      split =
          roster.add(
              delivery.key(), new SensorMonitor(setup, Objects.requireNonNull(delivery.span())));
      split.monitor.beginAt(block);
    }
    split.monitor.accept(block, results);
    roster.touch(split);
    if (split.monitor.hasReportedItsSpan()) {
      SplitReader.enough(delivery.key());
    }
    if (block.getEndOfStream()) {
      split.monitor.endStream(results); // Samples after a gap may still be waiting.
      roster.remove(split);
      long endUs = Micros.of(Blocks.timeOf(block, Blocks.end(block)));
      output.collect(ENDINGS, new StreamRecord<>(new Ending(block.getSensor(), endUs)));
    } else {
      roster.keepWithinBounds(split, results);
    }
  }

  void emit(Results results) {
    results.frames().forEach(frame -> output.collect(new StreamRecord<>(frame)));
    results.spectra().forEach(spectrum -> output.collect(SPECTRA, new StreamRecord<>(spectrum)));
    results.alerts().forEach(alert -> output.collect(ALERTS, new StreamRecord<>(alert)));
    results.undecoded().forEach(undecoded::add);
    results.hearings().forEach(each -> output.collect(HEARINGS, new StreamRecord<>(each)));
    results.rejections().forEach(each -> output.collect(REJECTIONS, new StreamRecord<>(each)));
  }
}
