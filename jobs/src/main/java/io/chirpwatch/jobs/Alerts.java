package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.radio.compliance.Finding;
import io.chirpwatch.radio.compliance.Rule;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Curves;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Severity;
import java.time.Instant;
import java.util.Locale;

/** Makes every kind of alert. */
final class Alerts {
  static final String BAD_INPUT = "bad-input";

  private Alerts() {}

  /** What the judge found in a frame. */
  static Alert about(Frame frame, Finding finding) {
    return describe(finding, frame.getSensor(), frame.getTime(), frame.getId())
        .setFrameId(frame.getId())
        .setDevice(frame.getDevice())
        .setPowerDbm(frame.getPowerDbm())
        .build();
  }

  /** What the judge found in a sensor's samples, from {@code sample} on. */
  static Alert about(IqBlock stream, long sample, Finding finding) {
    return describe(finding, stream.getSensor(), Blocks.timeOf(stream, sample), sample).build();
  }

  static Alert gap(IqBlock stream, Span missing) {
    long count = missing.to() - missing.from();
    return begin("gap", stream.getSensor(), Blocks.timeOf(stream, missing.from()), missing.from())
        .setMeasured((double) count)
        .setLimit(0)
        .setUnit("samples")
        .setMessage(
            String.format(
                Locale.ROOT,
                "%d samples (%.3f s) from sample %d on never arrived, and any frame in them is"
                    + " lost. Check the sensor's load and its link to the broker.",
                count,
                count / stream.getRateHz(),
                missing.from()))
        .build();
  }

  /** Stands for {@code count} rejections, of which this is the latest. */
  static Alert badInput(Rejection latest, long count) {
    String subject =
        count == 1
            ? "The input at " + latest.place()
            : count + " more inputs were unusable. The latest, at " + latest.place() + ",";
    return begin(BAD_INPUT, latest.sensor(), latest.time(), latest.place() + "/" + count)
        .setMeasured((double) count)
        .setLimit(0)
        .setUnit("records")
        .setCount(count)
        .setMessage(
            subject + " is unusable: " + latest.reason() + ". Check the program that wrote it.")
        .build();
  }

  private static Alert.Builder describe(
      Finding finding, String sensor, Instant time, Object subject) {
    Alert.Builder alert =
        begin(finding.rule().label(), sensor, time, subject)
            .setMeasured(finding.measured())
            .setLimit(finding.limit())
            .setUnit(finding.unit())
            .setAssumptions(finding.assumptions())
            .setMessage(finding.message())
            .setOffsetHz(finding.offsetHz());
    if (finding.rule() == Rule.MASK || finding.rule() == Rule.BAND) {
      // These break the law; the others are signs of a fault.
      alert.setSeverity(Severity.CRITICAL);
    }
    var curves = finding.curves();
    if (curves != null) {
      alert.setCurves(
          new Curves(
              curves.firstOffsetHz(),
              curves.stepHz(),
              curves.unit(),
              curves.measured(),
              curves.ideal(),
              curves.noise(),
              curves.limit()));
    }
    return alert;
  }

  private static Alert.Builder begin(String rule, String sensor, Instant time, Object subject) {
    return Alert.newBuilder()
        .setId(Ids.of(rule, sensor, time, subject))
        .setRule(rule)
        .setSeverity(Severity.WARNING)
        .setSensor(sensor)
        .setTime(time);
  }
}
