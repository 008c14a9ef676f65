package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Allowance;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Saved.Silence;
import io.chirpwatch.radio.compliance.AirtimeLimits.Limit;
import io.chirpwatch.radio.compliance.Finding;
import io.chirpwatch.radio.compliance.Rule;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Severity;
import io.chirpwatch.schemas.TrustedClasses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Makes every kind of alert. */
final class Alerts {
  static {
    TrustedClasses.install(); // Avro's builders look classes up to fill in defaults.
  }

  static final String BAD_INPUT = "bad-input";

  private Alerts() {}

  /** What the judge found in a frame. */
  static Alert about(Frame frame, Finding finding) {
    var curves = finding.curves();
    return naming(
        frame,
        describe(finding, frame.getSensor(), frame.getTime(), frame.getId())
            .setCurves(curves == null ? null : Measurements.curves(frame, curves)));
  }

  static Alert dwell(Frame frame, Limit limit) {
    return naming(
        frame,
        begin("dwell", frame.getSensor(), frame.getTime(), frame.getId())
            .setSeverity(severity(limit.certain()))
            .setMeasured(frame.getAirtimeS())
            .setLimit(limit.seconds())
            .setUnit("s")
            .setAssumptions(new ArrayList<>(limit.assumptions()))
            .setMessage(
                String.format(
                    Locale.ROOT,
                    "A frame at SF%d stayed on %.3f MHz for %.0f ms, where %.0f ms %s. Lower its"
                        + " spreading factor, or shorten its payload.",
                    frame.getSf(),
                    frame.getFrequencyHz() / 1e6,
                    1000 * frame.getAirtimeS(),
                    1000 * limit.seconds(),
                    allowed(limit.certain()))));
  }

  /** This frame has a part in an hour that holds too much of its transmitter's airtime. */
  static Alert dutyCycle(Hearing frame, Allowance allowance, long airtimeUs) {
    double airtimeS = Math.rint(airtimeUs / 1e3) / 1e3;
    List<String> assumptions = new ArrayList<>(allowance.assumptions());
    assumptions.add("Only frames that a sensor decoded are counted, so the airtime may be more.");
    return begin("duty-cycle", frame.sensor(), Micros.toInstant(frame.startUs()), frame.frameId())
        .setFrameId(frame.frameId())
        .setDevice(frame.subject())
        .setPowerDbm(frame.powerDbm())
        .setSeverity(severity(allowance.certain()))
        .setMeasured(airtimeS)
        .setLimit(allowance.seconds())
        .setUnit("s")
        .setAssumptions(assumptions)
        .setMessage(
            String.format(
                Locale.ROOT,
                "Device %s was on the air in %s for %.1f s of one hour, where %.1f s %s. Make it"
                    + " send less often, or at a lower spreading factor.",
                frame.subject(),
                allowance.subBand(),
                airtimeS,
                allowance.seconds(),
                allowed(allowance.certain())))
        .build();
  }

  /** What the judge found in a sensor's samples, from {@code sample} on. */
  static Alert about(IqBlock stream, long sample, Finding finding) {
    return describe(finding, stream.getSensor(), Blocks.timeOf(stream, sample), sample).build();
  }

  /** Stands for {@code gaps} runs of lost samples, the first of which began at {@code from}. */
  static Alert gap(IqBlock stream, long from, long samples, long gaps) {
    return begin("gap", stream.getSensor(), Blocks.timeOf(stream, from), from)
        .setMeasured((double) samples)
        .setLimit(0)
        .setUnit("samples")
        .setCount(gaps)
        .setMessage(
            String.format(
                Locale.ROOT,
                "%d samples (%.3f s)%s from sample %d on never arrived, and any frame in them is"
                    + " lost. Check the sensor's load and its link to the broker.",
                samples,
                samples / stream.getRateHz(),
                gaps == 1 ? "" : " in " + gaps + " more gaps",
                from))
        .build();
  }

  /** A sensor has sent nothing from the silence's start until now, by the job's clock. */
  static Alert silent(Silence silence, long nowMs) {
    IqBlock stream = silence.position();
    Instant time = Blocks.timeOf(stream, stream.getFirstSample());
    long seconds = Math.max(0, nowMs - silence.sinceMs()) / 1000;
    return begin("silent", stream.getSensor(), time, stream.getStream())
        .setState(AlertState.OPEN)
        .setLastTime(time.plusSeconds(seconds))
        .setSensors(new ArrayList<>(List.of(stream.getSensor())))
        .setMeasured((double) seconds)
        .setLimit(LiveListenOperator.TICKS_UNTIL_SILENT)
        .setUnit("s")
        .setMessage(
            "The sensor stopped sending without ending its stream, so nothing is heard there. Check"
                + " its power, its radio and its link to the broker.")
        .build();
  }

  /** The silence is over, or will be followed no further. */
  static Alert silenceEnded(Silence silence, long nowMs, boolean heard) {
    Alert alert = silent(silence, nowMs);
    alert.setState(AlertState.CLEARED);
    alert.setClearedTime(alert.getLastTime());
    alert.setMessage(
        String.format(
            Locale.ROOT,
            heard
                ? "The sensor was silent for %.0f s, and is heard again."
                : "The sensor was still silent after %.0f s, and is no longer waited for.",
            alert.getMeasured()));
    return alert;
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

  /** The device is the one that sent the frame, never the one that a downlink is addressed to. */
  private static Alert naming(Frame frame, Alert.Builder alert) {
    return alert
        .setFrameId(frame.getId())
        .setDevice(frame.getTransmitter())
        .setPowerDbm(frame.getPowerDbm())
        .build();
  }

  private static Severity severity(boolean certain) {
    return certain ? Severity.CRITICAL : Severity.INFO;
  }

  private static String allowed(boolean certain) {
    return certain ? "is allowed" : "may be the limit (see the assumptions)";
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
