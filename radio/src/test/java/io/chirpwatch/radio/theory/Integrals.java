package io.chirpwatch.radio.theory;

import java.util.function.DoubleFunction;

/** Brute-force integration, to hold the closed forms against. */
final class Integrals {
  private Integrals() {}

  /** Simpson's rule with an even number of steps. */
  static Complex simpson(DoubleFunction<Complex> f, double to, int steps) {
    Complex sum = f.apply(0).plus(f.apply(to));
    for (int i = 1; i < steps; i++) {
      sum = sum.plus(f.apply(to * i / steps).times(i % 2 == 1 ? 4 : 2));
    }
    return sum.times(to / steps / 3);
  }

  static double distance(Complex a, Complex b) {
    return a.minus(b).magnitude();
  }
}
