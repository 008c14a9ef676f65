package io.chirpwatch.app.bench;

import org.jspecify.annotations.Nullable;

/**
 * One point of a sensitivity curve.
 *
 * @param snrDb the signal's power against the noise in its own bandwidth
 * @param frames how many were sent
 * @param falseFrames frames given out as sound that were not sent, or given out twice; null if
 *     nobody counted
 */
record Loss(int sf, double snrDb, int frames, int lost, @Nullable Integer falseFrames) {
  double percent() {
    return 100.0 * lost / frames;
  }
}
