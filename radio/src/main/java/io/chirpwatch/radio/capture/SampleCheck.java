package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.ScalarDecoder.DOUBLES;
import static io.chirpwatch.radio.capture.ScalarDecoder.INTS;

import java.util.Arrays;
import java.util.Optional;

/**
 * Tells from their statistics whether bytes are IQ samples of the format that they are said to
 * have. It needs a few thousand, and stays silent when unsure: a radio may well clip or be quiet.
 */
public final class SampleCheck {
  private static final int LEAST_SAMPLES = 256;
  private static final int LEAST_FOR_EVENNESS = 4096;
  private static final int STRETCH_BYTES = 4096;
  private static final int CODES = 256;

  /** The codes in a sixteenth of the range. */
  private static final int BAND = 16;

  private static final String FIX = "; give the true --format";

  private SampleCheck() {}

  /** Why these do not look like IQ samples of this format, and the fix; empty if they do. */
  public static Optional<String> doubt(SampleFormat format, byte[] samples) {
    if (samples.length / format.bytesPerSample() < LEAST_SAMPLES) {
      return Optional.empty();
    }
    return (isFloat(format) ? impossible(format, samples) : otherFormat(format, samples))
        .or(() -> notComplex(format, samples));
  }

  /** The same, where there can be no doubt: integers that are read as floats are wild. */
  static Optional<String> impossible(SampleFormat format, byte[] samples) {
    int size = format.bytesPerSample() / 2;
    int values = isFloat(format) ? samples.length / size : 0;
    int wild = 0;
    int notFinite = 0;
    int tiny = 0;
    for (int i = 0; i < values; i++) {
      double value =
          Math.abs(
              size == Float.BYTES ? floatAt(samples, i) : (double) DOUBLES.get(samples, size * i));
      notFinite += Double.isFinite(value) ? 0 : 1;
      wild += Double.isFinite(value) && value >= CaptureReader.LARGEST ? 1 : 0;
      tiny += value > 0 && value < 1e-30 ? 1 : 0;
    }
    // Small negative integers read as NaN, and small positive ones as next to nothing.
    boolean integers = Math.min(notFinite, tiny) > 0.1 * values;
    return values >= LEAST_SAMPLES && (wild > 0.08 * values || integers)
        ? Optional.of(
            "its values are absurd as %s, so it is not IQ of that format%s"
                .formatted(format.label(), FIX))
        : Optional.empty();
  }

  private static Optional<String> otherFormat(SampleFormat format, byte[] samples) {
    if (looksLikeFloats(samples)) {
      return Optional.of("the samples look like cf32, not " + format.label() + FIX);
    }
    int size = format.bytesPerSample() / 2;
    int[] counts = codes(format, samples, size - 1, samples.length, size);
    // The low bytes of 16-bit values are even, and the high ones are not.
    if (size == 1
        && isEven(codes(format, samples, 0, samples.length, 2))
        && Arrays.stream(bands(codes(format, samples, 1, samples.length, 2))).max().orElse(0)
            > samples.length / 10) {
      return Optional.of("the samples look like cs16, not " + format.label() + FIX);
    }
    if (isEven(counts)) {
      return Optional.of(
          "the values are spread as evenly as random or compressed data, so it is not IQ, or not "
              + format.label()
              + FIX);
    }
    // A strong signal fills the middle under either sign, so the quiet stretches decide.
    int wrapped = 0;
    for (int from = 0; from + STRETCH_BYTES <= samples.length; from += STRETCH_BYTES) {
      wrapped +=
          wrapsAround(codes(format, samples, from + size - 1, from + STRETCH_BYTES, size)) ? 1 : 0;
    }
    if (wrapped <= samples.length / STRETCH_BYTES / 4 && !wrapsAround(counts)) {
      return size == 2 && bytesAreAlike(samples, counts)
          ? Optional.of("the samples look like cs8, not cs16" + FIX)
          : Optional.empty();
    }
    return Optional.of(
        format == SampleFormat.CU8
            ? "the samples look signed (cs8), not cu8; give --format cs8"
            : "the samples look unsigned (cu8), not " + format.label() + "; give --format cu8");
  }

  /** Whether the low and high bytes are spread alike, without being copies of one another. */
  private static boolean bytesAreAlike(byte[] samples, int[] high) {
    int[] low = codes(SampleFormat.CS16, samples, 0, samples.length, 2);
    int unlike = 0;
    for (int code = 0; code < CODES; code++) {
      unlike += Math.abs(low[code] - high[code]);
    }
    int copies = 0;
    for (int at = 0; at + 1 < samples.length; at += 2) {
      copies += samples[at] == samples[at + 1] ? 1 : 0;
    }
    int values = samples.length / 2;
    return unlike < 0.2 * (values - copies) && copies < values / 2;
  }

  /** Counts some of the bytes as unsigned codes, so that the rails are 0 and 255. */
  private static int[] codes(SampleFormat format, byte[] samples, int from, int to, int step) {
    int flip = format == SampleFormat.CU8 ? 0 : 0x80;
    int[] counts = new int[CODES];
    for (int at = from; at < to; at += step) {
      counts[(samples[at] ^ flip) & 0xff]++;
    }
    return counts;
  }

  private static int[] bands(int[] counts) {
    int[] bands = new int[CODES / BAND];
    Arrays.setAll(bands, band -> sum(counts, band * BAND, (band + 1) * BAND));
    return bands;
  }

  /**
   * With the wrong sign, values near zero land at both ends of the range, and leave its middle
   * empty. A radio that clips fills the two rails, but passes through the middle between them.
   */
  private static boolean wrapsAround(int[] counts) {
    int[] rest = counts.clone();
    for (int from : new int[] {0, CODES - BAND}) {
      int rail = from;
      for (int code = from; code < from + BAND; code++) {
        rail = rest[code] > rest[rail] ? code : rail;
      }
      rest[rail] = 0;
    }
    int all = sum(rest, 0, CODES);
    int ends = sum(rest, 0, BAND) + sum(rest, CODES - BAND, CODES);
    int middle = sum(rest, CODES / 2 - BAND, CODES / 2 + BAND);
    boolean bothEnds = sum(counts, 0, BAND) > 0 && sum(counts, CODES - BAND, CODES) > 0;
    return bothEnds && all >= 4 * BAND && ends > 0.05 * all && middle < 0.05 * ends;
  }

  private static boolean isEven(int[] counts) {
    double expected = (double) sum(counts, 0, CODES) * BAND / CODES;
    return sum(counts, 0, CODES) >= LEAST_FOR_EVENNESS
        && Arrays.stream(bands(counts))
            .allMatch(band -> Math.abs(band - expected) <= 0.2 * expected);
  }

  /** Under a fifth of all bit patterns are floats of a sensible size. */
  private static boolean looksLikeFloats(byte[] samples) {
    int nonZero = 0;
    int sensible = 0;
    int changes = 0;
    for (int i = 1; i < samples.length / Float.BYTES; i++) {
      float value = Math.abs(floatAt(samples, i));
      nonZero += value != 0 ? 1 : 0;
      sensible += value > 1e-9f && value < 1e5f ? 1 : 0;
      changes += value != Math.abs(floatAt(samples, i - 1)) ? 1 : 0;
    }
    return changes >= LEAST_SAMPLES && sensible > 0.95 * nonZero;
  }

  /** In a complex signal, I and Q have about the same power and little in common. */
  private static Optional<String> notComplex(SampleFormat format, byte[] samples) {
    int count = samples.length / format.bytesPerSample();
    float[] re = new float[count];
    float[] im = new float[count];
    ScalarDecoder.decode(format, samples, 0, count, re, im, 0);
    double powerI = covariance(re, re);
    double powerQ = covariance(im, im);
    double shared = covariance(re, im);
    if (powerI + powerQ == 0) {
      return Optional.empty();
    } else if (powerI + powerQ < 1e-24) {
      return Optional.of("the level is absurdly low, so it may not be " + format.label() + FIX);
    } else if (shared * shared > 0.9 * powerI * powerQ) {
      return Optional.of(
          "I and Q are nearly the same, so it looks like audio or real samples, not IQ");
    }
    // In a quiet radio, one of the two may barely reach its next code.
    double step = isFloat(format) ? 0 : Math.scalb(2.0, -4 * format.bytesPerSample());
    return Math.max(powerI, powerQ) > 10 * Math.min(powerI, powerQ) + step * step
        ? Optional.of(
            "one of I and Q is far weaker than the other, so it is not IQ, or not "
                + format.label()
                + FIX)
        : Optional.empty();
  }

  private static double covariance(float[] a, float[] b) {
    double sumA = 0;
    double sumB = 0;
    double products = 0;
    for (int i = 0; i < a.length; i++) {
      // From the first value, so that a constant gives exactly 0.
      double x = (double) a[i] - a[0];
      double y = (double) b[i] - b[0];
      if (Math.abs(x) < CaptureReader.LARGEST && Math.abs(y) < CaptureReader.LARGEST) {
        sumA += x;
        sumB += y;
        products += x * y;
      }
    }
    return (products - sumA * sumB / a.length) / a.length;
  }

  private static boolean isFloat(SampleFormat format) {
    return Encoding.of(format).kind() == Encoding.Kind.FLOAT;
  }

  private static float floatAt(byte[] bytes, int index) {
    return Float.intBitsToFloat((int) INTS.get(bytes, Float.BYTES * index));
  }

  private static int sum(int[] counts, int from, int to) {
    return Arrays.stream(counts, from, to).sum();
  }
}
