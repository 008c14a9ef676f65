package io.chirpwatch.radio.theory;

/**
 * One bandwidth of the spectrum, from a whole number of bandwidths above the carrier, with running
 * totals of its power. Each band starts its sums afresh, so that the rounding of strong bands does
 * not swamp the far skirts.
 */
final class Band {
  private final int pointsPerLine;

  /** G B at each point, both ends included. */
  private final double[] density;

  /** The power of each line, both ends included. */
  private final double[] lines;

  /** The power below each point, with half of the first line and all of any line on the point. */
  private final double[] total;

  /** The width between points, over B. */
  private final double step;

  Band(int m, int index, int pointsPerLine) {
    this.pointsPerLine = pointsPerLine;
    step = 1.0 / (m * pointsPerLine);
    density = new double[m * pointsPerLine + 1];
    lines = new double[m + 1];
    for (int first = 0; first < pointsPerLine; first++) {
      SymbolSpectra spectra = new SymbolSpectra(m, index * m + (double) first / pointsPerLine);
      for (int i = first; i < density.length; i += pointsPerLine) {
        density[i] = spectra.density();
        if (first == 0) {
          lines[i / pointsPerLine] = spectra.linePower();
        }
        spectra.step();
      }
    }
    total = new double[density.length];
    total[0] = lines[0] / 2;
    for (int i = 1; i < total.length; i++) {
      total[i] = total[i - 1] + step * (density[i - 1] + density[i]) / 2 + lineAt(i);
    }
  }

  double density(int point) {
    return density[point];
  }

  double line(int n) {
    return lines[n];
  }

  /** The power in so many line spacings from the band's start. Lines at the ends count half. */
  double upTo(double spacings) {
    double position = spacings * pointsPerLine;
    int i = (int) position;
    double part = position - i;
    if (part == 0) {
      return total[i] - lineAt(i) / 2;
    }
    // The density runs straight between points.
    return total[i] + step * part * (density[i] + (density[i + 1] - density[i]) * part / 2);
  }

  private double lineAt(int point) {
    return point % pointsPerLine == 0 ? lines[point / pointsPerLine] : 0;
  }
}
