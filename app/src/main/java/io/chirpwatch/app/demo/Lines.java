package io.chirpwatch.app.demo;

import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.CrcStatus;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Verdict;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;

/** Frames and alerts as lines for people, under one heading. */
final class Lines {
  private static final String COLUMNS = "%-12s  %-8s  %-8s  %8s  %2s  %6s  %-4s  %-5s  %-4s  %s";
  static final String HEADING =
      COLUMNS.formatted(
          "UTC", "SENSOR", "DEVICE", "MHZ", "SF", "SNR DB", "MASK", "SHAPE", "BAND", "PAYLOAD");

  private static final int PAYLOAD_DIGITS = 20;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Lines() {}

  static String of(Frame frame) {
    return Terminal.text(
        COLUMNS.formatted(
            TIME.format(frame.getTime()),
            frame.getSensor(),
            Objects.requireNonNullElse(frame.getDevice(), "-"),
            String.format(Locale.ROOT, "%.4f", frame.getFrequencyHz() / 1e6),
            frame.getSf(),
            String.format(Locale.ROOT, "%.1f", frame.getSnrDb()),
            word(frame.getVerdicts().getMask()),
            word(frame.getVerdicts().getShape()),
            word(frame.getVerdicts().getBand()),
            payload(frame)));
  }

  static String of(Alert alert) {
    return Terminal.text(
        "%-12s  %-8s  %-8s  %s"
            .formatted(
                TIME.format(Objects.requireNonNullElse(alert.getLastTime(), alert.getTime())),
                alert.getSensor(),
                Objects.requireNonNullElse(alert.getDevice(), "-"),
                news(alert)));
  }

  /** The message stands once, in an alert's first line. */
  private static String news(Alert alert) {
    if (alert.getState() == AlertState.CLEARED) {
      return "CLEARED " + alert.getRule();
    }
    return alert.getState() == AlertState.OPEN && alert.getCount() > 1
        ? "STILL OPEN " + alert.getRule() + ": " + alert.getCount() + " frames so far"
        : "ALERT " + alert.getRule() + ": " + alert.getMessage();
  }

  private static String word(Verdict verdict) {
    return switch (verdict) {
      case PASS -> "pass";
      case FAIL -> "FAIL";
      case INCONCLUSIVE -> "?";
    };
  }

  private static String payload(Frame frame) {
    String hex = frame.getPayload();
    if (hex == null) {
      return "(not decoded)";
    }
    String shown = hex.length() > PAYLOAD_DIGITS ? hex.substring(0, PAYLOAD_DIGITS) + "..." : hex;
    return frame.getCrc() == CrcStatus.BAD ? shown + " (bad CRC)" : shown;
  }
}
