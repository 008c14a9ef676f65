package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.ScalarDecoder.DOUBLES;
import static io.chirpwatch.radio.capture.ScalarDecoder.INTS;
import static io.chirpwatch.radio.capture.ScalarDecoder.SHORTS;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** How one complex sample is laid out in bytes: I, then Q, little-endian. */
public enum SampleFormat {
  /** Unsigned 8-bit, with zero at 127.5, as from an RTL-SDR. */
  CU8(2),
  /** Signed 8-bit, as from a HackRF. */
  CS8(2),
  /** Signed 16-bit. */
  CS16(4),
  /** 32-bit float, with full scale at 1. */
  CF32(8),
  /** 64-bit float, with full scale at 1. */
  CF64(16);

  private static final boolean VECTORS =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  private final int bytesPerSample;

  SampleFormat(int bytesPerSample) {
    this.bytesPerSample = bytesPerSample;
  }

  /** Bytes in one complex sample. */
  public int bytesPerSample() {
    return bytesPerSample;
  }

  /** The name that users type, such as {@code cu8}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Finds a format by its label, in any letter case.
   *
   * @throws IllegalArgumentException if there is none; the message lists the labels
   */
  public static SampleFormat parse(String label) {
    for (SampleFormat format : values()) {
      if (format.name().equalsIgnoreCase(label.strip())) {
        return format;
      }
    }
    throw new IllegalArgumentException(
        "unknown sample format '" + label + "'; use one of " + labels());
  }

  static String labels() {
    return Arrays.stream(values()).map(SampleFormat::label).collect(Collectors.joining(", "));
  }

  /**
   * Converts {@code count} samples, from byte {@code offset} on, into {@code re} and {@code im}
   * from element {@code at} on. Full scale is 1. A value that is not finite becomes 0.
   */
  public void decode(byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    int done = VECTORS ? VectorDecoder.decodeSome(this, bytes, offset, count, re, im, at) : 0;
    ScalarDecoder.decode(
        this, bytes, offset + done * bytesPerSample, count - done, re, im, at + done);
  }

  /** Exchanges I and Q, in place, in every whole sample. That mirrors the spectrum. */
  public void swapIq(byte[] bytes) {
    int half = bytesPerSample / 2;
    for (int part = 0; part < half; part++) {
      for (int i = part; i - part + bytesPerSample <= bytes.length; i += bytesPerSample) {
        byte first = bytes[i];
        bytes[i] = bytes[i + half];
        bytes[i + half] = first;
      }
    }
  }

  /** Converts the first {@code count} samples to bytes. Integer formats clip, as a radio does. */
  public byte[] encode(float[] re, float[] im, int count) {
    byte[] bytes = new byte[count * bytesPerSample];
    for (int i = 0; i < count; i++) {
      put(bytes, i * bytesPerSample, re[i]);
      put(bytes, i * bytesPerSample + bytesPerSample / 2, im[i]);
    }
    return bytes;
  }

  private void put(byte[] bytes, int offset, float value) {
    switch (this) {
      case CU8 -> bytes[offset] = (byte) quantize(value * 127.5f + 127.5f, 0, 255);
      case CS8 -> bytes[offset] = (byte) quantize(value * 128, -128, 127);
      case CS16 -> SHORTS.set(bytes, offset, (short) quantize(value * 32768, -32768, 32767));
      case CF32 -> INTS.set(bytes, offset, Float.floatToRawIntBits(value));
      case CF64 -> DOUBLES.set(bytes, offset, (double) value);
    }
  }

  private static int quantize(float value, int lowest, int highest) {
    return Math.max(lowest, Math.min(highest, Math.round(value)));
  }
}
