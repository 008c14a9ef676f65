package io.chirpwatch.radio.capture;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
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
  CF32(8);

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle SHORTS =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int FLOAT_EXPONENT = 0x7f800000;
  private static final float[] UNSIGNED_LEVELS = new float[256];
  private static final float[] SIGNED_LEVELS = new float[256];

  static {
    for (int code = 0; code < 256; code++) {
      UNSIGNED_LEVELS[code] = (code - 127.5f) / 127.5f;
      SIGNED_LEVELS[code] = (byte) code / 128f;
    }
  }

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
    switch (this) {
      case CU8 -> decode8(UNSIGNED_LEVELS, bytes, offset, count, re, im, at);
      case CS8 -> decode8(SIGNED_LEVELS, bytes, offset, count, re, im, at);
      case CS16 -> decode16(bytes, offset, count, re, im, at);
      case CF32 -> decode32(bytes, offset, count, re, im, at);
    }
  }

  private static void decode8(
      float[] levels, byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    // Masking by the table's own length lets the compiler drop the bounds checks on it.
    int mask = levels.length - 1;
    for (int i = 0; i < count; i++) {
      re[at + i] = levels[bytes[offset + 2 * i] & mask];
      im[at + i] = levels[bytes[offset + 2 * i + 1] & mask];
    }
  }

  private static void decode16(
      byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    for (int i = 0; i < count; i++) {
      int pair = (int) INTS.get(bytes, offset + 4 * i);
      re[at + i] = (short) pair * 0x1p-15f;
      im[at + i] = (pair >> 16) * 0x1p-15f;
    }
  }

  private static void decode32(
      byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    for (int i = 0; i < count; i++) {
      re[at + i] = finite((int) INTS.get(bytes, offset + 8 * i));
      im[at + i] = finite((int) INTS.get(bytes, offset + 8 * i + 4));
    }
  }

  private static float finite(int bits) {
    return (bits & FLOAT_EXPONENT) == FLOAT_EXPONENT ? 0 : Float.intBitsToFloat(bits);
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
    }
  }

  private static int quantize(float value, int lowest, int highest) {
    return Math.max(lowest, Math.min(highest, Math.round(value)));
  }
}
