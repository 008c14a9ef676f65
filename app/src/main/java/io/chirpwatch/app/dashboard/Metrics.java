package io.chirpwatch.app.dashboard;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Severity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A store's figures in Prometheus's text format. The only label that users choose is the sensor's
 * name, and a store holds only so many sensors.
 */
final class Metrics {
  static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /** Those whose alerts stay open. Any others count as one. */
  private static final List<String> RULES =
      List.of("mask", "shape", "band", "dwell", "duty-cycle", "silent", "other");

  private final StringBuilder text = new StringBuilder();

  private Metrics() {}

  static String of(Store store, Answers.Status status) {
    Metrics metrics = new Metrics();
    metrics.whole(status);
    metrics.alerts(store.openAlerts());
    metrics.sensors(store);
    return metrics.text.toString();
  }

  private void whole(Answers.Status status) {
    Answers.Holdings held = status.holdings();
    Boolean job = status.jobRunning();
    single("live", "1 while the topics are followed.", status.state().equals("live") ? 1 : 0);
    if (job != null) {
      single("job_running", "1 while the job runs.", job ? 1 : 0);
    }
    single("sensors", "Sensors held.", held.sensors());
    single("devices", "Devices held.", held.devices());
    single("unreadable_records_total", "Records skipped.", held.unreadableRecords());
    single("dropped_open_alerts_total", "Open alerts that did not fit.", held.droppedOpenAlerts());
  }

  private void alerts(List<HeldAlert> open) {
    Map<String, Integer> counts = new HashMap<>();
    for (HeldAlert held : open) {
      Alert alert = held.summary();
      String rule = RULES.contains(alert.getRule()) ? alert.getRule() : "other";
      counts.merge(labels(rule, alert.getSeverity()), 1, Integer::sum);
    }
    heading("open_alerts", "Alerts that are open.");
    for (String rule : RULES) {
      for (Severity severity : Severity.values()) {
        String labels = labels(rule, severity);
        sample("open_alerts", labels, counts.getOrDefault(labels, 0));
      }
    }
  }

  private static String labels(String rule, Severity severity) {
    return "{rule=\"%s\",severity=\"%s\"}".formatted(rule, Query.word(severity));
  }

  private void sensors(Store store) {
    List<Answers.Sensor> all = store.sensors();
    each(all, "healthy", "1 if its health is ok.", one -> one.health().equals("ok") ? 1 : 0);
    each(
        all,
        "last_heard_timestamp_seconds",
        "When its latest record arrived.",
        one -> one.lastHeard().getEpochSecond());
    each(all, "lag_seconds", "From its latest samples to their result.", Answers.Sensor::lagS);
    each(all, "noise_dbfs_per_hz", "Its noise floor.", Answers.Sensor::noiseDbfsPerHz);
    each(all, "frames_total", "Frames that it has heard.", one -> store.framesCounted(one.name()));
  }

  private void each(
      List<Answers.Sensor> sensors,
      String name,
      String help,
      Function<Answers.Sensor, @Nullable Number> figure) {
    heading("sensor_" + name, help);
    for (Answers.Sensor sensor : sensors) {
      Number value = figure.apply(sensor);
      if (value != null && Double.isFinite(value.doubleValue())) {
        String label =
            sensor.name().replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
        sample("sensor_" + name, "{sensor=\"" + label + "\"}", value);
      }
    }
  }

  private void single(String name, String help, long value) {
    heading(name, help);
    sample(name, "", value);
  }

  private void heading(String name, String help) {
    String type = name.endsWith("_total") ? "counter" : "gauge";
    text.append("# HELP chirpwatch_").append(name).append(' ').append(help).append('\n');
    text.append("# TYPE chirpwatch_").append(name).append(' ').append(type).append('\n');
  }

  private void sample(String name, String labels, Number value) {
    text.append("chirpwatch_").append(name).append(labels).append(' ').append(value).append('\n');
  }
}
