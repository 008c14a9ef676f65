package io.chirpwatch.radio.theory;

/**
 * A complex number.
 *
 * @param re the real part
 * @param im the imaginary part
 */
public record Complex(double re, double im) {
  static final Complex ZERO = new Complex(0, 0);
  static final Complex ONE = new Complex(1, 0);

  /** The absolute value. */
  public double magnitude() {
    return Math.hypot(re, im);
  }

  /** exp(2 pi j turns). */
  static Complex ofTurns(double turns) {
    double radians = 2 * Math.PI * (turns - Math.rint(turns));
    return new Complex(Math.cos(radians), Math.sin(radians));
  }

  Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  Complex minus(Complex other) {
    return new Complex(re - other.re, im - other.im);
  }

  Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  Complex times(double factor) {
    return new Complex(re * factor, im * factor);
  }

  Complex conjugate() {
    return new Complex(re, -im);
  }

  /** The squared magnitude. */
  double power() {
    return re * re + im * im;
  }
}
