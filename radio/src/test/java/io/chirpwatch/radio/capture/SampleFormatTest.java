package io.chirpwatch.radio.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SampleFormatTest {
  @ParameterizedTest
  @CsvSource({
    "cu8, ff00, 1, -1",
    "cu8, 807f, 0.003921569, -0.003921569",
    "cs8, 4080, 0.5, -1",
    "cs8, 7fff, 0.9921875, -0.0078125",
    "cs16, 00400080, 0.5, -1",
    "cs16, ffff0100, -0.000030517578, 0.000030517578",
    "cf32, 0000003f000040c0, 0.5, -3",
    "cf64, 000000000000e03f00000000000008c0, 0.5, -3",
  })
  void bytesAreIThenQLittleEndian(String label, String hex, float i, float q) {
    SampleFormat format = SampleFormat.parse(label);
    float[] re = {9, 9, 9};
    float[] im = {9, 9, 9};

    format.decode(HexFormat.of().parseHex("aa" + hex + "bb"), 1, 1, re, im, 1);

    assertThat(re).containsExactly(9, i, 9);
    assertThat(im).containsExactly(9, q, 9);
    assertThat(format.encode(new float[] {i}, new float[] {q}, 1))
        .isEqualTo(HexFormat.of().parseHex(hex));
  }

  @Test
  void floatsThatAreNotFiniteBecomeZero() {
    float[] re = {Float.NaN, Float.NEGATIVE_INFINITY};
    float[] im = {Float.POSITIVE_INFINITY, 0.25f};

    SampleFormat.CF32.decode(SampleFormat.CF32.encode(re, im, 2), 0, 2, re, im, 0);

    assertThat(re).containsExactly(0, 0);
    assertThat(im).containsExactly(0, 0.25f);
  }

  @ParameterizedTest
  @CsvSource({"CU8, ff00", "CS8, 7f80", "CS16, ff7f0080"})
  void integerFormatsClipInsteadOfWrapping(SampleFormat format, String hex) {
    assertThat(format.encode(new float[] {1.5f}, new float[] {-7}, 1))
        .isEqualTo(HexFormat.of().parseHex(hex));
  }

  @Test
  void anUnknownLabelListsTheKnownOnes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SampleFormat.parse("cs12"))
        .withMessageContaining("cu8, cs8, cs16, cf32");
  }

  @ParameterizedTest
  @EnumSource(SampleFormat.class)
  void vectorsGiveTheSameBitsAsTheScalarTwin(SampleFormat format) {
    Random random = new Random(1);
    byte[] bytes = new byte[3 + 5000 * format.bytesPerSample()];
    random.nextBytes(bytes); // Some are NaN.
    for (int count : new int[] {0, 1, 15, 16, 17, 63, 5000}) {
      float[][] fast = new float[2][count + 2];
      float[][] twin = new float[2][count + 2];

      ScalarDecoder.decode(format, bytes, 3, count, twin[0], twin[1], 1);

      format.decode(bytes, 3, count, fast[0], fast[1], 1);
      assertThat(Arrays.deepEquals(fast, twin)).isTrue();
      VectorDecoder.decode(format, bytes, 3, count, fast[0], fast[1], 1);
      assertThat(Arrays.deepEquals(fast, twin)).isTrue();
    }
  }

  @ParameterizedTest
  @EnumSource(SampleFormat.class)
  void swappingExchangesIAndQ(SampleFormat format) {
    float[] first = {0.1f, -0.7f, 0.33f};
    float[] second = {-0.9f, 0.2f, 0.01f};
    byte[] bytes = format.encode(first, second, 3);

    format.swapIq(bytes);

    assertThat(bytes).isEqualTo(format.encode(second, first, 3));
  }
}
