package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.compliance.Attribution.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds one frame's spectrum against the regulatory mask. */
final class MaskCheck {
  private static final double STEP_HZ = 500;

  /** Points over the limit that are nearer than this belong to one emission. */
  private static final double GAP_HZ = 10e3;

  /** A point where the limit is exceeded beyond doubt, by someone. */
  private record Breach(Mask.Segment row, Span span, double level, double limit) {
    double ratio() {
      return level / limit;
    }
  }

  /** Neighbouring breaches, and the worst of them. */
  private record Emission(Span span, Breach worst) {}

  private final Mask mask;
  private final Mask lenient;
  private final boolean outOfBand;
  private final FrameSpectrum spectrum;
  private final List<Emission> emissions = new ArrayList<>();
  private int points;
  private int cleared;
  private boolean idealExceeds;
  private double worstClearedRatio;

  private MaskCheck(Mask mask, FrameSpectrum spectrum) {
    this.mask = mask;
    this.spectrum = spectrum;
    lenient = mask.lenient();
    outOfBand = mask.placement().isOutOfBand(spectrum.frame().sf());
    for (double hz = spectrum.view().lowHz(); hz <= spectrum.view().highHz(); hz += STEP_HZ) {
      survey(hz);
    }
  }

  /** The outcome's figure is the margin in decibels. */
  static Outcome judge(
      Mask mask, FrameSpectrum spectrum, Attribution attribution, Thresholds thresholds) {
    return new MaskCheck(mask, spectrum).decide(attribution, thresholds.judgedFraction());
  }

  private void survey(double hz) {
    boolean limited = false;
    boolean clear = true;
    double ratio = 0;
    Breach worst = null;
    for (int i = 0; i < mask.segments().size(); i++) {
      Mask.Segment row = mask.segments().get(i);
      double limit = limit(row, hz);
      double lenientLimit = limit(lenient.segments().get(i), hz);
      if (Double.isNaN(limit) && Double.isNaN(lenientLimit)) {
        continue;
      }
      Span span = Span.around(hz, row.referenceBandwidthHz()).within(spectrum.view());
      double ideal = spectrum.ideal(span);
      double excess = Math.max(0, spectrum.excessAtLeast(span));
      if (!Double.isNaN(limit)) {
        limited = true;
        clear &= ideal + Math.max(0, spectrum.excessAtMost(span)) <= limit;
        idealExceeds |= ideal > limit;
        ratio = Math.max(ratio, (ideal + excess) / limit);
      }
      // The assumed power may be too high, so the ideal's share counts only if it is out of band.
      if ((outOfBand ? ideal : excess) > lenientLimit) {
        double level = ideal + Math.max(0, spectrum.excess(span));
        worst = worse(worst, new Breach(row, span, level, lenientLimit));
      }
    }
    if (worst != null) {
      note(worst);
    }
    points += limited ? 1 : 0;
    if (limited && clear) {
      cleared++;
      worstClearedRatio = Math.max(worstClearedRatio, ratio);
    }
  }

  /** A segment's limit as a fraction of the frame's power, or NaN outside it. */
  private double limit(Mask.Segment segment, double hz) {
    double level = segment.levelAt(hz);
    if (Double.isNaN(level)) {
      return level;
    }
    return segment.relative()
        ? Decibels.toRatio(level) * spectrum.ideal(Span.around(0, segment.referenceBandwidthHz()))
        : Decibels.toRatio(level - mask.powerDbm());
  }

  private List<String> assumptions(Mask.Segment segment) {
    List<String> all = new ArrayList<>();
    all.add(mask.placement().powerAssumption());
    all.addAll(mask.assumptions());
    all.add("The limit's source is " + segment.source() + ".");
    all.add(mask.placement().tuningAssumption());
    all.add("The path loses as much at the emission's frequency as at the carrier.");
    return all;
  }

  private void note(Breach breach) {
    Emission last = emissions.isEmpty() ? null : emissions.get(emissions.size() - 1);
    if (last == null || breach.span().lowHz() > last.span().highHz() + GAP_HZ) {
      emissions.add(new Emission(breach.span(), breach));
    } else {
      Span both = new Span(last.span().lowHz(), breach.span().highHz());
      emissions.set(emissions.size() - 1, new Emission(both, worse(last.worst(), breach)));
    }
  }

  private Outcome decide(Attribution attribution, double judgedFraction) {
    emissions.sort(Comparator.comparingDouble(emission -> -emission.worst().ratio()));
    Emission doubtful = null;
    for (Emission emission : emissions) {
      Source source = outOfBand ? Source.TRANSMITTER : attribution.of(emission.span());
      if (source == Source.TRANSMITTER) {
        return fail(emission.worst());
      }
      doubtful = doubtful == null && source == Source.UNKNOWN ? emission : doubtful;
    }
    if (points == 0) {
      return Outcome.inconclusive("The capture is too narrow to see any of the mask.");
    }
    if (idealExceeds) {
      return Outcome.inconclusive(
          "Even a flawless transmitter would exceed the mask here at the assumed "
              + Text.plain(mask.powerDbm())
              + " dBm; the verdict turns on its real power and the sensor's tuning.");
    }
    if (doubtful != null) {
      return Outcome.inconclusive(
          "Energy "
              + Text.offset(doubtful.worst().span().middleHz())
              + " is over the limit, but could not be shown to start and stop with the frame.");
    }
    double share = (double) cleared / points;
    String judged = Text.percent(share) + " of the visible mask could be judged";
    return share < judgedFraction
        ? Outcome.inconclusive("Only " + judged + "; noise or other signals hide the rest.")
        : Outcome.pass(judged + ", and is met.").withFigure(-Decibels.of(worstClearedRatio));
  }

  private Outcome fail(Breach breach) {
    double offsetHz = breach.span().middleHz();
    double levelDbm = mask.powerDbm() + Decibels.of(breach.level());
    double limitDbm = mask.powerDbm() + Decibels.of(breach.limit());
    String unit = "dBm/" + Text.kilohertz(breach.row().referenceBandwidthHz()).replace(" ", "");
    return Outcome.fail(
            Rule.MASK,
            new Outcome.Reading(levelDbm, limitDbm, unit, offsetHz),
            "An emission at %s, %s, is %s dB over the mask at an assumed %s dBm."
                .formatted(
                    Text.megahertz(mask.placement().carrierHz() + offsetHz),
                    Text.offset(offsetHz),
                    Text.tenths(levelDbm - limitDbm),
                    Text.plain(mask.powerDbm())),
            "Find the transmitter, and check its power and spectrum on an analyser.",
            assumptions(breach.row()))
        .withFigure(limitDbm - levelDbm);
  }

  private static Breach worse(@Nullable Breach first, Breach second) {
    return first != null && first.ratio() >= second.ratio() ? first : second;
  }
}
