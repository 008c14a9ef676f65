package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.compliance.Attribution.Source;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Waveform;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether an excess is off just before the frame, on from its first moment to its last, and
 * off just after. Looking at time costs more transforms, so they are made only when first asked
 * for.
 */
final class Timing {
  /** The most segments averaged to tell on from off at an edge of the frame: about 10 ms. */
  private static final int EDGE_SEGMENTS = 8;

  private static final int MIDDLE_SEGMENTS = 48;

  /** The share of the excess that divides off from on. */
  private static final double ON_SHARE = 1.0 / 3;

  private static final double SIGMAS = 4;
  private static final double FEWEST_SIGMAS = 2.5;

  private record Timeline(
      List<PowerCurve> before, List<PowerCurve> during, List<PowerCurve> after) {}

  private final FrameSpectrum spectrum;
  private final Segments segments;
  private @Nullable Timeline timeline;
  private @Nullable List<PowerCurve> background;

  Timing(FrameSpectrum spectrum, Segments segments) {
    this.spectrum = spectrum;
    this.segments = segments;
  }

  /** Whose the excess in a span is, going by its timing alone. */
  Source of(Span span) {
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
    if (!follows) {
      return Source.OTHER;
    }
    return recurs(span, count, on - ON_SHARE * (on - off)) ? Source.UNKNOWN : Source.TRANSMITTER;
  }

  /**
   * Whether the background too reaches a level, for some segments on end. A neighbour's slow chirp
   * can cross a span in just the time that a short frame lasts.
   */
  private boolean recurs(Span span, int count, double level) {
    if (background == null) {
      background =
          Stream.of(segments.before(), segments.after())
              .flatMap(side -> recorded(side).stream())
              .toList();
    }
    double[] levels = in(background, span);
    int run = Math.max(count, EDGE_SEGMENTS / 2);
    return IntStream.rangeClosed(0, levels.length - run)
        .anyMatch(from -> mean(levels, from, run) > level);
  }

  /** Whether another frame starts and stops too near this one's edges to be told from it. */
  boolean coincides(Waveform other) {
    Reception frame = spectrum.frame();
    long blur = (long) EDGE_SEGMENTS * segments.size() / 2;
    long inward = Math.min(blur, (frame.endSample() - frame.startSample()) / 2);
    return !isOn(other, frame.startSample() - blur)
        && isOn(other, frame.startSample() + inward)
        && isOn(other, frame.endSample() - inward)
        && !isOn(other, frame.endSample() + blur);
  }

  private static boolean isOn(Waveform waveform, long sample) {
    float[] re = new float[1];
    float[] im = new float[1];
    waveform.render(sample, 1, re, im);
    return re[0] != 0 || im[0] != 0;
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
  long[] chosen() {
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
    return recorded(Arrays.copyOf(firsts, Math.min(EDGE_SEGMENTS, firsts.length)));
  }

  private List<PowerCurve> recorded(long[] firsts) {
    return curves(
        firsts,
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
    return Arrays.stream(values, from, Math.min(values.length, from + count))
        .average()
        .orElseThrow();
  }

  private static double deviation(double[] values, double mean) {
    return Math.sqrt(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / values.length);
  }
}
