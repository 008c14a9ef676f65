package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.IqBlock;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/**
 * Makes of each stream in a time range what a file's split is: blocks in order, each once, and then
 * one end mark. It waits for missing blocks as the live job does, so both hear the same samples. A
 * replay takes no checkpoints, so all is on the heap.
 */
final class RangeStreams extends KeyedProcessFunction<String, Delivery, Delivery> {
  /** The accumulator that lists a {@link TopicReading.Part} for each stream. */
  static final String PARTS = "parts";

  private static final long serialVersionUID = 1L;

  private final Setup setup;
  private final ListAccumulator<TopicReading.Part> parts = new ListAccumulator<>();

  /** Those that have ended stay, so that their repeats are known for what they are. */
  private final Map<String, Cut> streams = new HashMap<>();

  RangeStreams(Setup setup) {
    this.setup = setup;
  }

  @Override
  public void processElement(Delivery delivery, Context context, Collector<Delivery> out) {
    IqBlock block = delivery.block();
    Span span = delivery.span();
    if (block == null || span == null) {
      out.collect(delivery);
      return;
    }
    Cut stream = streams.get(delivery.key());
    if (stream == null && block.getSamples().hasRemaining()) {
      stream = new Cut(delivery.key(), block, span, out);
      streams.put(delivery.key(), stream);
      // The one watermark of a bounded job is its end.
      context.timerService().registerEventTimeTimer(Long.MAX_VALUE);
    }
    if (stream != null) {
      stream.accept(block);
    }
  }

  @Override
  public void onTimer(long timestamp, OnTimerContext context, Collector<Delivery> out) {
    Objects.requireNonNull(streams.remove(context.getCurrentKey())).end();
  }

  /** The parts are handed over last, as each heartbeat would copy them while they grow. */
  @Override
  public void close() {
    getRuntimeContext().addAccumulator(PARTS, parts);
  }

  /** What the range needs of one stream. */
  private final class Cut implements Sequencer.Output {
    private final String key;
    private final Span span;
    private final long readTo;
    private final Sequencer sequencer;

    /** Flink gives a function the same one in every call. */
    private final Collector<Delivery> out;

    private long firstInSpan = Long.MAX_VALUE;
    private long samplesInSpan;
    private long firstBeyond = Long.MAX_VALUE;
    private boolean ended;

    Cut(String key, IqBlock first, Span span, Collector<Delivery> out) {
      this.key = key;
      this.span = span;
      this.out = out;
      long reach = Split.reach(setup, first.getCenterHz(), first.getRateHz());
      readTo = span.to() + reach;
      sequencer = new Sequencer(first, Math.max(0, span.from() - reach));
    }

    void accept(IqBlock block) {
      if (block.getFirstSample() >= readTo) {
        // One block with a wrong index must not end the stream.
        firstBeyond = Math.min(firstBeyond, block.getFirstSample());
      } else if (!ended) {
        sequencer.accept(block, this);
        if (isComplete()) {
          end();
        }
      }
    }

    private boolean isComplete() {
      return sequencer.hasEnded() || sequencer.position().getFirstSample() >= readTo;
    }

    void end() {
      if (ended) {
        return;
      }
      ended = true;
      sequencer.flush(this);
      IqBlock mark = sequencer.position();
      if (!isComplete() && firstBeyond != Long.MAX_VALUE) {
        mark.setFirstSample(firstBeyond); // The stream came back from a gap only there.
      }
      mark.setEndOfStream(true);
      pass(mark);
      if (samplesInSpan > 0) {
        parts.add(
            new TopicReading.Part(
                mark.getSensor(),
                Blocks.timeOf(mark, firstInSpan),
                samplesInSpan / mark.getRateHz(),
                mark.getRateHz(),
                mark.getCenterHz()));
      }
    }

    @Override
    public void samples(IqBlock block) {
      long first = Math.max(span.from(), block.getFirstSample());
      firstInSpan = Math.min(firstInSpan, first);
      samplesInSpan += Math.max(0, Math.min(span.to(), Blocks.end(block)) - first);
      pass(block);
    }

    /** The listener finds the gap for itself. */
    @Override
    public void gap(IqBlock stream, Span missing) {}

    /** The listener finds it late too, and says so. */
    @Override
    public void late(IqBlock block) {
      if (span.contains(block.getFirstSample())) {
        pass(Blocks.from(block, block.getFirstSample()));
      }
    }

    private void pass(IqBlock block) {
      out.collect(new Delivery(key, block, span, null));
    }
  }
}
