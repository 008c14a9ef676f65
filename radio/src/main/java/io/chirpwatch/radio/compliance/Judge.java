package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.dsp.Samples;
import io.chirpwatch.radio.dsp.SpectrumWindow;
import io.chirpwatch.radio.dsp.Welch;
import io.chirpwatch.radio.phy.Crc;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Waveform;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds frames against the ideal spectrum and the law, by the method in docs/compliance.md.
 *
 * <p>A judgement depends only on the frame, the samples within 0.1 s of it, and the plan. An
 * instance keeps scratch space, so it serves one thread.
 */
public final class Judge {
  /** A frame this strong is checked for clipping even if distortion has spoilt its SNR. */
  private static final double LOUD_DBFS = -12;

  private final ListeningPlan plan;
  private final Thresholds thresholds;
  private @Nullable Welch welch;

  /** A judge of the frames heard under this plan. */
  public Judge(ListeningPlan plan) {
    this.plan = plan;
    thresholds = plan.thresholds();
  }

  /** Whether a carrier is so near the capture's edge that it may have come from past the other. */
  public static boolean mayBeAlias(double offsetHz, double rateHz) {
    return Math.abs(offsetHz) > FrameSpectrum.USABLE_SHARE * rateHz / 2;
  }

  /** Judges a frame from a sensor with no calibration. */
  public Judgement judge(Reception frame, Samples samples) {
    return judge(frame, samples, null);
  }

  /**
   * Judges a frame. The samples should reach 0.1 s past both its ends, where the run does.
   *
   * @param fullScaleDbm the power at the antenna that reads 0 dBFS, or null if it is unknown. It
   *     changes no verdict, only the unit in which findings give the level at the sensor
   */
  public Judgement judge(Reception frame, Samples samples, @Nullable Double fullScaleDbm) {
    Judgement judgement = weigh(frame, samples);
    if (judgement.findings().isEmpty()) {
      return judgement;
    }
    Waveform waveform = frame.waveform();
    if (waveform != null && new Excerpts(frame, waveform, samples).isMirrorImage()) {
      return undecided("The frame is the sensor's mirror image of another.", List.of());
    }
    String level =
        "The frame reaches the sensor at "
            + (fullScaleDbm == null
                ? Text.tenths(frame.powerDbfs()) + " dBFS; the sensor is uncalibrated."
                : Text.tenths(frame.powerDbfs() + fullScaleDbm) + " dBm, by its calibration.");
    return new Judgement(
        judgement.mask(),
        judgement.shape(),
        judgement.band(),
        judgement.occupiedBandwidthHz(),
        judgement.spectrumDistanceDb(),
        judgement.maskMarginDb(),
        judgement.findings().stream().map(finding -> finding.assuming(level)).toList());
  }

  /** The finding that the sensor clipped in this window, if it did. */
  public Optional<Finding> overload(SpectrumWindow window) {
    return Overload.ofClipping(window.clippedFraction(), thresholds);
  }

  private Judgement weigh(Reception frame, Samples samples) {
    Placement placement = plan.place(frame);
    Waveform waveform = frame.crc() == Crc.BAD ? null : frame.waveform();
    boolean weak = !(frame.snrDb() >= thresholds.weakestSnrDb());
    boolean inView = !mayBeAlias(frame.offsetHz(), samples.rateHz());
    Outcome misplaced =
        waveform != null && inView && placement != null && placement.isOutOfBand(frame.sf())
            ? BandCheck.misplaced(placement, frame.sf())
            : null;
    if (!weak || misplaced != null || frame.powerDbfs() > LOUD_DBFS) {
      Optional<Finding> overload = Overload.ofClipping(frame, samples, thresholds);
      if (overload.isPresent()) {
        return overloaded(overload.get());
      }
    }
    if (waveform == null) {
      return unmeasured("The frame was not decoded, so its ideal is unknown.", placement, null);
    }
    if (!inView) {
      return unmeasured(
          "The frame is at the capture's edge, where it may be an alias.", placement, null);
    }
    // A weak frame that is out of band is measured all the same, for its alert's curves.
    if (weak && misplaced == null) {
      return unmeasured(tooWeak(), placement, null);
    }

    Segments segments = new Segments(frame, waveform, samples, welchFor(samples.rateHz()));
    if (frame.startSample() < samples.start() - segments.size() / 8
        || frame.endSample() > samples.end() + segments.size() / 8) {
      return unmeasured("Too little of the frame was recorded to judge.", placement, misplaced);
    }
    if (segments.inside().length < Segments.FEWEST) {
      return unmeasured("The frame is too short to measure.", placement, misplaced);
    }
    Evidence evidence = new Evidence(frame, segments);
    double power = evidence.spectrum().power();
    if (!(power > 0) || Double.isInfinite(power)) {
      return unmeasured("The frame's power is outside the measurable range.", placement, misplaced);
    }
    if (weak && placement != null) {
      return unmeasured(tooWeak(), placement, new BandCheck(evidence).judge(placement));
    }
    Judgement judgement = measured(evidence, placement);
    // Mild distortion, as from coarse rounding, matters only where it could be taken for a fault.
    double limitDbc =
        judgement.findings().isEmpty()
            ? thresholds.grossDistortionDbc()
            : thresholds.distortionDbc();
    return Overload.ofDistortion(frame, waveform, segments.samples(), limitDbc)
        .map(Judge::overloaded)
        .orElse(judgement);
  }

  private static Judgement overloaded(Finding overload) {
    return undecided("The sensor was overloaded during the frame.", List.of(overload));
  }

  private static Judgement undecided(String reason, List<Finding> findings) {
    Ruling none = Outcome.inconclusive(reason).ruling();
    return new Judgement(none, none, none, null, null, null, findings);
  }

  private Judgement measured(Evidence evidence, @Nullable Placement placement) {
    Mask limits = placement == null ? null : placement.mask();
    BandCheck width = new BandCheck(evidence);
    Outcome mask = limits == null ? lacking("mask") : MaskCheck.judge(limits, evidence, thresholds);
    Outcome shape = ShapeCheck.judge(evidence, thresholds);
    Outcome band = placement == null ? lacking("sub-bands") : width.judge(placement);
    if (evidence.spectrum().isFiltered()) {
      String reason = "The frame's skirts have been filtered away, and any fault with them.";
      mask = mask.doubted(reason);
      shape = shape.doubted(reason);
    }
    return new Judgement(
        mask.ruling(),
        shape.ruling(),
        band.ruling(),
        width.occupiedBandwidthHz(),
        ClosedForm.distanceDb(evidence.spectrum()),
        mask.figure(),
        Stream.of(mask, shape, band).map(Outcome::breach).filter(Objects::nonNull).toList());
  }

  /** With no spectrum to go by, only a sweep that is out of band can fail. */
  private Judgement unmeasured(
      String reason, @Nullable Placement placement, @Nullable Outcome misplaced) {
    Outcome unknown = Outcome.inconclusive(reason);
    Outcome mask =
        placement == null || placement.region().ruleSet() == null ? lacking("mask") : unknown;
    Outcome band = placement == null ? lacking("sub-bands") : unknown;
    band = misplaced == null ? band : misplaced;
    List<Finding> findings = Stream.ofNullable(band.breach()).toList();
    return new Judgement(
        mask.ruling(), unknown.ruling(), band.ruling(), null, null, null, findings);
  }

  private String tooWeak() {
    String snr = Text.plain(thresholds.weakestSnrDb());
    return "The frame is too weak to judge: its SNR is under " + snr + " dB.";
  }

  private Outcome lacking(String what) {
    if (plan.centerHz() == null) {
      return Outcome.inconclusive("The centre frequency is unknown, so no regional rule applies.");
    }
    String region = plan.regionName();
    return Outcome.inconclusive(
        region == null
            ? "No known region covers this frequency."
            : "The rules have no " + what + " for " + region + " at this frequency.");
  }

  private Welch welchFor(double rateHz) {
    if (welch == null || welch.size() != Segments.sizeFor(rateHz)) {
      welch = new Welch(Segments.sizeFor(rateHz));
    }
    return welch;
  }
}
