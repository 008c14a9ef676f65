package io.chirpwatch.radio.theory;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The power spectrum of LoRa with independent, uniform symbols and a total power of 1: a continuous
 * part, and lines at the multiples of B/M. It is even in frequency. Safe to share between threads.
 */
public final class Spectrum {
  /** How many bandwidths from the carrier the spectrum is computed to better than 0.01 dB. */
  public static final int FARTHEST_F_OVER_B = 1000;

  /** How far powers are summed, in bandwidths. Under 1e-5 of the power lies beyond. */
  private static final int SUMMED_TO = 8;

  private static final Map<Integer, Spectrum> CACHE = new ConcurrentHashMap<>();

  private final int m;
  private @Nullable Sums sums;

  private Spectrum(int sf) {
    m = new Modulation(sf).chips();
  }

  /** The spectrum of a spreading factor from 3 to 12. Its sums are computed once, when needed. */
  public static Spectrum of(int sf) {
    return CACHE.computeIfAbsent(sf, Spectrum::new);
  }

  /** The continuous density times the bandwidth, G B, which is about 1 inside the sweep. */
  public double continuous(double fOverB) {
    return new SymbolSpectra(m, lines(fOverB)).density();
  }

  /** The power of the line at this frequency; empty between lines. */
  public OptionalDouble line(double fOverB) {
    double lines = lines(fOverB);
    return Math.abs(lines - Math.rint(lines)) < 1e-9
        ? OptionalDouble.of(new SymbolSpectra(m, Math.rint(lines)).linePower())
        : OptionalDouble.empty();
  }

  /**
   * The power between two frequencies, lines included; a line on a boundary counts half. What lies
   * more than 8 bandwidths from the carrier is left out.
   */
  public double power(double fromOverB, double toOverB) {
    return sums().upTo(toOverB * m) - sums().upTo(fromOverB * m);
  }

  /** The lines' total power, summed line by line. In theory it is 1/M. */
  public double discretePower() {
    double[] lines = sums().lines;
    return 2 * lines[lines.length - 1];
  }

  /** The width around the carrier that holds 99% of the power, in bandwidths. */
  public double b99() {
    double narrow = 0;
    double wide = SUMMED_TO;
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

  private double lines(double fOverB) {
    if (!(Math.abs(fOverB) <= FARTHEST_F_OVER_B)) {
      throw new IllegalArgumentException(
          "f/B must be within " + FARTHEST_F_OVER_B + " of the carrier, not " + fOverB);
    }
    return Math.abs(fOverB) * m;
  }

  private synchronized Sums sums() {
    if (sums == null) {
      sums = new Sums(m);
    }
    return sums;
  }

  /** Running totals of the power, from the carrier upward. */
  private static final class Sums {
    /** Cells a line spacing. The density's finest ripple has a period of one spacing. */
    private final int cells;

    /** Element i is the continuous power in the first i cells. */
    private final double[] continuous;

    /** Element n is the power of lines 1 to n, and half of line 0. */
    private final double[] lines;

    Sums(int m) {
      cells = Math.max(4, 1024 / m);
      lines = new double[SUMMED_TO * m + 1];
      SymbolSpectra onLines = new SymbolSpectra(m, 0);
      lines[0] = onLines.linePower() / 2;
      for (int n = 1; n < lines.length; n++) {
        onLines.step();
        lines[n] = lines[n - 1] + onLines.linePower();
      }
      continuous = new double[SUMMED_TO * m * cells + 1];
      for (int cell = 0; cell < cells; cell++) {
        SymbolSpectra atMiddles = new SymbolSpectra(m, (cell + 0.5) / cells);
        for (int i = cell + 1; i < continuous.length; i += cells) {
          continuous[i] = atMiddles.density() / (m * cells);
          atMiddles.step();
        }
      }
      for (int i = 1; i < continuous.length; i++) {
        continuous[i] += continuous[i - 1];
      }
    }

    /** The power from the carrier to a frequency in line spacings; negative below the carrier. */
    double upTo(double frequency) {
      double v = Math.min(Math.abs(frequency), lines.length - 1);
      int cell = Math.min((int) (v * cells), continuous.length - 2);
      double inCell = (continuous[cell + 1] - continuous[cell]) * (v * cells - cell);
      int n = (int) v;
      double discrete = v == n && n > 0 ? (lines[n - 1] + lines[n]) / 2 : lines[n];
      return Math.signum(frequency) * (continuous[cell] + inCell + discrete);
    }
  }
}
