package io.chirpwatch.radio.dsp;

import io.chirpwatch.radio.dsp.FftPlan.LaneStage;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * A power-of-two FFT on the Vector API, by decimation in frequency, two stages at a time. {@link
 * FftPlan} explains the last stages, and the order of the output.
 */
final class VectorFft implements Fft {
  private static final VectorSpecies<Float> SPECIES = VectorKernels.SPECIES;
  private static final int LANES = SPECIES.length();

  private final int size;
  private final FftPlan plan;
  private final float[] scratch;

  VectorFft(int size) {
    this.size = size;
    plan = FftPlan.of(size);
    scratch = new float[plan.keepsVectorsWhole ? 0 : size];
  }

  static boolean supports(int size) {
    return size >= 4 * LANES && Integer.bitCount(size) == 1;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int position(int bin) {
    return plan.positions[bin];
  }

  @Override
  public int bin(int position) {
    return plan.bins[position];
  }

  @Override
  public void forward(float[] re, float[] im) {
    forwardUnordered(re, im);
    if (plan.keepsVectorsWhole) {
      orderingStage(re, im, plan.swaps);
    } else {
      gather(re);
      gather(im);
    }
  }

  @Override
  public void forwardUnordered(float[] re, float[] im, int windows) {
    int count = Math.multiplyExact(windows, size);
    Lanes.check(re, im, 0, count);
    int span = size;
    if (Integer.numberOfTrailingZeros(size / FftPlan.LAST_SPAN) % 2 == 1) {
      span /= 2;
      oneStage(re, im, count, span, plan.twiddleRe, plan.twiddleIm);
    }
    for (; span > FftPlan.LAST_SPAN; span /= 4) {
      twoStages(re, im, count, span / 4, plan.twiddleRe, plan.twiddleIm);
    }
    for (int i = 0; i < plan.laneStages.length; i += 2) {
      twoLaneStages(re, im, count, plan.laneStages[i], plan.laneStages[i + 1]);
    }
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

  /** A helper could not return several vectors unboxed, so each butterfly is spelt out. */
  private static void twoLaneStages(
      float[] re, float[] im, int size, LaneStage first, LaneStage second) {
    int near = first.stride();
    int far = second.stride();
    VectorMask<Float> upper1 = first.upper();
    VectorMask<Float> upper2 = second.upper();
    VectorShuffle<Float> swap1 = first.swap();
    VectorShuffle<Float> swap2 = second.swap();
    FloatVector w1r = FloatVector.fromArray(SPECIES, first.twiddles(), 0);
    FloatVector w1i = FloatVector.fromArray(SPECIES, first.twiddles(), LANES);
    FloatVector w2r = FloatVector.fromArray(SPECIES, second.twiddles(), 0);
    FloatVector w2i = FloatVector.fromArray(SPECIES, second.twiddles(), LANES);
    for (int n = 0; n < size / 4; n += LANES) {
      // The bits of n, with a zero put in at each stride.
      int a = n + (n & -near);
      a += a & -far;
      int b = a + near;
      int c = a + far;
      int d = c + near;
      FloatVector ar = FloatVector.fromArray(SPECIES, re, a);
      FloatVector ai = FloatVector.fromArray(SPECIES, im, a);
      FloatVector br = FloatVector.fromArray(SPECIES, re, b);
      FloatVector bi = FloatVector.fromArray(SPECIES, im, b);
      FloatVector cr = FloatVector.fromArray(SPECIES, re, c);
      FloatVector ci = FloatVector.fromArray(SPECIES, im, c);
      FloatVector dr = FloatVector.fromArray(SPECIES, re, d);
      FloatVector di = FloatVector.fromArray(SPECIES, im, d);

      FloatVector ur = ar.blend(br, upper1);
      FloatVector ui = ai.blend(bi, upper1);
      FloatVector vr = br.blend(ar, upper1).rearrange(swap1);
      FloatVector vi = bi.blend(ai, upper1).rearrange(swap1);
      FloatVector xr = ur.sub(vr);
      FloatVector xi = ui.sub(vi);
      ar = ur.add(vr);
      ai = ui.add(vi);
      br = xr.mul(w1r).sub(xi.mul(w1i));
      bi = xr.mul(w1i).add(xi.mul(w1r));

      ur = cr.blend(dr, upper1);
      ui = ci.blend(di, upper1);
      vr = dr.blend(cr, upper1).rearrange(swap1);
      vi = di.blend(ci, upper1).rearrange(swap1);
      xr = ur.sub(vr);
      xi = ui.sub(vi);
      cr = ur.add(vr);
      ci = ui.add(vi);
      dr = xr.mul(w1r).sub(xi.mul(w1i));
      di = xr.mul(w1i).add(xi.mul(w1r));

      ur = ar.blend(cr, upper2);
      ui = ai.blend(ci, upper2);
      vr = cr.blend(ar, upper2).rearrange(swap2);
      vi = ci.blend(ai, upper2).rearrange(swap2);
      xr = ur.sub(vr);
      xi = ui.sub(vi);
      ur.add(vr).intoArray(re, a);
      ui.add(vi).intoArray(im, a);
      xr.mul(w2r).sub(xi.mul(w2i)).intoArray(re, c);
      xr.mul(w2i).add(xi.mul(w2r)).intoArray(im, c);

      ur = br.blend(dr, upper2);
      ui = bi.blend(di, upper2);
      vr = dr.blend(br, upper2).rearrange(swap2);
      vi = di.blend(bi, upper2).rearrange(swap2);
      xr = ur.sub(vr);
      xi = ui.sub(vi);
      ur.add(vr).intoArray(re, b);
      ui.add(vi).intoArray(im, b);
      xr.mul(w2r).sub(xi.mul(w2i)).intoArray(re, d);
      xr.mul(w2i).add(xi.mul(w2r)).intoArray(im, d);
    }
  }

  private static void orderingStage(float[] re, float[] im, int[] swaps) {
    for (int i = 0; i < swaps.length; i += 2) {
      int a = swaps[i];
      int b = swaps[i + 1];
      FloatVector ar = FloatVector.fromArray(SPECIES, re, a);
      FloatVector ai = FloatVector.fromArray(SPECIES, im, a);
      FloatVector.fromArray(SPECIES, re, b).intoArray(re, a);
      FloatVector.fromArray(SPECIES, im, b).intoArray(im, a);
      ar.intoArray(re, b);
      ai.intoArray(im, b);
    }
  }

  private void gather(float[] values) {
    System.arraycopy(values, 0, scratch, 0, size);
    for (int bin = 0; bin < size; bin++) {
      values[bin] = scratch[plan.positions[bin]];
    }
  }
}
