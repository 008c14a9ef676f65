package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.compliance.Attribution.Source;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Measures one frame's 99% bandwidth, and holds it against the permitted sub-bands. */
final class BandCheck {
  /** The share of the power that lies beyond each end of the 99% bandwidth. */
  private static final double TAIL = 0.005;

  /** How many bandwidths from the carrier power counts: a span of three operating channels. */
  private static final double REACH = 2.4;

  private static final double PRECISION_HZ = 10;

  private final FrameSpectrum spectrum;
  private final Attribution attribution;
  private final double bandwidthHz;

  BandCheck(Evidence evidence) {
    spectrum = evidence.spectrum();
    attribution = evidence.attribution();
    bandwidthHz = spectrum.frame().bandwidthHz();
  }

  /** The fail of a frame whose sweep alone is out of band, which shows at any SNR. */
  static Outcome misplaced(Placement placement, int sf) {
    return fail(
        placement,
        placement.tighterSide(),
        placement.idealHalfWidthHz(sf),
        "Find the transmitter, and check its channel settings and crystal.");
  }

  Outcome judge(Placement placement) {
    Outcome outcome = decide(placement);
    Finding breach = outcome.breach();
    if (breach == null) {
      return outcome;
    }
    // The limit is on a sum. It is drawn spread over one bandwidth, outside the sub-band.
    Span inside = placement.permitted();
    ToDoubleFunction<Span> limit =
        span -> inside.contains(span.middleHz()) ? Double.NaN : TAIL * span.widthHz() / bandwidthHz;
    // A frame that lies wholly outside offends from its near edge, not from the sub-band's.
    double endHz = breach.measured() - placement.carrierHz();
    int side = endHz < 0 ? -1 : 1;
    double nearHz = Math.max(placement.roomHz(side), -Math.abs(endHz));
    Span outside = Span.beside(side, nearHz, Math.abs(endHz));
    Fault fault = new Fault(Fault.Kind.OUT_OF_BAND, List.of(outside), inside);
    return outcome.plotted(new Plot(spectrum, fault, 0).under(limit, spectrum));
  }

  private Outcome decide(Placement placement) {
    int sf = spectrum.frame().sf();
    if (placement.isOutOfBand(sf)) {
      return misplaced(placement, sf);
    }
    String subBand = placement.subBand().describe();
    Outcome outcome = Outcome.pass("The 99% bandwidth lies within " + subBand + ".");
    for (int side = -1; side <= 1; side += 2) {
      Span far = beyond(side, placement.roomHz(side) + placement.toleranceHz());
      double excess = spectrum.excessAtLeast(far);
      if (excess > 0
          && spectrum.ideal(far) + excess > TAIL
          && attribution.of(far) == Source.TRANSMITTER) {
        return fail(
            placement,
            side,
            edgeHz(side),
            "Find the transmitter, and check its spectrum on an analyser.");
      }
      Span near = beyond(side, placement.roomHz(side));
      if (placement.idealHalfWidthHz(sf) > placement.roomHz(side) || spectrum.ideal(near) > TAIL) {
        outcome =
            Outcome.inconclusive(
                "The frame passes the edge of " + subBand + " by less than the sensor may be off.");
      } else if (spectrum.ideal(near) + spectrum.excessAtMost(near) > TAIL) {
        outcome = Outcome.inconclusive("Noise or other signals hide the edge of " + subBand + ".");
      }
    }
    return outcome;
  }

  /** The 99% bandwidth; null if noise, a neighbour or the edge of the view would bend it. */
  @Nullable Double occupiedBandwidthHz() {
    for (int side = -1; side <= 1; side += 2) {
      Span skirt = beyond(side, bandwidthHz / 2);
      if (!spectrum.view().contains(side * 0.6 * bandwidthHz)) {
        return null;
      }
      if (spectrum.excessAtMost(skirt) > TAIL / 2
          && (spectrum.excessAtLeast(skirt) < spectrum.excess(skirt) / 2
              || attribution.of(skirt) != Source.TRANSMITTER)) {
        return null;
      }
    }
    return edgeHz(-1) + edgeHz(1);
  }

  /** How far from the carrier the 99% bandwidth ends on one side. */
  private double edgeHz(int side) {
    double total = spectrum.measured(beyond(1, -REACH * bandwidthHz));
    double near = 0;
    double far = REACH * bandwidthHz;
    while (far - near > PRECISION_HZ) {
      double hz = (near + far) / 2;
      if (spectrum.measured(beyond(side, hz)) > TAIL * total) {
        near = hz;
      } else {
        far = hz;
      }
    }
    return far;
  }

  private Span beyond(int side, double distanceHz) {
    return Span.beside(side, distanceHz, REACH * bandwidthHz).within(spectrum.view());
  }

  private static Outcome fail(Placement placement, int side, double reachHz, String advice) {
    double edgeHz = placement.carrierHz() + side * reachHz;
    double limitHz = placement.carrierHz() + side * placement.roomHz(side);
    return Outcome.fail(
        Rule.BAND,
        new Outcome.Reading(edgeHz, limitHz, "Hz", side * reachHz),
        "The 99%% bandwidth reaches %s, which is %s outside the nearest permitted sub-band, %s."
            .formatted(
                Text.megahertz(edgeHz),
                Text.kilohertz(Math.abs(edgeHz - limitHz)),
                placement.subBand().describe()),
        advice,
        List.of(placement.subBandAssumption(), placement.tuningAssumption()));
  }
}
