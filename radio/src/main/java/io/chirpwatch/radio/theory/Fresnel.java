package io.chirpwatch.radio.theory;

/** The Fresnel integrals as one function: K(x) = C(x) + j S(x), the integral of exp(j pi t^2/2). */
final class Fresnel {
  /** Up to here the power series loses at most two digits to cancellation. */
  private static final double SERIES_TO = 2;

  private static final int SERIES_TERMS = 42;
  private static final Complex AT_INFINITY = new Complex(0.5, 0.5);

  private Fresnel() {}

  static Complex integral(double x) {
    if (Math.abs(x) <= SERIES_TO) {
      return series(x);
    }
    return AT_INFINITY.minus(tail(Math.abs(x))).times(Math.signum(x));
  }

  /** The integrand's Taylor series, term by term: the sum of x (j pi x^2/2)^n / (n! (2n + 1)). */
  private static Complex series(double x) {
    Complex term = new Complex(x, 0);
    Complex sum = term;
    for (int n = 1; n < SERIES_TERMS; n++) {
      term = term.times(new Complex(0, Math.PI * x * x / 2 / n));
      sum = sum.plus(term.times(1.0 / (2 * n + 1)));
    }
    return sum;
  }

  /**
   * The integral from x on: (1 + j)/2 erfc(z), where z = (1 - j) x sqrt(pi)/2. Laplace's continued
   * fraction gives sqrt(pi) exp(z^2) erfc(z) = 1/(z + (1/2)/(z + (2/2)/(z + (3/2)/(z + ...)))).
   */
  private static Complex tail(double x) {
    double z = x * Math.sqrt(Math.PI) / 2;
    double re = z;
    double im = -z;
    // The error after n levels falls as exp(-x sqrt(2 pi n)).
    for (int n = 10 + (int) (300 / (x * x)); n > 0; n--) {
      double ratio = n / 2.0 / (re * re + im * im);
      re = z + ratio * re;
      im = -z - ratio * im;
    }
    Complex fraction = new Complex(re, -im).times(1 / (Math.sqrt(Math.PI) * (re * re + im * im)));
    return AT_INFINITY.times(Complex.ofTurns(x * x / 4)).times(fraction);
  }
}
