package io.chirpwatch.radio.theory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FresnelTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, -1, 1.999, 2.001, 2.7, -4.5, 9, 17.4, 40})
  void agreesWithNumericalIntegration(double x) {
    Complex expected = Integrals.simpson(t -> Complex.ofTurns(t * t / 4), x, 400_000);
    assertThat(Integrals.distance(Fresnel.integral(x), expected)).isLessThan(3e-12);
  }
}
