package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.radio.compliance.Finding;
import io.chirpwatch.radio.compliance.Rule;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.radio.compliance.Sender;
import io.chirpwatch.radio.phy.Crc;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.CrcStatus;
import io.chirpwatch.schemas.Curves;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Verdict;
import io.chirpwatch.schemas.Verdicts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Frames as one sensor would report them, with no samples behind them. By default, 2 s each. */
final class Traffic {
  static final String DEVICE = "01020304";

  private final IqBlock stream;
  private Instant origin = Scene.START;
  private IntFunction<String> payload = n -> "400403020100%04x010a0b0c0d0e".formatted(n);
  private String region = "EU868";
  private double frequencyHz = 868.1e6;
  private int sf = 12;
  private double airtimeS = 2;
  private boolean downlink;
  private boolean inverted;
  private boolean faulty;

  Traffic(String sensor) {
    stream = Scene.block(sensor, "a", 0, new byte[0]);
  }

  Traffic stream(String name) {
    stream.setStream(name);
    return this;
  }

  Traffic from(Instant clock) {
    origin = clock;
    return this;
  }

  Traffic aheadBy(double seconds) {
    return from(Scene.START.plusMillis(Math.round(1000 * seconds)));
  }

  Traffic payloads(IntFunction<String> byNumber) {
    payload = byNumber;
    return this;
  }

  Traffic on(String region, double frequencyHz) {
    this.region = region;
    this.frequencyHz = frequencyHz;
    return tunedTo(frequencyHz, Scene.RATE);
  }

  Traffic tunedTo(double centerHz, double rateHz) {
    stream.setCenterHz(centerHz);
    stream.setRateHz(rateHz);
    return this;
  }

  Traffic mirrored() {
    inverted = true;
    return this;
  }

  Traffic lasting(int sf, double airtimeS) {
    this.sf = sf;
    this.airtimeS = airtimeS;
    return this;
  }

  Traffic downlinks() {
    downlink = true;
    inverted = true;
    return payloads(n -> "600403020100%04x010a0b0c0d0e".formatted(n));
  }

  /** Short frames, each of which breaks the mask. */
  Traffic faulty() {
    faulty = true;
    return lasting(7, 0.05);
  }

  /** Frames {@code from} up to {@code to}, of which frame n begins after n periods. */
  List<Hearing> frames(int from, int to, double periodS) {
    List<Hearing> hearings = new ArrayList<>();
    for (int n = from; n < to; n++) {
      Sender sender = Sender.of(0x34, downlink ? Crc.ABSENT : Crc.OK, inverted, payload.apply(n));
      Frame frame = frame(n, origin.plusMillis(Math.round(1000 * n * periodS)), sender);
      List<Alert> found = faulty ? List.of(spur(frame)) : List.of();
      Hearings.of(stream, frame, sender, found, Rules.builtIn()).ifPresent(hearings::add);
    }
    return hearings;
  }

  private Frame frame(int n, Instant time, Sender sender) {
    return Frame.newBuilder()
        .setId(stream.getSensor() + n)
        .setSensor(stream.getSensor())
        .setTime(time)
        .setStartSample(0)
        .setFrequencyHz(frequencyHz)
        .setBandwidthHz(125e3)
        .setSf(sf)
        .setSyncWord(0x34)
        .setInverted(inverted)
        .setAirtimeS(airtimeS)
        .setPayload(payload.apply(n))
        .setCrc(downlink ? CrcStatus.ABSENT : CrcStatus.OK)
        .setSnrDb(20)
        .setPowerDbfs(-20)
        .setDevice(sender.devAddr())
        .setTransmitter(sender.transmitter())
        .setVerdicts(new Verdicts(Verdict.PASS, Verdict.PASS, Verdict.PASS))
        .setRegion(region)
        .build();
  }

  private static Alert spur(Frame frame) {
    Alert alert =
        Alerts.about(frame, new Finding(Rule.MASK, -20, -36, "dBm", 2e5, List.of(), "spur", null));
    List<Float> levels = List.of(-20f);
    alert.setCurves(new Curves(0.0, 1e3, "dBm", levels, levels, levels, levels));
    return alert;
  }
}
