package io.chirpwatch.app.dashboard;

import java.time.Instant;

/**
 * When a record came. Sensors' clocks may say anything, so this alone sorts and ages what is held.
 *
 * @param order rises with each record, and from one process to the next
 * @param millis by the broker's clock, since 1970
 */
record Arrival(long order, long millis) {
  Instant time() {
    return Instant.ofEpochMilli(millis);
  }
}
