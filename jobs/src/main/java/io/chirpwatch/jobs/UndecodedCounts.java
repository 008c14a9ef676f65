package io.chirpwatch.jobs;

import io.chirpwatch.radio.phy.Rejection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Counter;

/**
 * Counts what looked like a frame but gave no payload, by reason: in Flink's metrics for a running
 * job, and in accumulators for a replay's result.
 */
final class UndecodedCounts {
  private static final String NAME = "rejections";

  private final Map<Rejection, Counter> metrics = new EnumMap<>(Rejection.class);
  private final Map<Rejection, LongCounter> accumulators = new EnumMap<>(Rejection.class);

  UndecodedCounts(RuntimeContext context) {
    for (Rejection reason : Rejection.values()) {
      metrics.put(
          reason, context.getMetricGroup().addGroup("reason", reason.label()).counter(NAME));
      accumulators.put(reason, context.getLongCounter(accumulatorOf(reason)));
    }
  }

  /** The counts over 0 in a finished job's accumulators, by the reasons' labels. */
  static Map<String, Long> in(Map<String, Object> results) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Rejection reason : Rejection.values()) {
      if (results.get(accumulatorOf(reason)) instanceof Long count && count > 0) {
        counts.put(reason.label(), count);
      }
    }
    return counts;
  }

  void add(Rejection reason) {
    Objects.requireNonNull(metrics.get(reason)).inc();
    Objects.requireNonNull(accumulators.get(reason)).add(1);
  }

  private static String accumulatorOf(Rejection reason) {
    return NAME + "." + reason.label();
  }
}
