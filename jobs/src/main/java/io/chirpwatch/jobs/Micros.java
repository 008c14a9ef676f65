package io.chirpwatch.jobs;

import io.chirpwatch.radio.compliance.AirtimeLimits;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Times and lengths in microseconds, as the records keep them. Times count from 1970. */
final class Micros {
  static final long SECOND = 1_000_000;
  static final long HOUR = AirtimeLimits.WINDOW_S * SECOND;

  private Micros() {}

  static long of(Instant time) {
    // ChronoUnit.MICROS.between overflows 292 years from 1970.
    return time.getEpochSecond() * SECOND + time.getNano() / 1000;
  }

  static long ofSeconds(double seconds) {
    return Math.round(seconds * SECOND);
  }

  static Instant toInstant(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }
}
