package io.chirpwatch.jobs;

import io.chirpwatch.schemas.IqBlock;

/**
 * Keeps what a live sensor costs in proportion to what it sends.
 *
 * <p>Building a receiver is as much work for a millisecond of samples as for a tenth of a second,
 * and each new stream may raise its own alerts. So a sensor earns both with its samples, and what
 * it lacks comes from a reserve that time refills. One that pays its own way is never refused,
 * whatever the others do, and its results do not depend on the job's clock.
 */
final class Rations {
  // Listening is counted in the samples that could be heard for the same work.
  private static final double LISTENING_PER_SAMPLE = 4;
  private static final double MOST_LISTENING = 32e6;
  private static final double RESERVE_LISTENING = 8e6;
  private static final double RESERVE_LISTENING_PER_S = 1e6;

  /** More than one stream can raise: eleven gaps and an overload in 10 s. */
  static final int ALERTS_PER_S = 2;

  static final int MOST_ALERTS = 100;

  /** A slower rate earns no more for each sample. */
  private static final double LEAST_RATE_HZ = 100e3;

  private final Store reserveListening = new Store(RESERVE_LISTENING, /* full= */ true);
  private final Store reserveAlerts = new Store(MOST_ALERTS, /* full= */ true);
  private long refilledAtMs;

  /** Refills the reserve for the time that has passed. */
  void advanceTo(long nowMs) {
    double seconds = Math.max(0, nowMs - refilledAtMs) / 1e3;
    refilledAtMs = nowMs;
    reserveListening.add(seconds * RESERVE_LISTENING_PER_S);
    reserveAlerts.add(seconds * ALERTS_PER_S);
  }

  /** One sensor's. It is not saved: a restored sensor's is full. */
  final class Account {
    private final Store listening;
    private final Store alerts;

    Account(boolean full) {
      listening = new Store(MOST_LISTENING, full);
      alerts = new Store(MOST_ALERTS, full);
    }

    void earn(IqBlock block) {
      long samples = Blocks.end(block) - block.getFirstSample();
      listening.add(LISTENING_PER_SAMPLE * samples);
      alerts.add(ALERTS_PER_S * samples / Math.max(LEAST_RATE_HZ, block.getRateHz()));
    }

    /** Pays for a receiver that can wait, if the sensor has earned it. */
    boolean spendOnListening(double samples) {
      return listening.take(Math.min(samples, MOST_LISTENING));
    }

    /** Pays for one that cannot wait, if that is possible with the reserve. */
    boolean drawOnListening(double samples) {
      return listening.take(samples, reserveListening);
    }

    boolean drawOnAlerts() {
      return alerts.take(1, reserveAlerts);
    }
  }

  private static final class Store {
    private final double most;
    private double left;

    Store(double most, boolean full) {
      this.most = most;
      left = full ? most : 0;
    }

    void add(double amount) {
      left = Math.min(most, left + amount);
    }

    boolean take(double amount) {
      if (amount > left) {
        return false;
      }
      left -= amount;
      return true;
    }

    boolean take(double amount, Store reserve) {
      double own = Math.min(amount, left);
      return reserve.take(amount - own) && take(own);
    }
  }
}
