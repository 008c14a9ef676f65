package io.chirpwatch.radio.theory;

/**
 * The Fourier transforms X(f; a) of all M symbols, summed into the power spectrum at frequencies
 * one line spacing (B/M) apart.
 *
 * <p>With v = f M, s = a - M/2 - v and F(s) = K(s sqrt(2/M)), the two Fresnel terms of X, before
 * and after the wrap, combine to
 *
 * <pre>
 * X(f; a) = sqrt(M/2) exp(-j pi s^2/M) (A + (z - 1) F(s))
 * where z = exp(-2 pi j v) and A = F(M/2 - v) - z F(-M/2 - v)
 * </pre>
 *
 * <p>Only s depends on the symbol, and a step of one line shifts every s by one. So the sums over
 * the symbols slide, and each further frequency costs two Fresnel integrals instead of M.
 */
final class SymbolSpectra {
  private final int m;
  private final Complex z;
  private double lines;
  private double sumOfFresnelPower;
  private Complex sumOfFresnel = Complex.ZERO;
  private Complex sumOfPhase = Complex.ZERO;
  private Complex sumOfProduct = Complex.ZERO;

  /** F(s) for symbol 0, and for the symbol after the last. */
  private Complex first;

  private Complex beyond;

  /** Starts at the frequency v = {@code lines}, which need not be whole. */
  SymbolSpectra(int m, double lines) {
    this.m = m;
    this.lines = lines;
    z = Complex.ofTurns(-lines);
    for (int symbol = 0; symbol < m; symbol++) {
      include(symbol, 1);
    }
    first = fresnel(argument(0));
    beyond = fresnel(argument(m));
  }

  /** Moves up by one line spacing. */
  void step() {
    lines++;
    first = include(0, 1);
    beyond = include(m, -1);
  }

  /** G B, the continuous density: the variance of X over the symbols, divided by M. */
  double density() {
    Complex a = beyond.minus(z.times(first));
    Complex b = z.minus(Complex.ONE);
    double meanPower =
        a.power()
            + (2 * a.conjugate().times(b).times(sumOfFresnel).re() + b.power() * sumOfFresnelPower)
                / m;
    return meanPower / 2 - m * linePower();
  }

  /** The power of a line, if v is whole: the mean of X over the symbols, over M, squared. */
  double linePower() {
    Complex a = beyond.minus(z.times(first));
    Complex sum = a.times(sumOfPhase).plus(z.minus(Complex.ONE).times(sumOfProduct));
    return sum.power() / (2 * Math.pow(m, 3));
  }

  /** Adds a symbol's terms to the sums, or takes them out, and returns its F(s). */
  private Complex include(int symbol, int sign) {
    double s = argument(symbol);
    Complex f = fresnel(s);
    Complex phase = Complex.ofTurns(-s * s / (2 * m)).times(sign);
    sumOfFresnelPower += sign * f.power();
    sumOfFresnel = sumOfFresnel.plus(f.times(sign));
    sumOfPhase = sumOfPhase.plus(phase);
    sumOfProduct = sumOfProduct.plus(phase.times(f));
    return f;
  }

  private double argument(int symbol) {
    return symbol - m / 2.0 - lines;
  }

  /**
   * F(s), less its value far above the band. X is blind to a constant in F, and without this one
   * the small skirts would be differences of large sums.
   */
  private Complex fresnel(double s) {
    return Fresnel.integral(s * Math.sqrt(2.0 / m)).plus(new Complex(0.5, 0.5));
  }
}
