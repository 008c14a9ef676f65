package io.chirpwatch.radio.compliance;

import org.jspecify.annotations.Nullable;

/**
 * Decides whose an excess is. To be the transmitter's it must start and stop with the frame, and
 * have a form that neither the sensor nor another transmitter would give it.
 */
final class Attribution {
  /** Whose an excess is. */
  enum Source {
    TRANSMITTER,
    /** A neighbour, or the sensor. */
    OTHER,
    /** Too faint to time, or too near an end of the run. */
    UNKNOWN
  }

  /** The widest that a tone may look, in hertz and in bandwidths of the frame. */
  private static final double TONE_HZ = 40e3;

  private static final double TONE_BANDWIDTHS = 0.6;

  private static final double LINE_HZ = 4e3;
  private static final double PURE_SHARE = 0.6;

  /** The least share of a skirt's density that the other side must show; echoes tilt a path. */
  private static final double SYMMETRY = 1.0 / 6;

  /** The strongest that a sensor's mirror image may be: -20 dB. */
  private static final double WORST_MIRROR = 0.01;

  /** The share of an emission that must despread to one tone; a twin's preamble gives half. */
  private static final double COPIED_SHARE = 0.75;

  /** A narrower sweep despreads to something like a tone whatever it carries. */
  private static final double NARROWEST_COPY_HZ = 30e3;

  /** A weaker twin's lawful flaws are too faint to break a limit. */
  private static final double TWIN_POWER = 0.25;

  /** How far another frame's skirts may top this one's ideal. */
  private static final double SKIRT_SPREAD = 4;

  private final FrameSpectrum spectrum;
  private final Segments segments;
  private final double bandwidthHz;

  /** The resolution in which an emission's extent is found. */
  private final double grainHz;

  private final Timing timing;
  private @Nullable Boolean twin;
  private @Nullable PowerCurve despread;

  Attribution(FrameSpectrum spectrum, Segments segments) {
    this.spectrum = spectrum;
    this.segments = segments;
    timing = new Timing(spectrum, segments);
    bandwidthHz = spectrum.frame().bandwidthHz();
    grainHz = Math.min(TONE_HZ / 5, bandwidthHz / 4);
  }

  /** Whose the excess in a span is. */
  Source of(Span span) {
    if (!spectrum.hasContext()) {
      return Source.UNKNOWN;
    }
    Span dc = spectrum.dcSpike();
    if (spectrum.excess(dc.within(span)) > spectrum.excess(span) / 2) {
      return Source.OTHER;
    }
    // The fit takes out the mirror image of the ideal frame, but not that of what it leaves.
    Span mirror = Span.around(2 * dc.middleHz() - span.middleHz(), span.widthHz());
    if (spectrum.excess(span) < WORST_MIRROR * spectrum.excess(mirror)) {
      return Source.UNKNOWN;
    }
    // A slight error in the rebuilt waveform leaves a residual as strong as its skirts.
    if (Math.abs(span.middleHz()) > bandwidthHz && spectrum.excess(span) < spectrum.ideal(span)) {
      return Source.UNKNOWN;
    }
    Source byTime = timing.of(span);
    if (byTime != Source.TRANSMITTER) {
      return byTime;
    }
    if (hasTwin()) {
      return Source.UNKNOWN;
    }
    // It may itself be a faint twin, so all but a tone needs more proof.
    Span extent = extent(span);
    if (isTone(extent)) {
      if (spectrum.excess(extent) - spectrum.excess(dc.within(extent)) > spectrum.excess(span) / 3
          && (!standsApart(extent) || isPure(extent))) {
        return Source.TRANSMITTER;
      }
    } else if (isCopyOfFrame(extent)) {
      return Source.TRANSMITTER;
    } else if (standsApart(extent)) {
      return Source.OTHER;
    }
    return isSymmetric(span) && !isSpill(span) ? Source.TRANSMITTER : Source.UNKNOWN;
  }

  /** The strongest part of a span's excess, if it is a wide signal that stands apart. */
  @Nullable Span island(Span span) {
    Span extent = extent(span);
    return !isTone(extent) && standsApart(extent) ? extent : null;
  }

  /**
   * Whether another strong signal starts and stops with the frame, as when two devices of one kind
   * report the same event. Then timing cannot tell whose a fault is.
   */
  private boolean hasTwin() {
    if (twin == null) {
      twin = spectrum.frame().overlapping().stream().anyMatch(timing::coincides);
      for (double hz = spectrum.view().lowHz();
          hz < spectrum.view().highHz() && !twin;
          hz += bandwidthHz / 2) {
        Span channel = Span.around(hz, bandwidthHz);
        if (Math.abs(hz) > bandwidthHz / 2
            && spectrum.excess(channel) > TWIN_POWER
            && timing.of(channel) == Source.TRANSMITTER) {
          Span extent = extent(channel);
          twin = !isTone(extent) && !isCopyOfFrame(extent);
        }
      }
    }
    return twin;
  }

  /** How far the strongest part of a span's excess reaches. */
  private Span extent(Span span) {
    double peakHz = span.middleHz();
    for (double hz = span.lowHz(); hz <= span.highHz(); hz += grainHz / 2) {
      peakHz = excessNear(hz) > excessNear(peakHz) ? hz : peakHz;
    }
    return new Span(shore(peakHz, -1), shore(peakHz, 1));
  }

  private boolean isTone(Span extent) {
    return extent.widthHz() <= Math.min(TONE_HZ, TONE_BANDWIDTHS * bandwidthHz);
  }

  /** Whether one line holds most of the excess around it. FSK has two, and sidebands. */
  private boolean isPure(Span extent) {
    double line = 0;
    for (double hz = extent.lowHz(); hz <= extent.highHz(); hz += LINE_HZ / 4) {
      line = Math.max(line, spectrum.excess(Span.around(hz, LINE_HZ)));
    }
    return line > PURE_SHARE * spectrum.excess(Span.around(extent.middleHz(), 1.5 * TONE_HZ));
  }

  private boolean standsApart(Span extent) {
    return !extent.overlaps(Span.around(0, bandwidthHz + 2 * grainHz));
  }

  /**
   * Whether a skirt has its match across the carrier, as noise in phase or amplitude does. Where
   * the match is out of view, the furthest part in view stands in, since skirts fall outward.
   */
  private boolean isSymmetric(Span span) {
    int side = span.middleHz() < 0 ? 1 : -1;
    double edgeHz = side < 0 ? -spectrum.view().lowHz() : spectrum.view().highHz();
    double farHz = Math.min(Math.abs(span.middleHz()) + span.widthHz() / 2, edgeHz);
    double nearHz = farHz - Math.max(span.widthHz(), grainHz);
    Span match = Span.beside(side, Math.max(nearHz, bandwidthHz / 2 + grainHz), farHz);
    return !match.isEmpty()
        && spectrum.excessAtLeast(match) > 0
        && spectrum.excess(match) / match.widthHz()
            > SYMMETRY * spectrum.excess(span) / span.widthHz()
        && timing.of(match) != Source.OTHER;
  }

  /**
   * Whether an excess may be just the skirt of what is unexplained in the channel: a frame that
   * collides with this one from up to half a bandwidth away, or a fast fade.
   */
  private boolean isSpill(Span span) {
    double inwardHz = span.middleHz() - Math.copySign(bandwidthHz / 2, span.middleHz());
    double skirt = spectrum.ideal(Span.around(inwardHz, span.widthHz()));
    return spectrum.excess(span)
        < SKIRT_SPREAD * skirt * spectrum.excess(Span.around(0, 2 * bandwidthHz));
  }

  /** Walks from a peak to where the excess has fallen to a quarter. */
  private double shore(double peakHz, int direction) {
    double floor = excessNear(peakHz) / 4;
    double hz = peakHz;
    while (spectrum.view().contains(hz) && excessNear(hz) > floor) {
      hz += direction * grainHz / 2;
    }
    return hz;
  }

  private double excessNear(double hz) {
    Span near = Span.around(hz, grainHz);
    Span dc = spectrum.dcSpike().within(near);
    // The DC spike is bridged by what lies beside it, if enough does.
    double widthHz = Math.max(near.widthHz() - dc.widthHz(), grainHz / 2);
    return (aboveNoise(near) - aboveNoise(dc)) * grainHz / widthHz;
  }

  private double aboveNoise(Span span) {
    return spectrum.residual().in(span) - spectrum.noise(span);
  }

  /** Whether an island chirps in step with the frame, as a synthesiser's spur does. */
  private boolean isCopyOfFrame(Span island) {
    if (bandwidthHz < NARROWEST_COPY_HZ || island.widthHz() < COPIED_SHARE * bandwidthHz) {
      return false;
    }
    PowerCurve tones = despread();
    double strongest = 0;
    for (double hz = island.lowHz(); hz <= island.highHz(); hz += segments.binHz()) {
      // An echo or the DC spike despreads to a row of lines, so only a lone one counts.
      double widthHz = 5 * segments.binHz();
      double line = tones.in(Span.around(hz, widthHz));
      double beside = tones.in(Span.around(hz, 7 * widthHz)) - line;
      strongest = Math.max(strongest, line - beside / 2);
    }
    return strongest / tones.in(Span.around(0, 8 * segments.binHz()))
        > spectrum.excess(island) * COPIED_SHARE;
  }

  private PowerCurve despread() {
    if (despread == null) {
      float[] sum = new float[segments.size()];
      for (long first : timing.chosen()) {
        segments.loadDespread(first);
        segments.addPowerTo(sum);
      }
      despread = new PowerCurve(sum, 1, -segments.binHz() * sum.length / 2, segments.binHz());
    }
    return despread;
  }
}
