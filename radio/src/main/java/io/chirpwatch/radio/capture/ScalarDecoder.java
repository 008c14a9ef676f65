package io.chirpwatch.radio.capture;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Converts bytes to I and Q a sample at a time. {@link VectorDecoder} gives identical values. */
final class ScalarDecoder {
  static final VarHandle SHORTS = view(short[].class);
  static final VarHandle INTS = view(int[].class);
  static final VarHandle DOUBLES = view(double[].class);

  static final float CU8_ZERO = 127.5f;
  static final float CU8_STEP = 1 / CU8_ZERO;
  static final float CS8_STEP = 0x1p-7f;
  static final float CS16_STEP = 0x1p-15f;

  private static final int FLOAT_EXPONENT = 0x7f800000;
  private static final float[] UNSIGNED_LEVELS = new float[256];
  private static final float[] SIGNED_LEVELS = new float[256];

  static {
    for (int code = 0; code < 256; code++) {
      UNSIGNED_LEVELS[code] = (code - CU8_ZERO) * CU8_STEP;
      SIGNED_LEVELS[code] = (byte) code * CS8_STEP;
    }
  }

  private ScalarDecoder() {}

  static void decode(
      SampleFormat format, byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    switch (format) {
      case CU8 -> decode8(UNSIGNED_LEVELS, bytes, offset, count, re, im, at);
      case CS8 -> decode8(SIGNED_LEVELS, bytes, offset, count, re, im, at);
      case CS16 -> decode16(bytes, offset, count, re, im, at);
      case CF32 -> decode32(bytes, offset, count, re, im, at);
      case CF64 -> decode64(bytes, offset, count, re, im, at);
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
      re[at + i] = (short) pair * CS16_STEP;
      im[at + i] = (pair >> 16) * CS16_STEP;
    }
  }

  private static void decode32(
      byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    for (int i = 0; i < count; i++) {
      re[at + i] = finite((int) INTS.get(bytes, offset + 8 * i));
      im[at + i] = finite((int) INTS.get(bytes, offset + 8 * i + 4));
    }
  }

  private static void decode64(
      byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    for (int i = 0; i < count; i++) {
      re[at + i] = finite(floatBits(bytes, offset + 16 * i));
      im[at + i] = finite(floatBits(bytes, offset + 16 * i + 8));
    }
  }

  private static int floatBits(byte[] doubles, int offset) {
    return Float.floatToRawIntBits((float) (double) DOUBLES.get(doubles, offset));
  }

  private static float finite(int bits) {
    return (bits & FLOAT_EXPONENT) == FLOAT_EXPONENT ? 0 : Float.intBitsToFloat(bits);
  }

  private static VarHandle view(Class<?> array) {
    return MethodHandles.byteArrayViewVarHandle(array, ByteOrder.LITTLE_ENDIAN);
  }
}
