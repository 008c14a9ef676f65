package io.chirpwatch.radio.phy;

import static io.chirpwatch.radio.phy.Statistics.square;

/**
 * A Kalman filter that follows a frame's carrier and chip clock, each on its own: a transmitter may
 * be mistuned with a true clock, or the reverse. Time runs in symbols, forward or backward.
 */
final class Tracker {
  // The state, at the middle of the current symbol.
  private static final int PHASE = 0; // turns
  private static final int CARRIER = 1; // turns a symbol, which is bins
  private static final int DRIFT = 2; // bins a symbol
  private static final int DELAY = 3; // chips
  private static final int CLOCK = 4; // chips a symbol
  private static final int STATES = 5;

  // What is expected of a transmitter, and of the synchronizer, as standard deviations.
  private static final double DRIFT_HZ_PER_S = 30;
  private static final double CLOCK_ERROR = 20e-6;
  private static final double SYNC_CARRIER_BINS = 0.06;
  private static final double SYNC_DELAY_CHIPS = 0.25;

  // How far each state wanders in a symbol.
  private static final double PHASE_WALK_TURNS = 0.012;
  private static final double CARRIER_WALK_BINS = 0.006;
  private static final double DELAY_WALK_CHIPS = 0.003;
  private static final double DRIFT_WALK_SHARE = 0.05;

  /** A phase this many standard deviations off is a jump, and says nothing about the carrier. */
  private static final double PHASE_JUMP = 4;

  private final double[] state;
  private final double[][] covariance = new double[STATES][];
  private final double[] walk;
  private double now;

  /** Starts from the synchronizer's estimate, which holds at time {@code now}. */
  Tracker(Modulation modulation, double now, double carrierBins) {
    this.now = now;
    state = new double[STATES];
    state[CARRIER] = carrierBins;
    double drift = DRIFT_HZ_PER_S * square(modulation.symbolS());
    double[] spread = {1, SYNC_CARRIER_BINS, drift, SYNC_DELAY_CHIPS, CLOCK_ERROR * modulation.m()};
    for (int i = 0; i < STATES; i++) {
      covariance[i] = new double[STATES];
      covariance[i][i] = square(spread[i]);
    }
    walk =
        new double[] {
          PHASE_WALK_TURNS, CARRIER_WALK_BINS, DRIFT_WALK_SHARE * drift, DELAY_WALK_CHIPS, 0
        };
  }

  Tracker(Tracker other) {
    now = other.now;
    state = other.state.clone();
    walk = other.walk;
    for (int i = 0; i < STATES; i++) {
      covariance[i] = other.covariance[i].clone();
    }
  }

  double turns() {
    return state[PHASE];
  }

  double carrierBins() {
    return state[CARRIER];
  }

  double delayChips() {
    return state[DELAY];
  }

  /** How many chips longer than nominal a symbol lasts. */
  double stretchChips() {
    return state[CLOCK];
  }

  /** The reciprocal of the phase's variance in radians: 0 when it is unknown. */
  double phaseConfidence() {
    return 1 / (square(2 * Math.PI) * covariance[PHASE][PHASE]);
  }

  /** Predicts the state at another time. */
  void moveTo(double time) {
    double elapsed = time - now;
    now = time;
    // x = F x, then P = F P F' + Q.
    advance(state, elapsed);
    state[PHASE] -= Math.rint(state[PHASE]);
    for (int side = 0; side < 2; side++) {
      for (double[] row : covariance) {
        advance(row, elapsed);
      }
      transposeCovariance();
    }
    for (int i = 0; i < STATES; i++) {
      covariance[i][i] += square(walk[i]) * Math.abs(elapsed);
    }
  }

  /** Learns from the phase of the current symbol, relative to the prediction. */
  void observePhase(double turns, double variance) {
    if (square(turns) > square(PHASE_JUMP) * (covariance[PHASE][PHASE] + variance)) {
      covariance[PHASE][PHASE] += 1;
    }
    observe(PHASE, 0, turns, variance);
  }

  /**
   * Learns from a measurement of the carrier's error in bins plus {@code sign} times the delay's.
   */
  void observeOffset(int sign, double bins, double variance) {
    observe(CARRIER, sign, bins, variance);
  }

  private void observe(int measured, int delayWeight, double error, double variance) {
    double[] link = new double[STATES];
    for (int i = 0; i < STATES; i++) {
      link[i] = covariance[i][measured] + delayWeight * covariance[i][DELAY];
    }
    double total = link[measured] + delayWeight * link[DELAY] + variance;
    for (int i = 0; i < STATES; i++) {
      state[i] += link[i] * error / total;
      for (int j = 0; j < STATES; j++) {
        covariance[i][j] -= link[i] * link[j] / total;
      }
    }
  }

  private static void advance(double[] x, double elapsed) {
    x[PHASE] += elapsed * (x[CARRIER] + elapsed * x[DRIFT] / 2);
    x[CARRIER] += elapsed * x[DRIFT];
    x[DELAY] += elapsed * x[CLOCK];
  }

  private void transposeCovariance() {
    for (int i = 0; i < STATES; i++) {
      for (int j = 0; j < i; j++) {
        double upper = covariance[j][i];
        covariance[j][i] = covariance[i][j];
        covariance[i][j] = upper;
      }
    }
  }
}
