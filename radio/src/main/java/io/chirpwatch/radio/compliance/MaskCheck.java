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

  /** The share of a limit that an emission must surely reach to be more than a ripple of noise. */
  private static final double MARGINAL_SHARE = 0.25;

  /** How many emissions after the worst are traced to their source, for the plot to mark. */
  private static final int MOST_FURTHER_MARKED = 3;

  /** A point where the limit is exceeded, by someone. */
  private record Breach(Mask.Segment segment, Span span, double level, double limit) {
    double ratio() {
      return level / limit;
    }
  }

  /** Neighbouring breaches, and the worst of them. */
  private record Emission(Span span, Breach worst) {}

  /**
   * One segment of the mask, and what reads it.
   *
   * @param lenient the segment if the sensor's tuning is off in the transmitter's favour
   * @param unit what a level of 0 dB is, as a fraction of the frame's power
   */
  private record Line(Mask.Segment segment, Mask.Segment lenient, Trace trace, double unit) {}

  private final Mask mask;
  private final Evidence evidence;
  private final Span view;
  private final boolean outOfBand;
  private final List<Line> lines = new ArrayList<>();
  private final List<Emission> emissions = new ArrayList<>();

  /** Emissions that read over the limit, but by less than the estimate or the tuning may be off. */
  private final List<Emission> marginal = new ArrayList<>();

  private int points;
  private int cleared;
  private double worstIdealRatio;
  private double worstClearedRatio;

  private MaskCheck(Mask mask, Evidence evidence) {
    this.mask = mask;
    this.evidence = evidence;
    view = evidence.spectrum().view();
    outOfBand = mask.placement().isOutOfBand(evidence.spectrum().frame().sf());
    List<Mask.Segment> lenient = mask.lenient().segments();
    for (int i = 0; i < lenient.size(); i++) {
      Mask.Segment segment = mask.segments().get(i);
      if (view.overlaps(new Span(segment.fromHz(), segment.toHz()))) {
        Trace trace = evidence.trace(mask.detector(), segment.referenceBandwidthHz());
        double unit =
            segment.relative()
                ? trace.ideal(Span.around(0, segment.referenceBandwidthHz()))
                : Decibels.toRatio(-mask.powerDbm());
        lines.add(new Line(segment, lenient.get(i), trace, unit));
      }
    }
    for (double hz = view.lowHz(); hz <= view.highHz(); hz += STEP_HZ) {
      survey(hz);
    }
  }

  /** The outcome's figure is the margin in decibels. */
  static Outcome judge(Mask mask, Evidence evidence, Thresholds thresholds) {
    return new MaskCheck(mask, evidence).decide(thresholds.judgedFraction());
  }

  private void survey(double hz) {
    boolean limited = false;
    boolean clear = true;
    double ratio = 0;
    Breach worst = null;
    Breach near = null;
    for (Line line : lines) {
      double level = line.segment().levelAt(hz);
      double lenientLevel = line.lenient().levelAt(hz);
      if (Double.isNaN(level) && Double.isNaN(lenientLevel)) {
        continue;
      }
      Trace trace = line.trace();
      Span span = Span.around(hz, line.segment().referenceBandwidthHz()).within(view);
      double ideal = trace.ideal(span);
      double excess = Math.max(0, trace.excessAtLeast(span));
      if (!Double.isNaN(level)) {
        double limit = line.unit() * Decibels.toRatio(level);
        limited = true;
        clear &= ideal + Math.max(0, trace.excessAtMost(span)) <= limit;
        worstIdealRatio = Math.max(worstIdealRatio, ideal / limit);
        ratio = Math.max(ratio, (ideal + excess) / limit);
        if (excess > MARGINAL_SHARE * limit && ideal + trace.excess(span) > limit) {
          near = worse(near, new Breach(line.segment(), span, ideal + trace.excess(span), limit));
        }
      }
      // The assumed power may be too high, so the ideal's share counts only if it is out of band.
      double blamed = outOfBand ? ideal : excess;
      double lenientLimit = blamed > 0 ? line.unit() * Decibels.toRatio(lenientLevel) : Double.NaN;
      if (blamed > lenientLimit) {
        double power = ideal + Math.max(0, trace.excess(span));
        worst = worse(worst, new Breach(line.segment(), span, power, lenientLimit));
      }
    }
    if (worst != null) {
      note(worst, emissions);
    } else if (near != null) {
      note(near, marginal);
    }
    points += limited ? 1 : 0;
    if (limited && clear) {
      cleared++;
      worstClearedRatio = Math.max(worstClearedRatio, ratio);
    }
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

  private static void note(Breach breach, List<Emission> emissions) {
    Emission last = emissions.isEmpty() ? null : emissions.get(emissions.size() - 1);
    if (last == null || breach.span().lowHz() > last.span().highHz() + GAP_HZ) {
      emissions.add(new Emission(breach.span(), breach));
    } else {
      Span both = new Span(last.span().lowHz(), breach.span().highHz());
      emissions.set(emissions.size() - 1, new Emission(both, worse(last.worst(), breach)));
    }
  }

  private Outcome decide(double judgedFraction) {
    emissions.sort(Comparator.comparingDouble(emission -> -emission.worst().ratio()));
    marginal.sort(Comparator.comparingDouble(emission -> -emission.worst().ratio()));
    Emission doubtful = null;
    for (Emission emission : emissions) {
      Source source = sourceOf(emission);
      if (source == Source.TRANSMITTER) {
        return fail(emission);
      }
      doubtful = doubtful == null && source == Source.UNKNOWN ? emission : doubtful;
    }
    if (points == 0) {
      return Outcome.inconclusive(
          "No part of the mask of " + mask.ruleSetName() + " lies within the capture.");
    }
    if (worstIdealRatio > 1) {
      return Outcome.inconclusive(
              "Even a flawless transmitter would exceed the mask here at the assumed "
                  + Text.plain(mask.powerDbm())
                  + " dBm; the verdict turns on its real power and the sensor's tuning.")
          .withFigure(-Decibels.of(worstIdealRatio));
    }
    if (doubtful != null) {
      return Outcome.inconclusive(
          "Energy "
              + Text.offset(doubtful.worst().span().middleHz())
              + " is over the limit, but could not be shown to be the transmitter's.");
    }
    for (Emission emission : marginal) {
      if (evidence.attribution().of(emission.span()) == Source.TRANSMITTER) {
        return Outcome.inconclusive(
                "An emission "
                    + Text.offset(emission.worst().span().middleHz())
                    + " is over the limit, but by less than the measurement may be off.")
            .withFigure(-Decibels.of(emission.worst().ratio()));
      }
    }
    double share = (double) cleared / points;
    String judged = Text.percent(share) + " of the visible mask could be judged";
    return share < judgedFraction
        ? Outcome.inconclusive("Only " + judged + "; noise or other signals hide the rest.")
        : Outcome.pass(judged + ", and is met.").withFigure(-Decibels.of(worstClearedRatio));
  }

  private Source sourceOf(Emission emission) {
    return outOfBand ? Source.TRANSMITTER : evidence.attribution().of(emission.span());
  }

  private Fault faultFrom(Emission worst) {
    List<Span> spans = new ArrayList<>(List.of(worst.span()));
    emissions.stream()
        .skip(emissions.indexOf(worst) + 1L)
        .limit(MOST_FURTHER_MARKED)
        .filter(emission -> sourceOf(emission) == Source.TRANSMITTER)
        .forEach(emission -> spans.add(emission.span()));
    return new Fault(Fault.Kind.EMISSION, spans, mask.placement().permitted());
  }

  private Outcome fail(Emission emission) {
    Breach breach = emission.worst();
    double offsetHz = breach.span().middleHz();
    double levelDbm = mask.powerDbm() + Decibels.of(breach.level());
    double limitDbm = mask.powerDbm() + Decibels.of(breach.limit());
    String unit = "dBm/" + Text.kilohertz(breach.segment().referenceBandwidthHz()).replace(" ", "");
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
            assumptions(breach.segment()))
        .withFigure(limitDbm - levelDbm)
        .plotted(
            new Plot(evidence.spectrum(), faultFrom(emission), offsetHz)
                .under(mask, evidence.trace(mask.detector(), Plot.RESOLUTION_HZ)));
  }

  private static Breach worse(@Nullable Breach first, Breach second) {
    return first != null && first.ratio() >= second.ratio() ? first : second;
  }
}
