package io.chirpwatch.radio.dsp;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * A power-of-two FFT on the Vector API, by decimation in frequency. Butterflies that span a vector
 * or more run two stages at a time; the last stages lie within a vector, and use lane shuffles. The
 * output is bit-reversed.
 */
final class VectorFft implements Fft {
  private static final VectorSpecies<Float> SPECIES = VectorKernels.SPECIES;
  private static final int LANES = SPECIES.length();
  private static final Map<Integer, Plan> PLANS = new ConcurrentHashMap<>();

  // For a butterfly whose two inputs are 8, 4, 2 or 1 lanes apart: the shuffle that exchanges them.
  private static final VectorShuffle<Float> SWAP_8 = swap(8);
  private static final VectorShuffle<Float> SWAP_4 = swap(4);
  private static final VectorShuffle<Float> SWAP_2 = swap(2);
  private static final VectorShuffle<Float> SWAP_1 = swap(1);
  private static final float[] LANES_8 = laneFactors(8);
  private static final float[] LANES_4 = laneFactors(4);
  private static final float[] LANES_2 = laneFactors(2);
  private static final float[] LANES_1 = laneFactors(1);

  private final int size;
  private final Plan plan;

  /** The tables of one size, shared between threads. */
  private static final class Plan {
    /** Element h + i is exp(-pi j i / h): the twiddles of the stage whose inputs are h apart. */
    final float[] twiddleRe;

    final float[] twiddleIm;
    final int[] reversed;

    /** The elements that change places with their bit-reversed twins. */
    final int[] swaps;

    Plan(int size) {
      twiddleRe = new float[size];
      twiddleIm = new float[size];
      for (int half = 1; half < size; half *= 2) {
        for (int i = 0; i < half; i++) {
          twiddleRe[half + i] = (float) Math.cos(Math.PI * i / half);
          twiddleIm[half + i] = (float) -Math.sin(Math.PI * i / half);
        }
      }
      int shift = Integer.numberOfLeadingZeros(size - 1);
      reversed = IntStream.range(0, size).map(i -> Integer.reverse(i) >>> shift).toArray();
      swaps = IntStream.range(0, size).filter(i -> i < reversed[i]).toArray();
    }
  }

  VectorFft(int size) {
    this.size = size;
    this.plan = PLANS.computeIfAbsent(size, Plan::new);
  }

  static boolean supports(int size) {
    return size >= LANES && Integer.bitCount(size) == 1;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int position(int bin) {
    return plan.reversed[bin];
  }

  @Override
  public void forward(float[] re, float[] im) {
    forwardUnordered(re, im);
    int[] reversed = plan.reversed;
    for (int i : plan.swaps) {
      int twin = reversed[i];
      float r = re[i];
      float q = im[i];
      re[i] = re[twin];
      im[i] = im[twin];
      re[twin] = r;
      im[twin] = q;
    }
  }

  @Override
  public void forwardUnordered(float[] re, float[] im, int windows) {
    int count = Math.multiplyExact(windows, size);
    Lanes.check(re, im, 0, count);
    int span = size;
    if (Integer.numberOfTrailingZeros(size / LANES) % 2 == 1) {
      span /= 2;
      oneStage(re, im, count, span, plan.twiddleRe, plan.twiddleIm);
    }
    for (; span > LANES; span /= 4) {
      twoStages(re, im, count, span / 4, plan.twiddleRe, plan.twiddleIm);
    }
    if (LANES >= 8) {
      wideLaneStages(re, im, count);
    }
    narrowLaneStages(re, im, count);
  }

  private static void oneStage(
      float[] re, float[] im, int size, int half, float[] twRe, float[] twIm) {
    for (int n = 0; n < size / 2; n += LANES) {
      int i = n & (half - 1);
      int a = 2 * n - i;
      int b = a + half;
      FloatVector ar = FloatVector.fromArray(SPECIES, re, a);
      FloatVector ai = FloatVector.fromArray(SPECIES, im, a);
      FloatVector br = FloatVector.fromArray(SPECIES, re, b);
      FloatVector bi = FloatVector.fromArray(SPECIES, im, b);
      FloatVector wr = FloatVector.fromArray(SPECIES, twRe, half + i);
      FloatVector wi = FloatVector.fromArray(SPECIES, twIm, half + i);
      FloatVector dr = ar.sub(br);
      FloatVector di = ai.sub(bi);
      ar.add(br).intoArray(re, a);
      ai.add(bi).intoArray(im, a);
      dr.mul(wr).sub(di.mul(wi)).intoArray(re, b);
      dr.mul(wi).add(di.mul(wr)).intoArray(im, b);
    }
  }

  private static void twoStages(
      float[] re, float[] im, int size, int quarter, float[] twRe, float[] twIm) {
    for (int n = 0; n < size / 4; n += LANES) {
      int i = n & (quarter - 1);
      int a = 4 * (n - i) + i;
      int b = a + quarter;
      int c = b + quarter;
      int d = c + quarter;
      FloatVector ar = FloatVector.fromArray(SPECIES, re, a);
      FloatVector ai = FloatVector.fromArray(SPECIES, im, a);
      FloatVector cr = FloatVector.fromArray(SPECIES, re, c);
      FloatVector ci = FloatVector.fromArray(SPECIES, im, c);
      FloatVector br = FloatVector.fromArray(SPECIES, re, b);
      FloatVector bi = FloatVector.fromArray(SPECIES, im, b);
      FloatVector dr = FloatVector.fromArray(SPECIES, re, d);
      FloatVector di = FloatVector.fromArray(SPECIES, im, d);
      FloatVector w1r = FloatVector.fromArray(SPECIES, twRe, 2 * quarter + i);
      FloatVector w1i = FloatVector.fromArray(SPECIES, twIm, 2 * quarter + i);
      FloatVector w2r = FloatVector.fromArray(SPECIES, twRe, quarter + i);
      FloatVector w2i = FloatVector.fromArray(SPECIES, twIm, quarter + i);
      FloatVector w3r = w1r.mul(w2r).sub(w1i.mul(w2i));
      FloatVector w3i = w1r.mul(w2i).add(w1i.mul(w2r));
      FloatVector sumAcR = ar.add(cr);
      FloatVector sumAcI = ai.add(ci);
      FloatVector sumBdR = br.add(dr);
      FloatVector sumBdI = bi.add(di);
      FloatVector difAcR = ar.sub(cr);
      FloatVector difAcI = ai.sub(ci);
      FloatVector difBdR = br.sub(dr);
      FloatVector difBdI = bi.sub(di);
      sumAcR.add(sumBdR).intoArray(re, a);
      sumAcI.add(sumBdI).intoArray(im, a);
      FloatVector xr = sumAcR.sub(sumBdR);
      FloatVector xi = sumAcI.sub(sumBdI);
      xr.mul(w2r).sub(xi.mul(w2i)).intoArray(re, b);
      xr.mul(w2i).add(xi.mul(w2r)).intoArray(im, b);
      FloatVector yr = difAcR.add(difBdI);
      FloatVector yi = difAcI.sub(difBdR);
      yr.mul(w1r).sub(yi.mul(w1i)).intoArray(re, c);
      yr.mul(w1i).add(yi.mul(w1r)).intoArray(im, c);
      FloatVector zr = difAcR.sub(difBdI);
      FloatVector zi = difAcI.add(difBdR);
      zr.mul(w3r).sub(zi.mul(w3i)).intoArray(re, d);
      zr.mul(w3i).add(zi.mul(w3r)).intoArray(im, d);
    }
  }

  /** The stages whose inputs are 8 and 4 lanes apart. */
  private static void wideLaneStages(float[] re, float[] im, int size) {
    FloatVector sign8 = FloatVector.fromArray(SPECIES, LANES_8, 0);
    FloatVector w8r = FloatVector.fromArray(SPECIES, LANES_8, LANES);
    FloatVector w8i = FloatVector.fromArray(SPECIES, LANES_8, 2 * LANES);
    FloatVector sign4 = FloatVector.fromArray(SPECIES, LANES_4, 0);
    FloatVector w4r = FloatVector.fromArray(SPECIES, LANES_4, LANES);
    FloatVector w4i = FloatVector.fromArray(SPECIES, LANES_4, 2 * LANES);
    for (int i = 0; i < size; i += LANES) {
      FloatVector r = FloatVector.fromArray(SPECIES, re, i);
      FloatVector q = FloatVector.fromArray(SPECIES, im, i);
      if (LANES == 16) {
        FloatVector ar = r.mul(sign8).add(r.rearrange(SWAP_8));
        FloatVector ai = q.mul(sign8).add(q.rearrange(SWAP_8));
        r = ar.mul(w8r).sub(ai.mul(w8i));
        q = ar.mul(w8i).add(ai.mul(w8r));
      }
      FloatVector br = r.mul(sign4).add(r.rearrange(SWAP_4));
      FloatVector bi = q.mul(sign4).add(q.rearrange(SWAP_4));
      br.mul(w4r).sub(bi.mul(w4i)).intoArray(re, i);
      br.mul(w4i).add(bi.mul(w4r)).intoArray(im, i);
    }
  }

  /** The stages whose inputs are 2 and 1 lanes apart. */
  private static void narrowLaneStages(float[] re, float[] im, int size) {
    FloatVector sign2 = FloatVector.fromArray(SPECIES, LANES_2, 0);
    FloatVector w2r = FloatVector.fromArray(SPECIES, LANES_2, LANES);
    FloatVector w2i = FloatVector.fromArray(SPECIES, LANES_2, 2 * LANES);
    FloatVector sign1 = FloatVector.fromArray(SPECIES, LANES_1, 0);
    for (int i = 0; i < size; i += LANES) {
      FloatVector r = FloatVector.fromArray(SPECIES, re, i);
      FloatVector q = FloatVector.fromArray(SPECIES, im, i);
      FloatVector ar = r.mul(sign2).add(r.rearrange(SWAP_2));
      FloatVector ai = q.mul(sign2).add(q.rearrange(SWAP_2));
      FloatVector br = ar.mul(w2r).sub(ai.mul(w2i));
      FloatVector bi = ar.mul(w2i).add(ai.mul(w2r));
      br.mul(sign1).add(br.rearrange(SWAP_1)).intoArray(re, i);
      bi.mul(sign1).add(bi.rearrange(SWAP_1)).intoArray(im, i);
    }
  }

  private static VectorShuffle<Float> swap(int distance) {
    return VectorShuffle.fromOp(SPECIES, lane -> (lane ^ distance) % LANES);
  }

  /** Three vectors in a row: each lane's sign in the butterfly, then its twiddle's I and Q. */
  private static float[] laneFactors(int distance) {
    float[] factors = new float[3 * LANES];
    for (int lane = 0; lane < LANES; lane++) {
      boolean difference = (lane & distance) != 0;
      double angle = difference ? -Math.PI * (lane % distance) / distance : 0;
      factors[lane] = difference ? -1 : 1;
      factors[LANES + lane] = (float) Math.cos(angle);
      factors[2 * LANES + lane] = (float) Math.sin(angle);
    }
    return factors;
  }
}
