package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.util.Collector;

/**
 * Turns a split's key into its blocks. A file that cannot be read gives a rejection, and leaves the
 * job running for the others.
 */
final class SplitReader extends RichFlatMapFunction<String, Delivery> {
  /** The accumulator that counts samples done, without those that two splits both read. */
  static final String SAMPLES_DONE = "samples-done";

  private static final int BLOCK_SAMPLES = 32_768;
  private static final long serialVersionUID = 1L;

  private final Map<String, Split> splits;

  SplitReader(List<Split> splits) {
    this.splits = splits.stream().collect(Collectors.toMap(Split::key, split -> split));
  }

  @Override
  public void flatMap(String key, Collector<Delivery> out) throws ClosedByInterruptException {
    Split split = Objects.requireNonNull(splits.get(key));
    Capture capture = split.capture();
    IqBlock stream = describe(capture);
    Optional<String> problem = Admission.problemWith(stream);
    if (problem.isPresent()) {
      String name = capture.name();
      out.collect(Delivery.of(key, new Rejection(name, Admission.EARLIEST, name, problem.get())));
      return;
    }
    LongCounter done = getRuntimeContext().getLongCounter(SAMPLES_DONE);
    long next = split.readFrom();
    try (CaptureReader reader = new CaptureReader(capture)) {
      while (next < split.readTo()) {
        int count = (int) Math.min(BLOCK_SAMPLES, split.readTo() - next);
        IqBlock block = Blocks.with(stream, next, ByteBuffer.wrap(reader.read(next, count)));
        out.collect(new Delivery(key, block, split.span(), null));
        done.add(Math.max(0, Math.min(next + count, split.to()) - Math.max(next, split.from())));
        next += count;
      }
    } catch (ClosedByInterruptException e) {
      throw e; // The job is being cancelled.
    } catch (IOException e) {
      String reason = "the file could not be read (" + e + ")";
      out.collect(Delivery.of(key, Rejection.of(Blocks.empty(stream, next), reason)));
    }
    IqBlock end = Blocks.empty(stream, next);
    end.setEndOfStream(true);
    out.collect(new Delivery(key, end, split.span(), null));
  }

  /** The stream as a sensor would publish it, to the precision that Kafka's records keep. */
  private static IqBlock describe(Capture capture) {
    return IqBlock.newBuilder()
        .setSensor(capture.name())
        .setStream(capture.name())
        .setFirstSample(0)
        .setOriginTime(capture.start().truncatedTo(ChronoUnit.MICROS))
        .setRateHz(capture.rateHz())
        .setCenterHz(capture.centerHz())
        .setFormat(capture.format().label())
        .setSamples(ByteBuffer.allocate(0))
        .build();
  }
}
