package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureException;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.radio.capture.Tally;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.io.Serializable;
import java.nio.channels.ClosedByInterruptException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Turns a split's key into its blocks. A file that cannot be read gives a rejection, and leaves the
 * job running for the others.
 */
final class SplitReader extends RichFlatMapFunction<String, Delivery> {
  /** The accumulator that lists a {@link Reading} for each split. */
  static final String READINGS = "readings";

  /** What a split's own samples were like, and why reading them stopped short, if it did. */
  record Reading(String capture, Tally tally, @Nullable String failure) implements Serializable {}

  private static final int BLOCK_SAMPLES = 32_768;
  private static final long serialVersionUID = 1L;

  /**
   * The key of the split that wants more samples. Flink has no channel that runs upstream, but the
   * listener runs in the reader's thread, which no other attempt at the job shares.
   */
  private static final ThreadLocal<String> WANTED = new ThreadLocal<>();

  private final Map<String, Split> splits;
  private final ListAccumulator<Reading> readings = new ListAccumulator<>();

  /** Kept from split to split, so that a compressed file with retunes is unpacked once. */
  private transient @Nullable CaptureReader reader;

  private transient @Nullable String readerFor;

  SplitReader(List<Split> splits) {
    this.splits = splits.stream().collect(Collectors.toMap(Split::key, split -> split));
  }

  /** Stops a split's reading, as all that begins in it has been reported. */
  static void enough(String key) {
    if (key.equals(WANTED.get())) {
      WANTED.remove();
    }
  }

  @Override
  public void flatMap(String key, Collector<Delivery> out) throws ClosedByInterruptException {
    Split split = Objects.requireNonNull(splits.get(key));
    Capture capture = split.capture();
    IqBlock place = CaptureBlocks.describe(capture, capture.segments().get(split.firstSegment()));
    Optional<String> problem = Admission.problemWith(place);
    if (problem.isPresent()) {
      String name = capture.name();
      out.collect(Delivery.of(key, new Rejection(name, Admission.EARLIEST, name, problem.get())));
      readings.add(new Reading(name, Tally.NONE, capture.shown() + ": " + problem.get()));
      return;
    }
    LongCounter done = getRuntimeContext().getLongCounter(ReplayInput.WORK_DONE);
    long period = Overloads.periodSamples(capture.rateHz());
    Tally own = Tally.NONE;
    String failure = null;
    WANTED.set(key);
    try {
      CaptureReader samples = readerOf(capture);
      CaptureBlocks blocks =
          new CaptureBlocks(
              capture, samples, split.firstSegment(), split.endSegment(), split.readFrom());
      while (WANTED.get() != null) {
        place = blocks.position();
        IqBlock block = blocks.next(BLOCK_SAMPLES, period);
        Tally read = samples.takeTally();
        if (block == null || split.span().contains(block.getFirstSample())) {
          own = own.plus(read);
          done.add(read.samples());
        }
        if (block == null) {
          break;
        }
        out.collect(new Delivery(key, block, split.span(), null));
      }
      place = blocks.position();
    } catch (ClosedByInterruptException e) {
      throw e; // The job is being cancelled.
    } catch (IOException e) {
      failure =
          e instanceof CaptureException
              ? String.valueOf(e.getMessage())
              : capture.shown() + ": reading failed (" + e + "); check the file";
      out.collect(Delivery.of(key, Rejection.of(place, failure)));
    } finally {
      WANTED.remove();
    }
    readings.add(new Reading(capture.name(), own, failure));
    place.setEndOfStream(true);
    out.collect(new Delivery(key, place, split.span(), null));
  }

  private CaptureReader readerOf(Capture capture) throws IOException {
    if (reader == null || !capture.name().equals(readerFor)) {
      closeReader();
      reader = new CaptureReader(capture);
      readerFor = capture.name();
    }
    return reader;
  }

  /** The readings are handed over last, as each heartbeat would copy them while they grow. */
  @Override
  public void close() throws IOException {
    getRuntimeContext().addAccumulator(READINGS, readings);
    closeReader();
  }

  private void closeReader() throws IOException {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
