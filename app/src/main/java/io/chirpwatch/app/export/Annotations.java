package io.chirpwatch.app.export;

import io.chirpwatch.radio.capture.Hertz;
import io.chirpwatch.radio.capture.SigMfCopy;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Verdicts;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;

/** Words a frame as a SigMF annotation. Viewers draw the label, and show the comment on demand. */
final class Annotations {
  private Annotations() {}

  static SigMfCopy.Signal of(Frame frame) {
    double symbolS = Math.scalb(1.0, frame.getSf()) / frame.getBandwidthHz();
    return new SigMfCopy.Signal(
        frame.getId(),
        frame.getTime(),
        frame.getStartSample(),
        frame.getAirtimeS(),
        symbolS,
        frame.getFrequencyHz() - frame.getBandwidthHz() / 2,
        frame.getFrequencyHz() + frame.getBandwidthHz() / 2,
        label(frame),
        comment(frame));
  }

  /** Within the 20 characters that SigMF recommends. */
  private static String label(Frame frame) {
    String what = frame.getRejection() != null ? frame.getRejection() : frame.getDevice();
    return "LoRa SF" + frame.getSf() + (what == null ? "" : " " + what);
  }

  private static String comment(Frame frame) {
    Verdicts verdicts = frame.getVerdicts();
    StringJoiner facts = new StringJoiner(", ");
    facts.add(frame.getKind().equals("unknown") ? "LoRa" : frame.getKind());
    if (frame.getTransmitter() != null) {
      facts.add("transmitter " + frame.getTransmitter());
    }
    facts.add("SF" + frame.getSf() + " at " + Hertz.format(frame.getBandwidthHz()));
    facts.add("coding rate " + Objects.requireNonNullElse(frame.getCodingRate(), "unknown"));
    facts.add(String.format(Locale.ROOT, "SNR %.1f dB", frame.getSnrDb()));
    facts.add("CRC " + word(frame.getCrc()));
    facts.add("mask " + word(verdicts.getMask()));
    facts.add("shape " + word(verdicts.getShape()));
    facts.add("band " + word(verdicts.getBand()));
    if (frame.getPayload() != null) {
      facts.add("payload " + frame.getPayload());
    }
    return facts.toString();
  }

  private static String word(Enum<?> symbol) {
    return symbol.name().toLowerCase(Locale.ROOT);
  }
}
