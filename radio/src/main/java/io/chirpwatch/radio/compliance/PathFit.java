package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.dsp.Kernels;
import java.util.Arrays;

/**
 * Fits all that the path and the sensor do linearly to a frame, so that it is not taken for a
 * fault:
 *
 * <pre>
 * Y(f) = H(f) X(f) + G(f) X*(-f) + residual
 * </pre>
 *
 * <p>X is the ideal waveform's spectrum in a segment, and Y the samples'. H takes in gain, delay,
 * echoes and filters, and G the sensor's mirror image. Both are found by least squares over the
 * whole frame, and held constant over a few bins.
 */
final class PathFit {
  static final int BINS_A_FIT = 4;

  /** Keeps the fit well posed where X and its mirror image are nearly alike. */
  private static final double RIDGE = 1e-6;

  private final Segments segments;
  private final int count;
  private final float[] mirrorRe;
  private final float[] mirrorIm;

  // Sums over the segments, for each bin. M is the mirror image of X, and yx is Y X*.
  private final float[] yy;
  private final float[] xx;
  private final ComplexBins yx;
  private final ComplexBins ym;
  private final ComplexBins xm;

  private final ComplexBins h;
  private final ComplexBins g;
  private final float[] residual;
  private final float[] direct;

  /** Fits over the segments that start at {@code firsts}. */
  PathFit(Segments segments, long[] firsts) {
    this.segments = segments;
    count = firsts.length;
    int size = segments.size();
    mirrorRe = new float[size];
    mirrorIm = new float[size];
    yy = new float[size];
    xx = new float[size];
    yx = new ComplexBins(size);
    ym = new ComplexBins(size);
    xm = new ComplexBins(size);
    h = new ComplexBins(size);
    g = new ComplexBins(size);
    residual = new float[size];
    direct = new float[size];
    for (long first : firsts) {
      load(first);
      addProducts(yy, segments.re, segments.re, segments.im, segments.im);
      addProducts(xx, segments.idealRe, segments.idealRe, segments.idealIm, segments.idealIm);
      yx.add(segments.re, segments.im, segments.idealRe, segments.idealIm);
      ym.add(segments.re, segments.im, mirrorRe, mirrorIm);
      xm.add(segments.idealRe, segments.idealIm, mirrorRe, mirrorIm);
    }
    for (int from = 0; from < size; from += BINS_A_FIT) {
      solve(from);
      for (int bin = from; bin < from + BINS_A_FIT; bin++) {
        split(bin);
      }
    }
  }

  /** The power of X in each bin, summed over the segments. */
  float[] ideal() {
    return xx;
  }

  /** The mean power of H X in each bin: the frame as it arrived, without faults or noise. */
  float[] direct() {
    return direct;
  }

  /** The mean power in each bin that the fit leaves: faults, noise and other signals. */
  float[] residual() {
    return residual;
  }

  /** The periodogram of one segment's residual; valid until the next segment is loaded. */
  float[] residualAt(long first) {
    loadResidual(first);
    return segments.power();
  }

  /** Writes the residual as samples. Windows that overlap by half sum to one, so segments add. */
  void renderResidual(long first, int length, float[] re, float[] im) {
    Arrays.fill(re, 0, length, 0);
    Arrays.fill(im, 0, length, 0);
    int size = segments.size();
    for (int at = -size / 2; at < length; at += size / 2) {
      loadResidual(first + at);
      segments.invert();
      for (int i = Math.max(0, -at); i < Math.min(size, length - at); i++) {
        re[at + i] += segments.re[i];
        im[at + i] += segments.im[i];
      }
    }
  }

  private void loadResidual(long first) {
    load(first);
    h.subtractTimes(segments.idealRe, segments.idealIm, segments.re, segments.im);
    g.subtractTimes(mirrorRe, mirrorIm, segments.re, segments.im);
  }

  private void load(long first) {
    segments.loadWithIdeal(first);
    reflect(segments.idealRe, 1, mirrorRe);
    reflect(segments.idealIm, -1, mirrorIm);
  }

  /** Gives each bin its opposite's value, times a sign. */
  private static void reflect(float[] bins, float sign, float[] out) {
    out[0] = sign * bins[0];
    for (int bin = 1; bin < out.length; bin++) {
      out[bin] = sign * bins[out.length - bin];
    }
  }

  private int opposite(int bin) {
    return bin == 0 ? 0 : xx.length - bin;
  }

  /** The normal equations, yx = H xx + G xm* and ym = H xm + G mm, by Cramer's rule. */
  private void solve(int from) {
    double x = Float.MIN_NORMAL;
    double m = Float.MIN_NORMAL;
    for (int bin = from; bin < from + BINS_A_FIT; bin++) {
      x += (1 + RIDGE) * xx[bin];
      m += (1 + RIDGE) * xx[opposite(bin)];
    }
    double aRe = total(yx.re, from);
    double aIm = total(yx.im, from);
    double bRe = total(ym.re, from);
    double bIm = total(ym.im, from);
    double cRe = total(xm.re, from);
    double cIm = total(xm.im, from);
    double determinant = Math.max(x * m - cRe * cRe - cIm * cIm, RIDGE * x * m);
    for (int bin = from; bin < from + BINS_A_FIT; bin++) {
      h.re[bin] = (float) ((aRe * m - bRe * cRe - bIm * cIm) / determinant);
      h.im[bin] = (float) ((aIm * m - bIm * cRe + bRe * cIm) / determinant);
      g.re[bin] = (float) ((bRe * x - aRe * cRe + aIm * cIm) / determinant);
      g.im[bin] = (float) ((bIm * x - aIm * cRe - aRe * cIm) / determinant);
    }
  }

  /** Expands the sum of |Y - H X - G M|^2 in terms of the sums already made. */
  private void split(int bin) {
    double hRe = h.re[bin];
    double hIm = h.im[bin];
    double gRe = g.re[bin];
    double gIm = g.im[bin];
    double arrived = (hRe * hRe + hIm * hIm) * xx[bin];
    double mirrored = (gRe * gRe + gIm * gIm) * xx[opposite(bin)];
    double shared = (hRe * gRe + hIm * gIm) * xm.re[bin] - (hIm * gRe - hRe * gIm) * xm.im[bin];
    double matched = hRe * yx.re[bin] + hIm * yx.im[bin] + gRe * ym.re[bin] + gIm * ym.im[bin];
    direct[bin] = (float) (arrived / count);
    // The fit also soaks up about one segment's worth of the noise.
    residual[bin] =
        (float) (Math.max(0, yy[bin] + arrived + mirrored + 2 * (shared - matched)) / (count - 1));
  }

  private static double total(float[] values, int from) {
    double total = 0;
    for (int bin = from; bin < from + BINS_A_FIT; bin++) {
      total += values[bin];
    }
    return total;
  }

  /** Adds a b + c d to each sum. */
  private static void addProducts(float[] sum, float[] a, float[] b, float[] c, float[] d) {
    Kernels.FASTEST.multiplyAdd(a, 0, b, 0, sum, 0, sum.length);
    Kernels.FASTEST.multiplyAdd(c, 0, d, 0, sum, 0, sum.length);
  }

  /** A complex number for each bin. */
  private static final class ComplexBins {
    final float[] re;
    final float[] im;

    ComplexBins(int size) {
      re = new float[size];
      im = new float[size];
    }

    /** Adds a times the conjugate of b. */
    void add(float[] aRe, float[] aIm, float[] bRe, float[] bIm) {
      addProducts(re, aRe, bRe, aIm, bIm);
      for (int i = 0; i < im.length; i++) {
        im[i] += aIm[i] * bRe[i] - aRe[i] * bIm[i];
      }
    }

    /** Takes this times x out of y. */
    void subtractTimes(float[] xRe, float[] xIm, float[] yRe, float[] yIm) {
      for (int i = 0; i < re.length; i++) {
        yRe[i] -= re[i] * xRe[i] - im[i] * xIm[i];
        yIm[i] -= re[i] * xIm[i] + im[i] * xRe[i];
      }
    }
  }
}
