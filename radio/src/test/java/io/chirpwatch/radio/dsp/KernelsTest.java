package io.chirpwatch.radio.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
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
  @ValueSource(ints = {16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 100})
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
      assertThat(fft.bin(fft.position(bin))).isEqualTo(bin);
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

    vector.multiply(a, b, 3, c, d, got[0], got[1], 0, count);
    scalar.multiply(a, b, 3, c, d, expected[0], expected[1], 0, count);
    assertThat(got).isDeepEqualTo(expected);
    vector.scale(a, 3, c, got[0], count);
    scalar.scale(a, 3, c, expected[0], count);
    assertThat(vector.power(c, d, got[1], count))
        .isCloseTo(scalar.power(c, d, expected[1], count), within(0.01f));
    assertThat(got).isDeepEqualTo(expected);
    float[] padded = noise(count + 7);
    float[] taps = noise(8);
    vector.convolve(padded, 2, taps, 1, got[0], count);
    scalar.convolve(padded, 2, taps, 1, expected[0], count);
    assertThat(got[0]).isEqualTo(expected[0]);
    assertThat(vector.dot(a, 1, b, 2, count))
        .isCloseTo(scalar.dot(a, 1, b, 2, count), within(1e-3f));
    assertThat(vector.max(got[1], count)).isEqualTo(scalar.max(got[1], count)).isPositive();
    float[][] peaks = {got[1].clone(), got[1].clone()};
    vector.accumulate(a, b, got[0], peaks[0], count);
    scalar.accumulate(a, b, expected[0], peaks[1], count);
    assertThat(got[0]).isEqualTo(expected[0]);
    assertThat(peaks[0]).isEqualTo(peaks[1]);
  }

  @ParameterizedTest
  @ValueSource(ints = {15, 32, 100})
  void correlationsAndAccumulatedProductsMatch(int count) {
    float[][] in = {noise(count + 3), noise(count + 3), noise(count + 1), noise(count + 1)};
    float[][] product = new float[2][count];
    scalar.multiply(
        in[0],
        in[1],
        3,
        Arrays.copyOfRange(in[2], 1, count + 1),
        Arrays.copyOfRange(in[3], 1, count + 1),
        product[0],
        product[1],
        0,
        count);
    float[] ones = new float[count];
    Arrays.fill(ones, 1);
    double expected =
        Math.pow(scalar.dot(product[0], 0, ones, 0, count), 2)
            + Math.pow(scalar.dot(product[1], 0, ones, 0, count), 2);
    for (Kernels kernels : new Kernels[] {vector, scalar}) {
      assertThat((double) kernels.correlate(in[0], in[1], 3, in[2], in[3], 1, count))
          .isCloseTo(expected, within(1e-2));
      float[] sum = in[1].clone();
      kernels.multiplyAdd(in[0], 3, in[2], 1, sum, 2, count);
      for (int i = 0; i < count; i++) {
        assertThat(sum[2 + i]).isEqualTo(in[1][2 + i] + in[0][3 + i] * in[2][1 + i]);
      }
    }
  }

  @Test
  void aSweepMatchesSineAndCosine() {
    int count = 251;
    for (Kernels kernels : new Kernels[] {vector, scalar}) {
      float[] re = new float[count + 2];
      float[] im = new float[count + 2];
      Arrays.fill(re, 3);
      kernels.addSweep(0.5f, 0.3f, -0.41f, 1e-4f, re, im, 2, count);
      for (int i = 0; i < count; i++) {
        double angle = 2 * Math.PI * (0.3f + (double) -0.41f * i + 1e-4 * i * i);
        assertThat((double) re[2 + i]).isCloseTo(3 + 0.5 * Math.cos(angle), within(5e-5));
        assertThat((double) im[2 + i]).isCloseTo(0.5 * Math.sin(angle), within(5e-5));
      }
    }
  }

  @Test
  void slidingSumsKeepNoTraceOfOldTerms() {
    int count = 37;
    int[] history = new int[count];
    int[] lateHistory = new int[count];
    for (int step = 0; step < 200; step++) {
      float[] re = noise(count + 1);
      float[] im = noise(count + 1);
      re[1 + step % count] = step % 2 == 0 ? Float.NaN : Float.NEGATIVE_INFINITY;
      int greatest = vector.slide(re, im, 1, 9.7f, history, count);
      int[] sums =
          Arrays.stream(history)
              .map(h -> (h & 255) + (h >> 8 & 255) + (h >> 16 & 255) + (h >> 24))
              .toArray();
      assertThat(greatest >>> 16)
          .isEqualTo(Arrays.stream(sums).max().orElseThrow())
          .isEqualTo(sums[greatest & 0xFFFF]);
      assertThat(history[step % count] & 255).isEqualTo(Kernels.SLIDE_CAP);
      int plain = (step + 1) % count;
      float power = re[1 + plain] * re[1 + plain] + im[1 + plain] * im[1 + plain];
      assertThat(history[plain] & 255)
          .isEqualTo(Math.min(Kernels.SLIDE_CAP, Math.round(9.7f * power)));
      if (step >= 196) {
        scalar.slide(re, im, 1, 9.7f, lateHistory, count);
      }
    }
    assertThat(history).isEqualTo(lateHistory);
  }

  @Test
  void aRangePastAnArrayIsRefusedBeforeAnythingIsWritten() {
    float[] sum = new float[64];
    assertThatThrownBy(() -> vector.multiplyAdd(noise(80), 0, noise(80), 0, sum, 0, 80))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(sum).containsOnly(0);
  }
}
