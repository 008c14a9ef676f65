package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.compliance.Attribution.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Looks for what the ideal waveform does not explain: tones anywhere, and raised skirts.
 *
 * <p>A broad residual within a bandwidth of the carrier is let be. Fading, a collision or the
 * rounding of a real chip's sweep all leave one, and none of them harms a neighbour.
 */
final class ShapeCheck {
  /** Holds a Hann window's main lobe, and a little drift. */
  private static final double TONE_WIDTH_HZ = 3000;

  /** In a narrower sweep a broad residual looks like a tone, having no room to show its flanks. */
  private static final double NARROWEST_SWEEP_HZ = 10 * TONE_WIDTH_HZ;

  private static final double STEP_HZ = 500;

  /** The skirts run from one bandwidth off the carrier to this many. */
  private static final double SKIRTS_TO = 4;

  private static final List<String> ASSUMPTIONS =
      List.of(
          "The limit is the monitor's own threshold for a faulty transmitter, not a legal one.",
          "Levels are relative to the frame's power, over a path that is flat in frequency.",
          "The sensor's own oscillator is cleaner than the limit.");

  private final FrameSpectrum spectrum;
  private final Attribution attribution;
  private final Thresholds thresholds;
  private final double bandwidthHz;
  private final List<Span> tones = new ArrayList<>();
  private @Nullable String doubt;

  private ShapeCheck(Evidence evidence, Thresholds thresholds) {
    spectrum = evidence.spectrum();
    attribution = evidence.attribution();
    this.thresholds = thresholds;
    bandwidthHz = spectrum.frame().bandwidthHz();
  }

  static Outcome judge(Evidence evidence, Thresholds thresholds) {
    ShapeCheck check = new ShapeCheck(evidence, thresholds);
    Outcome fault = check.tone();
    fault = fault != null ? fault : check.skirts();
    if (fault != null) {
      return fault;
    }
    return check.doubt != null
        ? Outcome.inconclusive(check.doubt)
        : Outcome.pass("No spur, carrier leak or raised skirt in view is over its limit.");
  }

  private @Nullable Outcome tone() {
    if (searchTones() < thresholds.judgedFraction()) {
      doubt = "Noise or other signals could hide a spur.";
    }
    Span carrier = Span.around(0, TONE_WIDTH_HZ);
    if (spectrum.toneAtMost(carrier) > Decibels.toRatio(thresholds.carrierLeakDbc())) {
      doubt = "Noise, another signal or the sensor's DC spike could hide a carrier leak.";
    }
    tones.sort(Comparator.comparingDouble(span -> -spectrum.tone(span)));
    for (Span span : tones) {
      boolean cramped = bandwidthHz < NARROWEST_SWEEP_HZ && isNear(span.middleHz());
      Source source = cramped ? Source.UNKNOWN : attribution.of(span);
      double hz = centroidHz(span);
      if (source == Source.TRANSMITTER) {
        boolean leak = Math.abs(hz) < TONE_WIDTH_HZ;
        return fail(
            new Fault(leak ? Fault.Kind.CARRIER_LEAK : Fault.Kind.SPUR, List.of(span), null),
            leak ? "A carrier leak of %s" : "A spur of %s, " + Text.offset(hz) + ",",
            spectrum.tone(span),
            toneLimitDbc(span.middleHz()),
            hz,
            leak ? "modulator" : "synthesiser and power supply",
            part -> Decibels.toRatio(toneLimitDbc(part.middleHz())));
      }
      if (source == Source.UNKNOWN) {
        doubt = "A tone " + Text.offset(hz) + " could not be shown to be the transmitter's.";
      }
    }
    return null;
  }

  /** Collects the tones over their limit, and returns the share of the view that has none. */
  private double searchTones() {
    int points = 0;
    int cleared = 0;
    double spurLimit = Decibels.toRatio(thresholds.spurDbc());
    double nearLimit = Decibels.toRatio(thresholds.carrierLeakDbc());
    for (double hz = spectrum.view().lowHz(); hz <= spectrum.view().highHz(); hz += STEP_HZ) {
      Span span = Span.around(hz, TONE_WIDTH_HZ);
      double limit = isNear(hz) ? nearLimit : spurLimit;
      points++;
      if (spectrum.toneAtMost(span) <= limit) {
        cleared++;
      } else if (spectrum.toneAtLeast(span) > limit) {
        int last = tones.size() - 1;
        if (last < 0 || !tones.get(last).overlaps(span)) {
          tones.add(span);
        } else if (spectrum.tone(span) > spectrum.tone(tones.get(last))) {
          tones.set(last, span);
        }
      }
    }
    return (double) cleared / points;
  }

  private @Nullable Outcome skirts() {
    double limit = Decibels.toRatio(thresholds.skirtsDbc());
    List<Span> sides = new ArrayList<>();
    for (int side = -1; side <= 1; side += 2) {
      sides.add(Span.beside(side, bandwidthHz, SKIRTS_TO * bandwidthHz).within(spectrum.view()));
    }
    sides.removeIf(Span::isEmpty);
    if (sides.isEmpty()) {
      doubt = "The capture is too narrow to see the skirts.";
    } else if (sides.stream().mapToDouble(spectrum::excessAtMost).sum() > limit) {
      doubt = "Noise or other signals hide the skirts.";
    }
    sides.removeIf(span -> spectrum.excessAtLeast(span) <= 0);
    if (sides.stream().mapToDouble(spectrum::excessAtLeast).sum() > limit) {
      sides.removeIf(span -> attribution.of(span) != Source.TRANSMITTER);
    }
    if (sides.stream().mapToDouble(spectrum::excessAtLeast).sum() <= limit) {
      return null;
    }
    Span worse = sides.stream().max(Comparator.comparingDouble(spectrum::excess)).orElseThrow();
    Span island = attribution.island(worse);
    double hz = island == null ? centroidHz(worse) : island.middleHz();
    // The limit is on a sum. It is drawn spread evenly over both skirts.
    double perHz = limit / (2 * (SKIRTS_TO - 1) * bandwidthHz);
    Span above = Span.beside(1, bandwidthHz, SKIRTS_TO * bandwidthHz);
    sides.sort(Comparator.comparingDouble(span -> -spectrum.excess(span)));
    return fail(
        island == null
            ? new Fault(Fault.Kind.SKIRTS, sides, null)
            : new Fault(Fault.Kind.COPY, List.of(island), null),
        (island == null ? "A raised skirt of %s, centred " : "A spur of %s that copies the frame, ")
            + Text.offset(hz)
            + ",",
        sides.stream().mapToDouble(spectrum::excess).sum(),
        thresholds.skirtsDbc(),
        hz,
        "synthesiser, amplifier and power supply",
        part -> above.contains(Math.abs(part.middleHz())) ? perHz * part.widthHz() : Double.NaN);
  }

  /** The excess's centre of gravity in a span. */
  private double centroidHz(Span span) {
    double moment = 0;
    double total = Double.MIN_NORMAL;
    for (double hz = span.lowHz() + STEP_HZ / 2; hz < span.highHz(); hz += STEP_HZ) {
      Span step = Span.around(hz, STEP_HZ);
      double excess = Math.max(0, spectrum.residual().in(step) - spectrum.noise(step));
      moment += excess * hz;
      total += excess;
    }
    return moment / total;
  }

  private boolean isNear(double hz) {
    return Math.abs(hz) < bandwidthHz;
  }

  private double toneLimitDbc(double hz) {
    return isNear(hz) ? thresholds.carrierLeakDbc() : thresholds.spurDbc();
  }

  /**
   * A fail, with its curves.
   *
   * @param name the fault's name, with a place for its level
   * @param allowance how far a span may rise above the ideal, for the plot
   */
  private Outcome fail(
      Fault fault,
      String name,
      double power,
      double limitDbc,
      double offsetHz,
      String suspects,
      ToDoubleFunction<Span> allowance) {
    double levelDbc = Decibels.of(power);
    return Outcome.fail(
            Rule.SHAPE,
            new Outcome.Reading(levelDbc, limitDbc, "dBc", offsetHz),
            name.formatted(Text.tenths(levelDbc) + " dBc") + " starts and stops with the frame.",
            "Find the transmitter, and check its " + suspects + ".",
            ASSUMPTIONS)
        .plotted(
            new Plot(spectrum, fault, offsetHz)
                .under(span -> spectrum.ideal(span) + allowance.applyAsDouble(span), spectrum));
  }
}
