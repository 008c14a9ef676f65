package io.chirpwatch.radio.dsp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Measures for what share of a window some bands are busy, with LoRa or anything else. A band is
 * busy in a slice of the window if it holds 1 dB more than its noise, and more than chance would
 * give.
 */
public final class Occupancy {
  private static final double LEAST_RISE = 0.26;

  /** In standard deviations. */
  private static final double CLEAR = 5;

  /** A band's noise is this quantile of its slices. */
  private static final double QUIET_SLICES = 0.1;

  // So that an unbroken signal counts too, it is at most twice this quantile of the view's bins.
  private static final double QUIET_BINS = 0.35;
  private static final double UNEVENNESS = 2;

  private final int[] from;
  private final int[] to;
  private final List<Slice> slices = new ArrayList<>();

  /**
   * A part of the view.
   *
   * @param offsetHz its middle, from the capture's centre
   */
  public record Band(double offsetHz, double widthHz) {}

  /** Each band's mean power a bin, over so many segments. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Slice(float[] levels, int segments) {}

  Occupancy(List<Band> bands, int bins, double rateHz) {
    from = new int[bands.size()];
    to = new int[bands.size()];
    for (int i = 0; i < from.length; i++) {
      double middle = bins * (0.5 + bands.get(i).offsetHz() / rateHz);
      double half = bins * bands.get(i).widthHz() / rateHz / 2;
      from[i] = (int) Math.max(0, Math.min(bins - 1, Math.round(middle - half)));
      to[i] = (int) Math.max(from[i] + 1, Math.min(bins, Math.round(middle + half)));
    }
  }

  /** Takes the mean spectrum of the next few segments, and overwrites it. */
  void add(float[] bins, int segments) {
    // The sensor's constant offset is not on the air.
    int centre = bins.length / 2;
    if (bins.length >= 8) {
      Arrays.fill(bins, centre - 1, centre + 2, (bins[centre - 2] + bins[centre + 2]) / 2);
    }
    float[] levels = new float[from.length];
    for (int i = 0; i < levels.length; i++) {
      for (int bin = from[i]; bin < to[i]; bin++) {
        levels[i] += bins[bin];
      }
      levels[i] /= (float) (to[i] - from[i]);
    }
    slices.add(new Slice(levels, segments));
  }

  /** Each band's busy share of the window that has this mean spectrum. The next window begins. */
  float[] close(float[] mean) {
    double ceiling = UNEVENNESS * quantile(mean.clone(), QUIET_BINS);
    int segments = slices.stream().mapToInt(Slice::segments).sum();
    float[] busy = new float[from.length];
    float[] levels = new float[slices.size()];
    for (int band = 0; band < busy.length; band++) {
      for (int i = 0; i < levels.length; i++) {
        levels[i] = slices.get(i).levels()[band];
      }
      // The tenth of the slices that are quietest lie 1.3 standard deviations low.
      double quiet = quantile(levels, QUIET_SLICES) * (1 + 1.3 * deviation(band, slices.get(0)));
      double noise = Math.min(quiet, ceiling);
      int busySegments = 0;
      for (Slice slice : slices) {
        double rise = Math.max(LEAST_RISE, CLEAR * deviation(band, slice));
        busySegments += slice.levels()[band] > noise * (1 + rise) ? slice.segments() : 0;
      }
      busy[band] = (float) busySegments / (float) segments;
    }
    slices.clear();
    return busy;
  }

  /** Noise's relative scatter. Under a Hann window, two bins are worth one independent value. */
  private double deviation(int band, Slice slice) {
    return Math.sqrt(2.0 / (to[band] - from[band]) / slice.segments());
  }

  private static float quantile(float[] scratch, double share) {
    Arrays.sort(scratch);
    return scratch[(int) (share * scratch.length)];
  }
}
