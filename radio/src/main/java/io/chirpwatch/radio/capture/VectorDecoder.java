package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.ScalarDecoder.CS16_STEP;
import static io.chirpwatch.radio.capture.ScalarDecoder.CS8_STEP;
import static io.chirpwatch.radio.capture.ScalarDecoder.CU8_STEP;
import static io.chirpwatch.radio.capture.ScalarDecoder.CU8_ZERO;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.S2I;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.Objects;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** Converts bytes to I and Q on the Vector API. Load it only if that module is present. */
final class VectorDecoder {
  private static final int BITS = Math.min(512, VectorShape.preferredShape().vectorBitSize());
  private static final int LANES = BITS / Integer.SIZE;

  private static final VectorSpecies<Byte> BYTES =
      VectorShape.forBitSize(BITS).withLanes(byte.class);
  private static final VectorSpecies<Byte> HALF_BYTES =
      VectorShape.forBitSize(Math.max(64, BITS / 2)).withLanes(byte.class);
  private static final VectorSpecies<Integer> INTS = BYTES.withLanes(int.class);
  private static final VectorSpecies<Float> FLOATS = BYTES.withLanes(float.class);

  private static final VectorShuffle<Float> EVEN = VectorShuffle.fromOp(FLOATS, i -> 2 * i % LANES);
  private static final VectorShuffle<Float> ODD =
      VectorShuffle.fromOp(FLOATS, i -> (2 * i + 1) % LANES);
  private static final VectorMask<Float> UPPER = VectorMask.fromLong(FLOATS, -1L << (LANES / 2));

  /**
   * Vector code is a hundred times slower than scalar until the JIT compiler has seen it run some
   * thousands of times. So it gets only one vector in each stride of the first samples.
   */
  private static final int WARM_UP_STRIDE = 2048;

  /** By format. Threads may lose one another's updates, which only lengthens the warm-up. */
  private static final int[] WARM_UP_CALLS = new int[SampleFormat.values().length];

  private static final int ENOUGH_CALLS = 40_000;

  private VectorDecoder() {}

  /** Converts some of the first samples, and returns their number. */
  @SuppressWarnings("EnumOrdinal") // Any numbering would do.
  static int decodeSome(
      SampleFormat format, byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    if (WARM_UP_CALLS[format.ordinal()] >= ENOUGH_CALLS) {
      return decode(format, bytes, offset, count, re, im, at);
    }
    int done = 0;
    for (int left = count; left >= LANES; left -= WARM_UP_STRIDE) {
      done +=
          decode(format, bytes, offset + done * format.bytesPerSample(), LANES, re, im, at + done);
      WARM_UP_CALLS[format.ordinal()]++;
    }
    return done;
  }

  /**
   * Converts as many of the samples as fill whole vectors, and returns their number. Under 256
   * bits, not every processor converts between lane sizes, so all is left to the scalar twin.
   */
  static int decode(
      SampleFormat format, byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    int whole = LANES < 8 || format == SampleFormat.CF64 ? 0 : count & -LANES;
    // The launcher turns off the Vector API's own checks.
    Objects.checkFromIndexSize(offset, (long) whole * format.bytesPerSample(), bytes.length);
    Objects.checkFromIndexSize(at, whole, Math.min(re.length, im.length));
    switch (format) {
      case CU8 -> decode8(0, CU8_ZERO, CU8_STEP, bytes, offset, whole, re, im, at);
      case CS8 -> decode8(0x8080, 128, CS8_STEP, bytes, offset, whole, re, im, at);
      case CS16 -> decode16(bytes, offset, whole, re, im, at);
      case CF32, CF64 -> decode32(bytes, offset, whole, re, im, at);
    }
    return whole;
  }

  /** Flipping the top bits makes signed samples unsigned, so one loop serves both. */
  private static void decode8(
      int flip,
      float zero,
      float step,
      byte[] bytes,
      int offset,
      int count,
      float[] re,
      float[] im,
      int at) {
    for (int i = 0; i < count; i += LANES) {
      IntVector pairs =
          ((IntVector)
                  ByteVector.fromArray(HALF_BYTES, bytes, offset + 2 * i)
                      .reinterpretAsShorts()
                      .convertShape(S2I, INTS, 0))
              .lanewise(XOR, flip);
      floats(pairs.and(0xff)).sub(zero).mul(step).intoArray(re, at + i);
      floats(pairs.lanewise(ASHR, 8).and(0xff)).sub(zero).mul(step).intoArray(im, at + i);
    }
  }

  private static void decode16(
      byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    for (int i = 0; i < count; i += LANES) {
      IntVector pairs = ByteVector.fromArray(BYTES, bytes, offset + 4 * i).reinterpretAsInts();
      floats(pairs.lanewise(LSHL, 16).lanewise(ASHR, 16)).mul(CS16_STEP).intoArray(re, at + i);
      floats(pairs.lanewise(ASHR, 16)).mul(CS16_STEP).intoArray(im, at + i);
    }
  }

  private static void decode32(
      byte[] bytes, int offset, int count, float[] re, float[] im, int at) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector low = finite(bytes, offset + 8 * i);
      FloatVector high = finite(bytes, offset + 8 * i + 4 * LANES);
      low.rearrange(EVEN).blend(high.rearrange(EVEN), UPPER).intoArray(re, at + i);
      low.rearrange(ODD).blend(high.rearrange(ODD), UPPER).intoArray(im, at + i);
    }
  }

  private static FloatVector finite(byte[] bytes, int offset) {
    FloatVector values = ByteVector.fromArray(BYTES, bytes, offset).reinterpretAsFloats();
    return FloatVector.zero(FLOATS)
        .blend(values, values.abs().compare(LT, Float.POSITIVE_INFINITY));
  }

  private static FloatVector floats(IntVector values) {
    return (FloatVector) values.convert(I2F, 0);
  }
}
