package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.IqBlock;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.accumulators.LongMaximum;
import org.apache.flink.api.common.accumulators.LongMinimum;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.util.Collector;

/**
 * Passes the blocks that a time range needs, keyed by their stream: those in it, and those that a
 * frame across either end could reach. It runs before the shuffle, which the others never cross.
 */
final class RangeFilter extends RichFlatMapFunction<Delivery, Delivery> {
  /** The accumulators behind a {@link TopicReading}. */
  static final String UNUSABLE = "unusable";

  static final String EARLIEST_US = "earliest";
  static final String LATEST_US = "latest";

  private static final int MAX_REMEMBERED = 10_000;
  private static final long serialVersionUID = 1L;

  private final TimeRange range;
  private final Setup setup;
  private final LongCounter done = new LongCounter();
  private final LongCounter unusable = new LongCounter();
  private final LongMinimum earliestUs = new LongMinimum();
  private final LongMaximum latestUs = new LongMaximum();

  /** By stream, as it takes a channel plan to work one out. */
  private final Map<String, Long> reaches = new HashMap<>();

  RangeFilter(TimeRange range, Setup setup) {
    this.range = range;
    this.setup = setup;
  }

  @Override
  public void open(OpenContext context) {
    getRuntimeContext().addAccumulator(ReplayInput.WORK_DONE, done);
    getRuntimeContext().addAccumulator(UNUSABLE, unusable);
    getRuntimeContext().addAccumulator(EARLIEST_US, earliestUs);
    getRuntimeContext().addAccumulator(LATEST_US, latestUs);
  }

  @Override
  public void flatMap(Delivery delivery, Collector<Delivery> out) {
    done.add(1);
    IqBlock block = delivery.block();
    Rejection rejection = delivery.rejection();
    if (block != null && range.takes(block.getSensor())) {
      filter(block, out);
    } else if (rejection != null
        && range.takes(rejection.sensor())
        && range.contains(rejection.time())) {
      unusable.add(1);
      out.collect(Delivery.of(delivery.key(), rejection));
    }
  }

  private void filter(IqBlock block, Collector<Delivery> out) {
    long first = block.getFirstSample();
    long end = Blocks.end(block);
    earliestUs.add(Micros.of(Blocks.timeOf(block, first)));
    latestUs.add(Micros.of(Blocks.timeOf(block, end)));
    String key = keyOf(block);
    if (reaches.size() >= MAX_REMEMBERED) {
      reaches.clear();
    }
    long reach =
        reaches.computeIfAbsent(
            key, stream -> Split.reach(setup, block.getCenterHz(), block.getRateHz()));
    Span span = range.span(block);
    if (first < span.to() + reach && end > span.from() - reach) {
      out.collect(new Delivery(key, block, span, null));
    } else if (first >= span.to() + reach && span.to() + reach > 0) {
      // Its place measures a gap that began in the range.
      out.collect(new Delivery(key, Blocks.empty(block, first), span, null));
    }
  }

  /** Alike for the blocks of one sensor that {@link Blocks#sameStream} holds for. */
  private static String keyOf(IqBlock block) {
    return Ids.of(
        block.getSensor(),
        block.getStream(),
        block.getOriginTime(),
        block.getRateHz(),
        block.getCenterHz(),
        Blocks.format(block));
  }
}
