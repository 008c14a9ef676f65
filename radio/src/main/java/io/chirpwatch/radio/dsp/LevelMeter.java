package io.chirpwatch.radio.dsp;

/**
 * Counts clipped samples, a block at a time. An instance serves one thread.
 *
 * <p>A sample is clipped if its I or Q lies on a rail: the block's extreme value, at full scale,
 * reached more than once. Float recordings that merely pass through full scale have no rail, and
 * neither has a signal that only touches it, as a synthetic one of amplitude 1 does.
 */
public final class LevelMeter {
  /** Some recorders keep 8-bit samples within 1 to 254, which reads as 126/128. */
  private static final float LOWEST_RAIL = 0.98f;

  private static final float HIGHEST_RAIL = 1.001f;

  /** The power of a sample beyond the unit circle, which a clipped signal's corners reach. */
  private static final float CORNER_POWER = 1.01f;

  private final float[] power;

  private long samples;
  private long clipped;

  /** A meter for blocks of up to this many samples. Clipping is best seen in hundreds or more. */
  public LevelMeter(int longestBlock) {
    power = new float[longestBlock];
  }

  /** Takes in the first {@code count} samples. */
  public void add(float[] re, float[] im, int count) {
    Kernels.FASTEST.power(re, im, power, count);
    samples += count;
    if (Kernels.FASTEST.max(power, count) > CORNER_POWER) {
      clipped += onRails(re, im, count);
    }
  }

  /** The share of the samples so far that are clipped. */
  public double clippedFraction() {
    return samples == 0 ? 0 : (double) clipped / (double) samples;
  }

  void reset() {
    samples = 0;
    clipped = 0;
  }

  private static int onRails(float[] re, float[] im, int count) {
    float top = LOWEST_RAIL;
    float bottom = -LOWEST_RAIL;
    for (int i = 0; i < count; i++) {
      top = Math.max(top, Math.max(re[i], im[i]));
      bottom = Math.min(bottom, Math.min(re[i], im[i]));
    }
    if (top > HIGHEST_RAIL || bottom < -HIGHEST_RAIL) {
      return 0;
    }
    int onTop = 0;
    int onEither = 0;
    for (int i = 0; i < count; i++) {
      boolean high = re[i] == top || im[i] == top;
      onTop += high ? 1 : 0;
      onEither += high || re[i] == bottom || im[i] == bottom ? 1 : 0;
    }
    return onTop > 1 || onEither - onTop > 1 ? onEither : 0;
  }
}
