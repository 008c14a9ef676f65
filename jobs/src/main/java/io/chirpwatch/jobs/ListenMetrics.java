package io.chirpwatch.jobs;

import io.chirpwatch.schemas.IqBlock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;

/** The live listen operator's metrics. None is named for a sensor, so their number is fixed. */
final class ListenMetrics {
  /** How long the lag remembers a record. */
  private static final long LAG_MEMORY_MS = 10_000;

  private record Lag(long atMs, long millis) {}

  private final Counter samples;
  private final Counter frames;
  private final Counter badInputs;
  private final LongSupplier clockMs;

  /** Flink's reporters read it from their own threads. */
  private volatile Lag worst = new Lag(0, 0);

  ListenMetrics(MetricGroup group, Supplier<Roster> roster, LongSupplier clockMs) {
    this.clockMs = clockMs;
    samples = group.counter("samples");
    frames = group.counter("frames");
    badInputs = group.counter("badInputs");
    group.gauge("lagMs", (Gauge<Long>) () -> lagAt(clockMs.getAsLong()));
    group.gauge("sensors", (Gauge<Integer>) () -> roster.get().all().size());
    group.gauge("heldBytes", (Gauge<Long>) () -> roster.get().heldBytes());
  }

  /** A record has come that bears this Kafka timestamp. */
  void arrived(long timestampMs) {
    long nowMs = clockMs.getAsLong();
    long millis = nowMs - timestampMs;
    if (timestampMs > 0 && millis >= lagAt(nowMs)) {
      worst = new Lag(nowMs, millis);
    }
  }

  void heard(IqBlock block) {
    samples.inc(Blocks.end(block) - block.getFirstSample());
  }

  void gave(Results results) {
    frames.inc(results.frames().size());
    badInputs.inc(results.rejections().size());
  }

  private long lagAt(long nowMs) {
    Lag lag = worst;
    return nowMs - lag.atMs() > LAG_MEMORY_MS ? 0 : lag.millis();
  }
}
