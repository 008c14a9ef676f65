package io.chirpwatch.radio.dsp;

import java.util.List;
import java.util.function.Consumer;

/**
 * Cuts a growing run of samples into windows, and gives out each one's spectrum.
 *
 * <p>Window k holds the samples from k times the window length on, so results depend neither on how
 * the samples arrive nor on restarts. A window that the run covers only in part is given out with
 * its real span. Segments lie end to end, which halves the cost of the usual overlap; only a
 * window's last one reaches back, to end with the window.
 */
public final class SpectrumWindows {
  /** Occupancy is judged in slices of about this length. */
  private static final double SLICE_S = 8e-3;

  private final Samples samples;
  private final long windowSamples;
  private final Welch welch;
  private final LevelMeter meter;
  private final Occupancy occupancy;
  private final int sliceSegments;
  private final float[] re;
  private final float[] im;
  private long windowStart;
  private long measuredTo;

  /**
   * Starts or resumes measuring.
   *
   * @param bins the bins of a spectrum: an even number, and best a power of two
   * @param windowSamples the length of a window, at least {@code bins}
   * @param cursor {@code Long.MIN_VALUE} at a run's start, a saved {@link #cursor}, or a multiple
   *     of the window length to begin there
   * @param bands where to measure occupancy
   */
  public SpectrumWindows(
      Samples samples, int bins, long windowSamples, long cursor, List<Occupancy.Band> bands) {
    if (windowSamples < bins) {
      throw new IllegalArgumentException(
          "a window of " + windowSamples + " samples is too short for " + bins + " bins");
    }
    this.samples = samples;
    this.windowSamples = windowSamples;
    welch = new Welch(bins);
    meter = new LevelMeter(bins);
    occupancy = new Occupancy(bands, bins, samples.rateHz());
    sliceSegments = (int) Math.max(1, Math.round(SLICE_S * samples.rateHz() / bins));
    re = new float[bins];
    im = new float[bins];
    windowStart = Math.max(cursor, samples.start());
    measuredTo = windowStart;
  }

  /** Measures what has arrived, and gives out the windows that it completes. */
  public void advance(Consumer<SpectrumWindow> out) {
    while (true) {
      long windowEnd = (Math.floorDiv(windowStart, windowSamples) + 1) * windowSamples;
      while (measuredTo + re.length <= Math.min(windowEnd, samples.end())) {
        samples.read(measuredTo, re.length, re, im);
        meter.add(re, im, re.length);
        welch.add(re, im, re.length);
        measuredTo += re.length;
        closeSlice(sliceSegments);
      }
      if (samples.end() < windowEnd) {
        return;
      }
      close(windowEnd, out);
    }
  }

  /** Ends the run at the last sample held, and gives out all that is left. */
  public void finish(Consumer<SpectrumWindow> out) {
    advance(out);
    if (samples.end() > windowStart) {
      close(samples.end(), out);
    }
  }

  /** How far windows have been given out. An instance rebuilt with it goes on identically. */
  public long cursor() {
    return windowStart;
  }

  /** Samples before this may be dropped. */
  public long neededFrom() {
    return windowStart;
  }

  private void closeSlice(int fewestSegments) {
    int segments = welch.sliceSegments();
    if (segments >= fewestSegments) {
      occupancy.add(welch.closeSlice(), segments);
    }
  }

  private void close(long end, Consumer<SpectrumWindow> out) {
    int left = (int) (end - measuredTo);
    if (left > 0) {
      samples.read(measuredTo, left, re, im);
      meter.add(re, im, left);
      int count = (int) Math.min(re.length, end - windowStart);
      samples.read(end - count, count, re, im);
      welch.add(re, im, count);
    }
    closeSlice(1);
    SpectrumWindow window =
        new SpectrumWindow(
            windowStart, end, samples.rateHz(), welch, meter.clippedFraction(), occupancy);
    welch.reset();
    meter.reset();
    windowStart = end;
    measuredTo = end;
    out.accept(window);
  }
}
