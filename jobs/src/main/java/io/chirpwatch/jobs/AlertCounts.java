package io.chirpwatch.jobs;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.TrustedClasses;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.metrics.Counter;

/** Counts the alert records that pass, by rule, in Flink's metrics. */
final class AlertCounts extends RichMapFunction<Alert, Alert> {
  static {
    TrustedClasses.install();
  }

  /** Their counters exist from the start, so that a rule's first alert shows as a rise. */
  private static final List<String> RULES =
      List.of(
          "mask",
          "shape",
          "band",
          "dwell",
          "duty-cycle",
          "overload",
          "gap",
          "silent",
          Alerts.BAD_INPUT);

  private static final long serialVersionUID = 1L;

  private transient Map<String, Counter> counters;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  AlertCounts() {}

  @Override
  public void open(OpenContext context) {
    counters = new HashMap<>();
    RULES.forEach(rule -> counters.put(rule, register(rule)));
  }

  @Override
  public Alert map(Alert alert) {
    counters.computeIfAbsent(alert.getRule(), this::register).inc();
    return alert;
  }

  private Counter register(String rule) {
    return getRuntimeContext().getMetricGroup().addGroup("rule", rule).counter("alerts");
  }
}
