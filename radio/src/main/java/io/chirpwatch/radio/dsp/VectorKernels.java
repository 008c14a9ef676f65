package io.chirpwatch.radio.dsp;

import static io.chirpwatch.radio.dsp.ScalarKernels.COS_10;
import static io.chirpwatch.radio.dsp.ScalarKernels.COS_2;
import static io.chirpwatch.radio.dsp.ScalarKernels.COS_4;
import static io.chirpwatch.radio.dsp.ScalarKernels.COS_6;
import static io.chirpwatch.radio.dsp.ScalarKernels.COS_8;
import static io.chirpwatch.radio.dsp.ScalarKernels.ROUND_TO_256THS;
import static io.chirpwatch.radio.dsp.ScalarKernels.ROUND_TO_WHOLE;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_1;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_11;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_3;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_5;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_7;
import static io.chirpwatch.radio.dsp.ScalarKernels.SIN_9;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The hot loops on the Vector API.
 *
 * <p>Sums across lanes go through {@link #sumOfLanes}, because the API leaves the order of a float
 * reduction open: its result would change in the last bit when the JIT compiler takes over.
 */
final class VectorKernels implements Kernels {
  static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  private static final int LANES = SPECIES.length();
  private static final Kernels SCALAR = new ScalarKernels();
  private static final ThreadLocal<float[]> SPILL = ThreadLocal.withInitial(() -> new float[LANES]);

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
      int count) {
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector ar = FloatVector.fromArray(SPECIES, aRe, from + i);
      FloatVector ai = FloatVector.fromArray(SPECIES, aIm, from + i);
      FloatVector br = FloatVector.fromArray(SPECIES, bRe, i);
      FloatVector bi = FloatVector.fromArray(SPECIES, bIm, i);
      ar.mul(br).sub(ai.mul(bi)).intoArray(outRe, i);
      ar.mul(bi).add(ai.mul(br)).intoArray(outIm, i);
    }
    ScalarKernels.multiplyFrom(bound, aRe, aIm, from, bRe, bIm, outRe, outIm, count);
  }

  @Override
  public void scale(float[] a, int from, float[] b, float[] out, int count) {
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector.fromArray(SPECIES, a, from + i)
          .mul(FloatVector.fromArray(SPECIES, b, i))
          .intoArray(out, i);
    }
    ScalarKernels.scaleFrom(bound, a, from, b, out, count);
  }

  @Override
  public float power(float[] re, float[] im, float[] out, int count) {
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
    return sumOfLanes(lanes) + ScalarKernels.powerFrom(bound, re, im, out, count);
  }

  @Override
  public float dot(float[] a, int aFrom, float[] b, int bFrom, int count) {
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
    return sumOfLanes(lanes) + ScalarKernels.dotFrom(bound, a, aFrom, b, bFrom, count);
  }

  @Override
  public void filter(
      float[] re, float[] im, int from, float[] taps, float[] outRe, float[] outIm, int at) {
    if (taps.length % LANES != 0) {
      SCALAR.filter(re, im, from, taps, outRe, outIm, at);
      return;
    }
    float[] lanes = SPILL.get();
    FloatVector sumRe = FloatVector.zero(SPECIES);
    FloatVector sumIm = FloatVector.zero(SPECIES);
    for (int i = 0; i < taps.length; i += LANES) {
      FloatVector weights = FloatVector.fromArray(SPECIES, taps, i);
      sumRe = sumRe.add(FloatVector.fromArray(SPECIES, re, from + i).mul(weights));
      sumIm = sumIm.add(FloatVector.fromArray(SPECIES, im, from + i).mul(weights));
    }
    sumRe.intoArray(lanes, 0);
    outRe[at] = sumOfLanes(lanes);
    sumIm.intoArray(lanes, 0);
    outIm[at] = sumOfLanes(lanes);
  }

  @Override
  public float max(float[] values, int count) {
    int bound = SPECIES.loopBound(count);
    FloatVector greatest = FloatVector.broadcast(SPECIES, Float.NEGATIVE_INFINITY);
    for (int i = 0; i < bound; i += LANES) {
      greatest = greatest.max(FloatVector.fromArray(SPECIES, values, i));
    }
    return Math.max(
        greatest.reduceLanes(VectorOperators.MAX), ScalarKernels.maxFrom(bound, values, count));
  }

  @Override
  public void phasors(float[] turns, float[] outRe, float[] outIm, int count) {
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector phase = FloatVector.fromArray(SPECIES, turns, i);
      FloatVector x = phase.sub(phase.add(ROUND_TO_WHOLE).sub(ROUND_TO_WHOLE));
      FloatVector y = x.mul(x);
      FloatVector sin = y.mul(SIN_11).add(SIN_9).mul(y).add(SIN_7).mul(y).add(SIN_5);
      sin = sin.mul(y).add(SIN_3).mul(y).add(SIN_1).mul(x);
      FloatVector cos = y.mul(COS_10).add(COS_8).mul(y).add(COS_6).mul(y).add(COS_4);
      cos = cos.mul(y).add(COS_2).mul(y).add(1);
      cos.mul(cos).sub(sin.mul(sin)).intoArray(outRe, i);
      sin.mul(cos).mul(2).intoArray(outIm, i);
    }
    ScalarKernels.phasorsFrom(bound, turns, outRe, outIm, count);
  }

  @Override
  public float slide(
      float[] newest, float gain, float cap, float[] oldest, float[] sum, int count) {
    int bound = SPECIES.loopBound(count);
    FloatVector greatest = FloatVector.zero(SPECIES);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector term = FloatVector.fromArray(SPECIES, newest, i).mul(gain).min(cap);
      term = term.add(ROUND_TO_256THS).sub(ROUND_TO_256THS);
      FloatVector total =
          FloatVector.fromArray(SPECIES, sum, i)
              .add(term.sub(FloatVector.fromArray(SPECIES, oldest, i)));
      term.intoArray(oldest, i);
      total.intoArray(sum, i);
      greatest = greatest.max(total);
    }
    return Math.max(
        greatest.reduceLanes(VectorOperators.MAX),
        ScalarKernels.slideFrom(bound, newest, gain, cap, oldest, sum, count));
  }

  private static float sumOfLanes(float[] lanes) {
    float total = 0;
    for (int i = 0; i < LANES; i += 4) {
      total += (lanes[i] + lanes[i + 1]) + (lanes[i + 2] + lanes[i + 3]);
    }
    return total;
  }
}
