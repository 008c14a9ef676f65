package io.chirpwatch.radio.theory;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The power spectrum of LoRa with independent, uniform symbols and a total power of 1: a continuous
 * part, and lines at the multiples of B/M. It is even in frequency. Safe to share between threads.
 *
 * <p>An argument out of range throws {@link IllegalArgumentException}.
 */
public final class Spectrum {
  /**
   * The spectrum at one frequency.
   *
   * @param continuous the continuous density times the bandwidth
   * @param line the power of the line there; empty between lines
   */
  public record Point(double fOverB, double continuous, OptionalDouble line) {}

  /** How many bandwidths from the carrier the spectrum is computed to better than 0.01 dB. */
  public static final int FARTHEST_F_OVER_B = 1000;

  /** How far the lines are summed, in bandwidths. Under 1e-5 of their power lies beyond. */
  private static final int LINES_SUMMED_TO = 8;

  /** The most points of a grid or a DFT, which keeps them to about 200 MB. */
  private static final int MOST_POINTS = 1 << 22;

  private static final int CACHED_BANDS = 16;
  private static final Map<Integer, Spectrum> CACHE = new ConcurrentHashMap<>();

  private final Modulation modulation;
  private final int m;

  /** From the least recently used to the most. */
  private final Map<Integer, Band> bands = new LinkedHashMap<>(CACHED_BANDS, 1, true);

  private Spectrum(int sf) {
    modulation = new Modulation(sf);
    m = modulation.chips();
  }

  /** The spectrum of a spreading factor from 3 to 12. It keeps the sums that it has needed. */
  public static Spectrum of(int sf) {
    return CACHE.computeIfAbsent(sf, Spectrum::new);
  }

  /** The continuous density times the bandwidth, G B, which is about 1 inside the sweep. */
  public double continuous(double fOverB) {
    return new SymbolSpectra(m, lines(fOverB)).density();
  }

  /** The power of the line at this frequency; empty between lines. */
  public OptionalDouble line(double fOverB) {
    double lines = onLine(lines(fOverB));
    return lines == Math.rint(lines)
        ? OptionalDouble.of(new SymbolSpectra(m, lines).linePower())
        : OptionalDouble.empty();
  }

  /**
   * The whole spectrum from Fresnel integrals: from the carrier up to a frequency, in steps of B /
   * (M {@code pointsPerLine}).
   */
  public List<Point> byFresnel(double toOverB, int pointsPerLine) {
    int count = points(toOverB, pointsPerLine);
    List<Point> points = new ArrayList<>();
    for (int index = 0; points.size() < count; index++) {
      Band band = new Band(m, index, pointsPerLine);
      for (int i = 0; i < m * pointsPerLine && points.size() < count; i++) {
        points.add(
            point(points.size(), pointsPerLine, band.density(i), band.line(i / pointsPerLine)));
      }
    }
    return List.copyOf(points);
  }

  /**
   * The same points from the DFTs of the sampled waveforms, padded with zeros to {@code
   * pointsPerLine} times their length. Aliasing lifts the skirts by about 29 (f / (B {@code
   * samplesPerChip}))^2 dB.
   *
   * @param samplesPerChip 2 to 256, and at least twice {@code toOverB}
   */
  public List<Point> byDft(double toOverB, int pointsPerLine, int samplesPerChip) {
    int count = points(toOverB, pointsPerLine);
    require(
        samplesPerChip >= 2 && samplesPerChip <= 256,
        "the DFT takes 2 to 256 samples a chip, not " + samplesPerChip);
    require(
        toOverB <= samplesPerChip / 2.0,
        "f/B = " + toOverB + " is beyond half of " + samplesPerChip + " samples a chip");
    require(
        (long) m * pointsPerLine * samplesPerChip <= MOST_POINTS,
        "the DFT would have over " + MOST_POINTS + " points; pad or oversample less");
    DftSpectrum dft = new DftSpectrum(modulation, samplesPerChip, pointsPerLine);
    return IntStream.range(0, count)
        .mapToObj(i -> point(i, pointsPerLine, dft.density(i), dft.linePower(i)))
        .toList();
  }

  /**
   * The power in a bin of any width, lines included; a line on a boundary counts half. It is good
   * to 0.1 dB in the narrowest bins, and to 0.01 dB from a width of B/M on. What lies beyond {@link
   * #FARTHEST_F_OVER_B} is left out.
   */
  public double power(double fromOverB, double toOverB) {
    if (fromOverB > toOverB) {
      return -power(toOverB, fromOverB);
    }
    if (Double.isNaN(fromOverB) || Double.isNaN(toOverB)) {
      return Double.NaN;
    }
    return above(Math.max(0, fromOverB), toOverB) + above(Math.max(0, -toOverB), -fromOverB);
  }

  /** The lines' total power, summed line by line. In theory it is 1/M. */
  public double discretePower() {
    SymbolSpectra onLines = new SymbolSpectra(m, 0);
    double sum = onLines.linePower();
    for (int n = 1; n <= LINES_SUMMED_TO * m; n++) {
      onLines.step();
      sum += 2 * onLines.linePower();
    }
    return sum;
  }

  /** The width around the carrier that holds 99% of the power, in bandwidths. */
  public double b99() {
    double narrow = 0;
    double wide = 2;
    while (wide - narrow > 1e-9) {
      double width = (narrow + wide) / 2;
      if (power(-width / 2, width / 2) < 0.99) {
        narrow = width;
      } else {
        wide = width;
      }
    }
    return narrow;
  }

  static double checked(double fOverB) {
    if (!(Math.abs(fOverB) <= FARTHEST_F_OVER_B)) {
      throw new IllegalArgumentException(
          "f/B must be within " + FARTHEST_F_OVER_B + " of the carrier, not " + fOverB);
    }
    return fOverB;
  }

  /** The power between two frequencies above the carrier; 0 unless {@code from} is the lower. */
  private double above(double fromOverB, double toOverB) {
    double from = onLine(fromOverB * m);
    double to = onLine(Math.min(toOverB, FARTHEST_F_OVER_B) * m);
    double sum = 0;
    for (int index = (int) (from / m); from < to && index * m < to; index++) {
      Band band = band(index);
      sum += band.upTo(Math.min(to - index * m, m)) - band.upTo(Math.max(from - index * m, 0));
      // The skirts fall as the fourth power, so less than this lies beyond the band.
      if (band.upTo(m) * (index + 1) < 1e-6 * sum) {
        break;
      }
    }
    return sum;
  }

  private synchronized Band band(int index) {
    // The density's finest ripple has a period of one line spacing.
    Band band = bands.computeIfAbsent(index, i -> new Band(m, i, Math.max(8, 2048 / m)));
    if (bands.size() > CACHED_BANDS) {
      bands.remove(bands.keySet().iterator().next());
    }
    return band;
  }

  private int points(double toOverB, int pointsPerLine) {
    require(checked(toOverB) >= 0, "a spectrum runs from f/B = 0 upward, not to " + toOverB);
    require(
        pointsPerLine >= 1 && pointsPerLine <= 256,
        "a line spacing takes 1 to 256 points, not " + pointsPerLine);
    double steps = Math.floor(onLine(toOverB * m * pointsPerLine));
    require(steps < MOST_POINTS, "the spectrum would have over " + MOST_POINTS + " points");
    return (int) steps + 1;
  }

  private Point point(int index, int pointsPerLine, double density, double line) {
    return new Point(
        (double) index / (m * pointsPerLine),
        density,
        index % pointsPerLine == 0 ? OptionalDouble.of(line) : OptionalDouble.empty());
  }

  private double lines(double fOverB) {
    return Math.abs(checked(fOverB)) * m;
  }

  /** Moves a frequency, in line spacings, onto a line that it misses only through rounding. */
  private static double onLine(double lines) {
    return Math.abs(lines - Math.rint(lines)) < 1e-9 ? Math.rint(lines) : lines;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}
