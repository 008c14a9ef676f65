package io.chirpwatch.radio.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each vector kernel against its scalar twin, at lengths that the lanes do and do not divide. */
class KernelsTest {
  private final Kernels vector = new VectorKernels();
  private final Kernels scalar = new ScalarKernels();
  private final Random random = new Random(1);

  private float[] noise(int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  @Test
  void vectorKernelsAreChosenWhenTheModuleIsThere() {
    assertThat(Kernels.FASTEST).isInstanceOf(VectorKernels.class);
    assertThat(Fft.ofSize(1024)).isInstanceOf(VectorFft.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 32, 64, 128, 256, 2048, 4096, 100})
  void fftMatchesJTransforms(int size) {
    float[] re = noise(size);
    float[] im = noise(size);
    float[][] expected = {re.clone(), im.clone()};
    float[][] ordered = {re.clone(), im.clone()};
    Fft fft = vector.fft(size);
    scalar.fft(size).forward(expected[0], expected[1]);
    fft.forward(ordered[0], ordered[1]);
    fft.forwardUnordered(re, im);

    assertThat(ordered[0]).containsExactly(expected[0], within(1e-3f));
    assertThat(ordered[1]).containsExactly(expected[1], within(1e-3f));
    for (int bin = 0; bin < size; bin++) {
      assertThat(re[fft.position(bin)]).isEqualTo(ordered[0][bin]);
      assertThat(fft.position(fft.position(bin))).isEqualTo(bin);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 15, 16, 100, 1024})
  void productsAndSumsMatch(int count) {
    float[] a = noise(count + 3);
    float[] b = noise(count + 3);
    float[] c = noise(count);
    float[] d = noise(count);
    float[][] got = new float[2][count];
    float[][] expected = new float[2][count];

    vector.multiply(a, b, 3, c, d, got[0], got[1], count);
    scalar.multiply(a, b, 3, c, d, expected[0], expected[1], count);
    assertThat(got).isDeepEqualTo(expected);
    vector.scale(a, 3, c, got[0], count);
    scalar.scale(a, 3, c, expected[0], count);
    assertThat(vector.power(c, d, got[1], count))
        .isCloseTo(scalar.power(c, d, expected[1], count), within(0.01f));
    assertThat(got).isDeepEqualTo(expected);
    assertThat(vector.dot(a, 1, b, 2, count))
        .isCloseTo(scalar.dot(a, 1, b, 2, count), within(1e-3f));
    assertThat(vector.max(a, count)).isEqualTo(scalar.max(a, count));
  }

  @Test
  void phasorsMatchSineAndCosine() {
    float[] turns = noise(1003);
    float[] re = new float[turns.length];
    float[] im = new float[turns.length];
    for (Kernels kernels : new Kernels[] {vector, scalar}) {
      kernels.phasors(turns, re, im, turns.length);
      for (int i = 0; i < turns.length; i++) {
        assertThat((double) re[i]).isCloseTo(Math.cos(2 * Math.PI * turns[i]), within(1e-5));
        assertThat((double) im[i]).isCloseTo(Math.sin(2 * Math.PI * turns[i]), within(1e-5));
      }
    }
  }

  @Test
  void slidingSumsKeepNoTraceOfOldTerms() {
    int count = 37;
    float[][] history = new float[3][count];
    float[] sum = new float[count];
    float[][] lateHistory = new float[3][count];
    float[] lateSum = new float[count];
    for (int step = 0; step < 200; step++) {
      float[] powers = new float[count];
      scalar.power(noise(count), noise(count), powers, count);
      float greatest = vector.slide(powers, 1.7f, 8, history[step % 3], sum, count);
      assertThat(greatest).isEqualTo(scalar.max(sum, count)).isLessThanOrEqualTo(24);
      if (step >= 197) {
        scalar.slide(powers, 1.7f, 8, lateHistory[step % 3], lateSum, count);
      }
    }
    assertThat(sum).isEqualTo(lateSum);
  }
}
