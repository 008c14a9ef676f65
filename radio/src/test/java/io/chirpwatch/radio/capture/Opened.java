package io.chirpwatch.radio.capture;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;

/** What the tests of every kind of file share. */
final class Opened {
  static final CaptureOptions RATE = new CaptureOptions(1e6, null, null);

  private Opened() {}

  static byte[] bytes(Capture capture) throws IOException {
    try (CaptureReader reader = new CaptureReader(capture)) {
      return reader.read(0, 100_000);
    }
  }

  /** I, Q, I, Q and so on. */
  static float[] values(Capture capture) throws IOException {
    byte[] bytes = bytes(capture);
    int count = bytes.length / capture.format().bytesPerSample();
    float[] re = new float[count];
    float[] im = new float[count];
    capture.format().decode(bytes, 0, count, re, im, 0);
    float[] values = new float[2 * count];
    for (int i = 0; i < count; i++) {
      values[2 * i] = re[i];
      values[2 * i + 1] = im[i];
    }
    return values;
  }

  /** Noise of this deviation, with a tone of this amplitude at a sixth of the rate or so. */
  static byte[] signal(SampleFormat format, int count, double deviation, double amplitude) {
    Random random = new Random(1);
    float[] re = new float[count];
    float[] im = new float[count];
    for (int i = 0; i < count; i++) {
      re[i] = (float) (deviation * random.nextGaussian() + amplitude * Math.cos(i));
      im[i] = (float) (deviation * random.nextGaussian() + amplitude * Math.sin(i));
    }
    return format.encode(re, im, count);
  }

  static void assertRefused(Path path, CaptureOptions options, String... words) {
    assertThatExceptionOfType(CaptureException.class)
        .isThrownBy(() -> Captures.open(path, options))
        .withMessageContainingAll(words)
        .withMessageNotContaining("\n");
  }
}
