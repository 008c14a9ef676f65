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

  /** Narrower than any LoRa neighbour on a channel plan, and wider than a drifting tone. */
  private static final double ISLAND_HZ = 40e3;

  private static final double SHORE_STEP_HZ = 8e3;

  private record Timeline(
      List<PowerCurve> before, List<PowerCurve> during, List<PowerCurve> after) {}

  private final FrameSpectrum spectrum;
  private final Segments segments;
  private @Nullable Timeline timeline;
  private @Nullable PowerCurve despread;

  Attribution(FrameSpectrum spectrum, Segments segments) {
    this.spectrum = spectrum;
    this.segments = segments;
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
    Span island = byTime == Source.TRANSMITTER ? island(span) : null;
    // On a busy band two frames can start and end together, so a wide signal needs more proof.
    return island != null && !isCopyOfFrame(island) ? Source.OTHER : byTime;
  }

  /** The strongest part of a span's excess, if it is a wide signal that stands apart. */
  @Nullable Span island(Span span) {
    double peakHz = span.middleHz();
    for (double hz = span.lowHz(); hz <= span.highHz(); hz += SHORE_STEP_HZ / 2) {
      peakHz = excessNear(hz) > excessNear(peakHz) ? hz : peakHz;
    }
    Span island = new Span(shore(peakHz, -1), shore(peakHz, 1));
    Span sweep = Span.around(0, spectrum.frame().bandwidthHz() + 2 * SHORE_STEP_HZ);
    return island.widthHz() > ISLAND_HZ && !island.overlaps(sweep) ? island : null;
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
      hz += direction * SHORE_STEP_HZ / 2;
    }
    return hz;
  }

  private double excessNear(double hz) {
    Span near = Span.around(hz, SHORE_STEP_HZ);
    return spectrum.residual().in(near) - spectrum.noise(near);
  }

  /** Whether an island chirps in step with the frame, as a synthesiser's spur does. */
  private boolean isCopyOfFrame(Span island) {
    PowerCurve tones = despread();
    double strongest = 0;
    for (double hz = island.lowHz(); hz <= island.highHz(); hz += segments.binHz()) {
      strongest = Math.max(strongest, tones.in(Span.around(hz, 5 * segments.binHz())));
    }
    return strongest / tones.in(Span.around(0, SHORE_STEP_HZ)) > spectrum.excess(island) * 0.6;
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
