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

  /** Judges a frame. The samples should reach 0.1 s past both its ends, where the run does. */
  public Judgement judge(Reception frame, Samples samples) {
    Placement placement = plan.place(frame);
    Waveform waveform = frame.crc() == Crc.BAD ? null : frame.waveform();
    boolean weak = !(frame.snrDb() >= thresholds.weakestSnrDb());
    Placement misplaced =
        waveform != null && placement != null && placement.isOutOfBand(frame.sf())
            ? placement
            : null;
    if (!weak || misplaced != null || frame.powerDbfs() > LOUD_DBFS) {
      Optional<Finding> overload = Overload.ofClipping(frame, samples, thresholds);
      if (overload.isPresent()) {
        return overloaded(overload.get());
      }
    }
    if (waveform == null) {
      return unmeasured(
          frame, "The frame was not decoded, so its ideal is unknown.", placement, null);
    }
    if (weak) {
      String snr = Text.plain(thresholds.weakestSnrDb());
      return unmeasured(
          frame,
          "The frame is too weak to judge: its SNR is under " + snr + " dB.",
          placement,
          misplaced);
    }

    Segments segments = new Segments(frame, waveform, samples, welchFor(samples.rateHz()));
    if (segments.inside().length < Segments.FEWEST
        || frame.startSample() < samples.start() - segments.size() / 8
        || frame.endSample() > samples.end() + segments.size() / 8) {
      return unmeasured(
          frame, "Too little of the frame was recorded to judge.", placement, misplaced);
    }
    FrameSpectrum spectrum = new FrameSpectrum(frame, segments);
    if (!(spectrum.power() > 0) || Double.isInfinite(spectrum.power())) {
      return unmeasured(
          frame, "The frame's power is outside the measurable range.", placement, misplaced);
    }
    Judgement judgement = measured(spectrum, new Attribution(spectrum, segments), placement);
    // Mild distortion, as from coarse rounding, matters only where it could be taken for a fault.
    double limitDbc =
        judgement.findings().isEmpty()
            ? thresholds.grossDistortionDbc()
            : thresholds.distortionDbc();
    return Overload.ofDistortion(frame, waveform, samples, limitDbc)
        .map(Judge::overloaded)
        .orElse(judgement);
  }

  /** The finding that the sensor clipped in this window, if it did. */
  public Optional<Finding> overload(SpectrumWindow window) {
    return Overload.ofClipping(window.clippedFraction(), thresholds);
  }

  private static Judgement overloaded(Finding overload) {
    Ruling none = Outcome.inconclusive("The sensor was overloaded during the frame.").ruling();
    return new Judgement(none, none, none, null, null, null, List.of(overload));
  }

  private Judgement measured(
      FrameSpectrum spectrum, Attribution attribution, @Nullable Placement placement) {
    Mask limits = placement == null ? null : placement.mask();
    BandCheck width = new BandCheck(spectrum, attribution);
    Outcome mask =
        limits == null
            ? lacking("mask")
            : MaskCheck.judge(limits, spectrum, attribution, thresholds);
    Outcome shape = ShapeCheck.judge(spectrum, attribution, thresholds);
    Outcome band = placement == null ? lacking("sub-bands") : width.judge(placement);
    if (spectrum.isFiltered()) {
      String reason = "The frame's skirts have been filtered away, and any fault with them.";
      mask = mask.doubted(reason);
      shape = shape.doubted(reason);
    }
    List<Finding> findings =
        Stream.of(mask, shape, band).map(Outcome::breach).filter(Objects::nonNull).toList();
    if (!findings.isEmpty()) {
      Curves curves = Plot.of(spectrum, limits);
      findings = findings.stream().map(finding -> finding.with(curves)).toList();
    }
    return new Judgement(
        mask.ruling(),
        shape.ruling(),
        band.ruling(),
        width.occupiedBandwidthHz(),
        ClosedForm.distanceDb(spectrum),
        mask.figure(),
        findings);
  }

  /** With no spectrum, only a sweep that is out of band can fail. */
  private Judgement unmeasured(
      Reception frame,
      String reason,
      @Nullable Placement placement,
      @Nullable Placement misplaced) {
    Outcome unknown = Outcome.inconclusive(reason);
    Outcome mask =
        placement == null || placement.region().ruleSet() == null ? lacking("mask") : unknown;
    Outcome band = placement == null ? lacking("sub-bands") : unknown;
    band = misplaced == null ? band : BandCheck.misplaced(misplaced, frame.sf());
    List<Finding> findings = Stream.ofNullable(band.breach()).toList();
    return new Judgement(
        mask.ruling(), unknown.ruling(), band.ruling(), null, null, null, findings);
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
