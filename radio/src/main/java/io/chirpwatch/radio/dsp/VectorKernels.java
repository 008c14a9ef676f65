package io.chirpwatch.radio.dsp;

import static io.chirpwatch.radio.dsp.Lanes.check;
import static io.chirpwatch.radio.dsp.ScalarKernels.COS_10;
import static io.chirpwatch.radio.dsp.ScalarKernels.COS_2;
import static io.chirpwatch.radio.dsp.ScalarKernels.COS_4;
import static io.chirpwatch.radio.dsp.ScalarKernels.COS_6;
import static io.chirpwatch.radio.dsp.ScalarKernels.COS_8;
import static io.chirpwatch.radio.dsp.ScalarKernels.EACH_BYTE;
import static io.chirpwatch.radio.dsp.ScalarKernels.FIX;
import static io.chirpwatch.radio.dsp.ScalarKernels.FIX_BITS;
import static io.chirpwatch.radio.dsp.ScalarKernels.ROUND_TO_WHOLE;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_1;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_11;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_3;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_5;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_7;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_9;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The hot loops on the Vector API.
 *
 * <p>Sums across lanes go through {@link Lanes#sum}, because the API leaves the order of a float
 * reduction open: its result would change in the last bit when the JIT compiler takes over.
 *
 * <p>Powers are compared as integers, which takes one instruction where floats take several.
 *
 * <p>Each kernel checks its whole range first, so it is safe where the JVM has been told to leave
 * out the Vector API's own check of every access.
 */
final class VectorKernels implements Kernels {
  static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  private static final int LANES = SPECIES.length();
  private static final VectorSpecies<Integer> INTS = SPECIES.withLanes(int.class);
  private static final float[] RAMP = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  private static final int[] INDICES = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  private static final Kernels SCALAR = new ScalarKernels();
  private static final ThreadLocal<float[]> SPILL =
      ThreadLocal.withInitial(() -> new float[2 * LANES]);

  /** Vector kernels, unless the processor has no real vectors. */
  static Kernels ifWorthwhile() {
    return LANES >= 4 ? new VectorKernels() : SCALAR;
  }

  @Override
  public Fft fft(int size) {
    return VectorFft.supports(size) ? new VectorFft(size) : new GeneralFft(size);
  }

  @Override
  public void multiply(
      float[] aRe,
      float[] aIm,
      int from,
      float[] bRe,
      float[] bIm,
      float[] outRe,
      float[] outIm,
      int at,
      int count) {
    check(aRe, aIm, from, count);
    check(bRe, bIm, 0, count);
    check(outRe, outIm, at, count);
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector ar = FloatVector.fromArray(SPECIES, aRe, from + i);
      FloatVector ai = FloatVector.fromArray(SPECIES, aIm, from + i);
      FloatVector br = FloatVector.fromArray(SPECIES, bRe, i);
      FloatVector bi = FloatVector.fromArray(SPECIES, bIm, i);
      ar.mul(br).sub(ai.mul(bi)).intoArray(outRe, at + i);
      ar.mul(bi).add(ai.mul(br)).intoArray(outIm, at + i);
    }
    ScalarKernels.multiplyFrom(bound, aRe, aIm, from, bRe, bIm, outRe, outIm, at, count);
  }

  @Override
  public float correlate(
      float[] aRe, float[] aIm, int aFrom, float[] bRe, float[] bIm, int bFrom, int count) {
    if (count % LANES != 0) {
      return SCALAR.correlate(aRe, aIm, aFrom, bRe, bIm, bFrom, count);
    }
    check(aRe, aIm, aFrom, count);
    check(bRe, bIm, bFrom, count);
    float[] lanes = SPILL.get();
    FloatVector sumRe = FloatVector.zero(SPECIES);
    FloatVector sumIm = FloatVector.zero(SPECIES);
    for (int i = 0; i < count; i += LANES) {
      FloatVector ar = FloatVector.fromArray(SPECIES, aRe, aFrom + i);
      FloatVector ai = FloatVector.fromArray(SPECIES, aIm, aFrom + i);
      FloatVector br = FloatVector.fromArray(SPECIES, bRe, bFrom + i);
      FloatVector bi = FloatVector.fromArray(SPECIES, bIm, bFrom + i);
      sumRe = sumRe.add(ar.mul(br).sub(ai.mul(bi)));
      sumIm = sumIm.add(ar.mul(bi).add(ai.mul(br)));
    }
    sumRe.intoArray(lanes, 0);
    sumIm.intoArray(lanes, LANES);
    float re = Lanes.sum(lanes, 0, LANES);
    float im = Lanes.sum(lanes, LANES, LANES);
    return re * re + im * im;
  }

  @Override
  public void multiplyAdd(
      float[] a, int aFrom, float[] b, int bFrom, float[] sum, int at, int count) {
    check(a, aFrom, count);
    check(b, bFrom, count);
    check(sum, at, count);
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector.fromArray(SPECIES, a, aFrom + i)
          .mul(FloatVector.fromArray(SPECIES, b, bFrom + i))
          .add(FloatVector.fromArray(SPECIES, sum, at + i))
          .intoArray(sum, at + i);
    }
    SCALAR.multiplyAdd(a, aFrom + bound, b, bFrom + bound, sum, at + bound, count - bound);
  }

  @Override
  public void scale(float[] a, int from, float[] b, float[] out, int count) {
    check(a, from, count);
    check(b, out, 0, count);
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector.fromArray(SPECIES, a, from + i)
          .mul(FloatVector.fromArray(SPECIES, b, i))
          .intoArray(out, i);
    }
    ScalarKernels.scaleFrom(bound, a, from, b, out, count);
  }

  @Override
  public void convolve(float[] x, int from, float[] taps, int first, float[] out, int count) {
    check(x, from, count + CONVOLVED_TAPS - 1);
    check(out, 0, count);
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += LANES) {
      int at = from + i;
      FloatVector x0 = FloatVector.fromArray(SPECIES, x, at).mul(taps[first]);
      FloatVector x1 = FloatVector.fromArray(SPECIES, x, at + 1).mul(taps[first + 1]);
      FloatVector x2 = FloatVector.fromArray(SPECIES, x, at + 2).mul(taps[first + 2]);
      FloatVector x3 = FloatVector.fromArray(SPECIES, x, at + 3).mul(taps[first + 3]);
      FloatVector x4 = FloatVector.fromArray(SPECIES, x, at + 4).mul(taps[first + 4]);
      FloatVector x5 = FloatVector.fromArray(SPECIES, x, at + 5).mul(taps[first + 5]);
      x0.add(x1).add(x2.add(x3)).add(x4.add(x5)).intoArray(out, i);
    }
    ScalarKernels.convolveFrom(bound, x, from, taps, first, out, count);
  }

  @Override
  public float power(float[] re, float[] im, float[] out, int count) {
    check(re, im, 0, count);
    check(out, 0, count);
    int bound = SPECIES.loopBound(count);
    float[] lanes = SPILL.get();
    FloatVector total = FloatVector.zero(SPECIES);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector r = FloatVector.fromArray(SPECIES, re, i);
      FloatVector q = FloatVector.fromArray(SPECIES, im, i);
      FloatVector power = r.mul(r).add(q.mul(q));
      power.intoArray(out, i);
      total = total.add(power);
    }
    total.intoArray(lanes, 0);
    return Lanes.sum(lanes, 0, LANES) + ScalarKernels.powerFrom(bound, re, im, out, count);
  }

  @Override
  public float dot(float[] a, int aFrom, float[] b, int bFrom, int count) {
    check(a, aFrom, count);
    check(b, bFrom, count);
    int bound = SPECIES.loopBound(count);
    float[] lanes = SPILL.get();
    FloatVector total = FloatVector.zero(SPECIES);
    for (int i = 0; i < bound; i += LANES) {
      total =
          total.add(
              FloatVector.fromArray(SPECIES, a, aFrom + i)
                  .mul(FloatVector.fromArray(SPECIES, b, bFrom + i)));
    }
    total.intoArray(lanes, 0);
    return Lanes.sum(lanes, 0, LANES) + ScalarKernels.dotFrom(bound, a, aFrom, b, bFrom, count);
  }

  @Override
  public float max(float[] values, int count) {
    check(values, 0, count);
    int bound = SPECIES.loopBound(count);
    IntVector greatest = IntVector.zero(INTS);
    for (int i = 0; i < bound; i += LANES) {
      greatest = greatest.max(FloatVector.fromArray(SPECIES, values, i).reinterpretAsInts());
    }
    return Math.max(
        Float.intBitsToFloat(greatest.reduceLanes(VectorOperators.MAX)),
        ScalarKernels.maxFrom(bound, values, count));
  }

  @Override
  public void addSweep(
      float amplitude,
      float turns,
      float step,
      float bend,
      float[] re,
      float[] im,
      int at,
      int count) {
    check(re, im, at, count);
    int bound = SPECIES.loopBound(count);
    FloatVector ramp = FloatVector.fromArray(SPECIES, RAMP, 0);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector index = ramp.add((float) i);
      FloatVector phase = index.mul(bend).add(step).mul(index).add(turns);
      FloatVector x = phase.sub(phase.add(ROUND_TO_WHOLE).sub(ROUND_TO_WHOLE));
      FloatVector y = x.mul(x);
      FloatVector sin = y.mul(SIN_11).add(SIN_9).mul(y).add(SIN_7).mul(y).add(SIN_5);
      sin = sin.mul(y).add(SIN_3).mul(y).add(SIN_1).mul(x);
      FloatVector cos = y.mul(COS_10).add(COS_8).mul(y).add(COS_6).mul(y).add(COS_4);
      cos = cos.mul(y).add(COS_2).mul(y).add(1);
      FloatVector inPhase = cos.mul(cos).sub(sin.mul(sin)).mul(amplitude);
      FloatVector quadrature = sin.mul(cos).mul(2 * amplitude);
      inPhase.add(FloatVector.fromArray(SPECIES, re, at + i)).intoArray(re, at + i);
      quadrature.add(FloatVector.fromArray(SPECIES, im, at + i)).intoArray(im, at + i);
    }
    ScalarKernels.addSweepFrom(bound, amplitude, turns, step, bend, re, im, at, count);
  }

  @Override
  public void accumulate(float[] re, float[] im, float[] sum, float[] peak, int count) {
    check(re, im, 0, count);
    check(sum, peak, 0, count);
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector r = FloatVector.fromArray(SPECIES, re, i);
      FloatVector q = FloatVector.fromArray(SPECIES, im, i);
      FloatVector power = r.mul(r).add(q.mul(q));
      power.add(FloatVector.fromArray(SPECIES, sum, i)).intoArray(sum, i);
      IntVector highest = FloatVector.fromArray(SPECIES, peak, i).reinterpretAsInts();
      highest.max(power.reinterpretAsInts()).reinterpretAsFloats().intoArray(peak, i);
    }
    ScalarKernels.accumulateFrom(bound, re, im, sum, peak, count);
  }

  @Override
  public int slide(float[] re, float[] im, int from, float gain, int[] history, int count) {
    check(re, im, from, count);
    Objects.checkFromIndexSize(0, count, history.length);
    int bound = SPECIES.loopBound(count);
    IntVector indices = IntVector.fromArray(INTS, INDICES, 0);
    IntVector greatest = IntVector.zero(INTS);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector r = FloatVector.fromArray(SPECIES, re, from + i);
      FloatVector q = FloatVector.fromArray(SPECIES, im, from + i);
      // Without its sign, a NaN becomes the cap.
      IntVector bits = r.mul(r).add(q.mul(q)).mul(gain).add(FIX).reinterpretAsInts();
      IntVector term = bits.and(Integer.MAX_VALUE).sub(FIX_BITS).min(SLIDE_CAP);
      IntVector terms =
          IntVector.fromArray(INTS, history, i).lanewise(VectorOperators.LSHL, 8).or(term);
      terms.intoArray(history, i);
      IntVector sum = terms.mul(EACH_BYTE).lanewise(VectorOperators.LSHR, 8).and(0xFF0000);
      greatest = greatest.max(sum.or(indices.add(i)));
    }
    return Math.max(
        greatest.reduceLanes(VectorOperators.MAX),
        ScalarKernels.slideFrom(bound, re, im, from, gain, history, count));
  }
}
