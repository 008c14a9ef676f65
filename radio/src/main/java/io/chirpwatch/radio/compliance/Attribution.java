package io.chirpwatch.radio.compliance;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose an excess is. It is the transmitter's only if it is off just before the frame, on
 * from its first moment to its last, and off just after. Looking at time costs more transforms, so
 * they are made only when first asked for.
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

  /** The most segments averaged to tell on from off at an edge of the frame: about 10 ms. */
  private static final int EDGE_SEGMENTS = 8;

  private static final int MIDDLE_SEGMENTS = 48;

  /** The share of the excess that divides off from on. */
  private static final double ON_SHARE = 1.0 / 3;

  private static final double SIGMAS = 4;
  private static final double FEWEST_SIGMAS = 2.5;

  /** The widest that a drifting tone may be, in hertz and in bandwidths of the frame. */
  private static final double TONE_HZ = 40e3;

  private static final double TONE_BANDWIDTHS = 0.6;

  /** The least share of a skirt's density that the other side must show; echoes tilt a path. */
  private static final double SYMMETRY = 1.0 / 6;

  private record Timeline(
      List<PowerCurve> before, List<PowerCurve> during, List<PowerCurve> after) {}

  private final FrameSpectrum spectrum;
  private final Segments segments;
  private final double bandwidthHz;

  /** The resolution in which an emission's extent is found. */
  private final double grainHz;

  private @Nullable Timeline timeline;
  private @Nullable PowerCurve despread;

  Attribution(FrameSpectrum spectrum, Segments segments) {
    this.spectrum = spectrum;
    this.segments = segments;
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
    Source byTime = byTime(span);
    if (byTime != Source.TRANSMITTER) {
      return byTime;
    }
    // Two devices of one kind can start and stop together, so all but a tone needs more proof.
    Span extent = extent(span);
    if (isTone(extent) || isCopyOfFrame(extent)) {
      return Source.TRANSMITTER;
    }
    if (standsApart(extent)) {
      return Source.OTHER;
    }
    return isSymmetric(span) ? Source.TRANSMITTER : Source.UNKNOWN;
  }

  /** The strongest part of a span's excess, if it is a wide signal that stands apart. */
  @Nullable Span island(Span span) {
    Span extent = extent(span);
    return !isTone(extent) && standsApart(extent) ? extent : null;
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
        && byTime(match) != Source.OTHER;
  }

  private Source byTime(Span span) {
    Timeline levels = timeline();
    double[] during = in(levels.during(), span);
    double off = spectrum.louderNoise(span);
    double on = mean(during, 0, during.length);
    double threshold = off + ON_SHARE * (on - off);
    // Use as few segments as tell on from off, to time the edges as sharply as the level allows.
    double noiseScatter = spectrum.residual().scatter(span);
    double onScatter = Math.min(noiseScatter, deviation(during, on) / on);
    double blur =
        Math.max(onScatter / Math.log(on / threshold), noiseScatter / Math.log(threshold / off));
    int most = Math.min(EDGE_SEGMENTS, during.length / 2);
    if (!(on > off) || FEWEST_SIGMAS * blur > Math.sqrt(most)) {
      return Source.UNKNOWN;
    }
    int count = (int) Math.max(1, Math.min(most, Math.ceil(Math.pow(SIGMAS * blur, 2))));
    boolean follows =
        mean(in(levels.before(), span), 0, count) < threshold
            && mean(in(levels.after(), span), 0, count) < threshold
            && mean(during, 0, count) > threshold
            && mean(during, during.length - count, count) > threshold;
    for (int from = 0; from + EDGE_SEGMENTS <= during.length; from += EDGE_SEGMENTS) {
      follows &= mean(during, from, EDGE_SEGMENTS) > threshold;
    }
    return follows ? Source.TRANSMITTER : Source.OTHER;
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
    return spectrum.residual().in(near) - spectrum.noise(near);
  }

  /** Whether an island chirps in step with the frame, as a synthesiser's spur does. */
  private boolean isCopyOfFrame(Span island) {
    PowerCurve tones = despread();
    double strongest = 0;
    for (double hz = island.lowHz(); hz <= island.highHz(); hz += segments.binHz()) {
      strongest = Math.max(strongest, tones.in(Span.around(hz, 5 * segments.binHz())));
    }
    return strongest / tones.in(Span.around(0, 8 * segments.binHz())) > spectrum.excess(island) * 0.6;
  }

  private PowerCurve despread() {
    if (despread == null) {
      float[] sum = new float[segments.size()];
      for (long first : chosen()) {
        segments.loadDespread(first);
        float[] power = segments.power();
        for (int i = 0; i < sum.length; i++) {
          sum[i] += power[i];
        }
      }
      despread = new PowerCurve(sum, 1, -segments.binHz() * sum.length / 2, segments.binHz());
    }
    return despread;
  }

  private Timeline timeline() {
    if (timeline == null) {
      timeline =
          new Timeline(
              nearest(segments.before()),
              curves(chosen(), spectrum.fit()::residualAt),
              nearest(segments.after()));
    }
    return timeline;
  }

  /** All the segments at the frame's edges, and a bounded number between them. */
  private long[] chosen() {
    long[] all = segments.inside();
    int middle = all.length - 2 * EDGE_SEGMENTS;
    if (middle <= MIDDLE_SEGMENTS) {
      return all;
    }
    return IntStream.concat(
            IntStream.range(0, EDGE_SEGMENTS + MIDDLE_SEGMENTS)
                .map(
                    i ->
                        i
                            + Math.max(0, i - EDGE_SEGMENTS)
                                * (middle - MIDDLE_SEGMENTS)
                                / MIDDLE_SEGMENTS),
            IntStream.range(all.length - EDGE_SEGMENTS, all.length))
        .mapToLong(i -> all[i])
        .toArray();
  }

  private List<PowerCurve> nearest(long[] firsts) {
    return curves(
        Arrays.copyOf(firsts, Math.min(EDGE_SEGMENTS, firsts.length)),
        first -> {
          segments.load(first);
          return segments.power();
        });
  }

  private List<PowerCurve> curves(long[] firsts, LongFunction<float[]> periodogram) {
    return Arrays.stream(firsts)
        .mapToObj(first -> segments.curve(periodogram.apply(first), 1 / spectrum.power()))
        .toList();
  }

  private static double[] in(List<PowerCurve> curves, Span span) {
    return curves.stream().mapToDouble(curve -> curve.in(span)).toArray();
  }

  private static double mean(double[] values, int from, int count) {
    return Arrays.stream(values).skip(from).limit(count).average().orElseThrow();
  }

  private static double deviation(double[] values, double mean) {
    return Math.sqrt(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / values.length);
  }
}
