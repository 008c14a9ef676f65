package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Allowance;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.radio.compliance.AirtimeLimits;
import io.chirpwatch.radio.compliance.AirtimeLimits.Limit;
import io.chirpwatch.radio.compliance.Judge;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.radio.compliance.Sender;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reduces a frame to what the rules that span frames and sensors need of it. */
final class Hearings {
  /** A clock that says earlier was never set, or belongs to a file with no date. */
  private static final Instant FIRST_CREDIBLE = Instant.parse("2010-01-01T00:00:00Z");

  /** Frames with no known sender are told apart by their carrier, to this step. */
  private static final double CHANNEL_STEP_HZ = 100e3;

  private Hearings() {}

  /**
   * Empty if the frame neither breaks a rule nor names its transmitter.
   *
   * @param found the judge's alerts about the frame's transmitter
   */
  static Optional<Hearing> of(
      IqBlock stream, Frame frame, Sender sender, List<Alert> found, Rules rules) {
    AirtimeLimits limits = limitsOn(frame, rules);
    double centerHz = Objects.requireNonNullElse(stream.getCenterHz(), 0.0);
    List<Alert> offences = new ArrayList<>(found);
    Limit dwell = limits == null ? null : limits.dwell();
    if (dwell != null && surelyOnAirS(frame) > dwell.seconds()) {
      offences.add(Alerts.dwell(frame, dwell));
    }
    String transmitter = sender.transmitter();
    if (transmitter == null && offences.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Hearing(
            transmitter == null ? likeness(frame) : transmitter,
            frame.getSensor(),
            Ids.number(frame.getSensor(), stream.getStream(), stream.getOriginTime()),
            isDated(frame),
            frame.getId(),
            Micros.of(frame.getTime()),
            Micros.ofSeconds(frame.getAirtimeS()),
            content(frame),
            frame.getPowerDbm(),
            transmitter == null
                    || limits == null
                    || !isSurelyIn(limits, centerHz, stream.getRateHz(), frame, rules)
                ? null
                : allowance(limits, sender),
            offences));
  }

  /** Null if no region applies, or the frame was not decoded, so that its length is not sure. */
  static @Nullable AirtimeLimits limitsOn(Frame frame, Rules rules) {
    String region = frame.getRegion();
    return region == null || frame.getPayload() == null
        ? null
        : rules.airtimeLimits(region, frame.getFrequencyHz(), frame.getBandwidthHz()).orElse(null);
  }

  /** Whether the clock that timed the frame may be right. */
  static boolean isDated(Frame frame) {
    return frame.getTime().isAfter(FIRST_CREDIBLE);
  }

  /** The same wherever and whenever the same bytes are heard. */
  static long content(Frame frame) {
    return Ids.number(frame.getSf(), Objects.requireNonNullElse(frame.getPayload(), frame.getId()));
  }

  /**
   * Whether the frame was sent in this sub-band even if the sensor has moved it: folded it in from
   * past the capture's edge, or mirrored it. No frame that names its transmitter is sent inverted,
   * so one that arrives so is an image, or has I and Q swapped.
   */
  static boolean isSurelyIn(
      AirtimeLimits limits, double centerHz, double rateHz, Frame frame, Rules rules) {
    double offsetHz = frame.getFrequencyHz() - centerHz;
    List<Double> offsetsHz = new ArrayList<>(List.of(offsetHz));
    if (Judge.mayBeAlias(offsetHz, rateHz)) {
      offsetsHz.add(offsetHz - Math.copySign(rateHz, offsetHz));
    }
    if (frame.getInverted()) {
      offsetsHz.addAll(offsetsHz.stream().map(hz -> -hz).toList());
    }
    return offsetsHz.stream()
        .skip(1) // The limits are those of the first.
        .map(hz -> rules.airtimeLimits(limits.region(), centerHz + hz, frame.getBandwidthHz()))
        .allMatch(other -> other.isPresent() && other.get().subBand().equals(limits.subBand()));
  }

  /** LoRaWAN's longest legal frames come within a symbol of the limit, and noise can add one. */
  private static double surelyOnAirS(Frame frame) {
    return frame.getAirtimeS() - 1.1 * (1 << frame.getSf()) / frame.getBandwidthHz();
  }

  /** Stands in for a name: what one sensor would see in every frame of one transmitter. */
  private static String likeness(Frame frame) {
    return Ids.of(
        frame.getSensor(),
        Math.round(frame.getFrequencyHz() / CHANNEL_STEP_HZ),
        Math.round(frame.getBandwidthHz()),
        frame.getSf(),
        frame.getSyncWord(),
        frame.getInverted());
  }

  private static @Nullable Allowance allowance(AirtimeLimits limits, Sender sender) {
    Limit limit = limits.dutyCycle();
    if (limit == null) {
      return null;
    }
    List<String> assumptions = new ArrayList<>(limit.assumptions());
    assumptions.addAll(sender.assumptions());
    return new Allowance(limits.subBand(), limit.seconds(), limit.certain(), assumptions);
  }
}
