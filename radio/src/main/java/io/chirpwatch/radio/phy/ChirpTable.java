package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Kernels;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The reference chirp of one SF at the chip rate, for dechirping. Shared, and never written to. */
final class ChirpTable {
  private static final Map<Integer, ChirpTable> TABLES = new ConcurrentHashMap<>();

  private final int m;

  // Two periods each: symbol a is symbol 0 read from chip a on, but for a constant phase.
  private final float[] re;
  private final float[] upIm;
  private final float[] downIm;

  /** The upchirp's frequency, from -1/2 to 1/2 of the bandwidth, over two periods. */
  final float[] sweep;

  /** One period of ones, for plain sums. */
  final float[] ones;

  private ChirpTable(int sf) {
    m = 1 << sf;
    re = new float[2 * m];
    upIm = new float[2 * m];
    downIm = new float[2 * m];
    sweep = new float[2 * m];
    ones = new float[m];
    for (int i = 0; i < 2 * m; i++) {
      double angle = 2 * Math.PI * Chirp.phase(m, 0, i % m);
      re[i] = (float) Math.cos(angle);
      upIm[i] = (float) Math.sin(angle);
      downIm[i] = -upIm[i];
      // The sweep wraps exactly on chip 0, which is therefore half at each edge.
      sweep[i] = i % m == 0 ? 0 : (float) (i % m) / m - 0.5f;
      ones[i % m] = 1;
    }
  }

  static ChirpTable of(int sf) {
    return TABLES.computeIfAbsent(sf, ChirpTable::new);
  }

  /** Multiplies the chips from {@code from} on by the conjugate of symbol 0, going up or down. */
  void dechirp(
      boolean down,
      float[] chipsRe,
      float[] chipsIm,
      int from,
      float[] outRe,
      float[] outIm,
      int at) {
    Kernels.FASTEST.multiply(chipsRe, chipsIm, from, re, down ? upIm : downIm, outRe, outIm, at, m);
  }

  /** The squared magnitude of the correlation of the chips from {@code from} on with a symbol. */
  float correlate(boolean down, int symbol, float[] chipsRe, float[] chipsIm, int from) {
    return Kernels.FASTEST.correlate(chipsRe, chipsIm, from, re, down ? upIm : downIm, symbol, m);
  }

  /**
   * Multiplies chips by the conjugate of a symbol, less the phase {@code Chirp.phase(m, 0,
   * symbol)}.
   */
  void strip(
      boolean down, int symbol, float[] chipsRe, float[] chipsIm, float[] outRe, float[] outIm) {
    Kernels.FASTEST.multiply(
        re, down ? upIm : downIm, symbol, chipsRe, chipsIm, outRe, outIm, 0, m);
  }
}
