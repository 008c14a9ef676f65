package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.radio.capture.TimeText;
import io.chirpwatch.schemas.IqBlock;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A part of the IQ topic, by each sensor's own sample clock, which also times its results.
 *
 * @param to just past the end; null for all that the topic holds
 * @param sensors none stands for all
 * @param maxSkew how far the broker's time for a record may be from that of its samples. It lets
 *     the rest of the topic go unread. Null if that is not known.
 */
public record TimeRange(
    Instant from, @Nullable Instant to, Set<String> sensors, @Nullable Duration maxSkew)
    implements Serializable {
  /** Past any stream's samples, and far from overflow. */
  private static final double FAR_SAMPLES = 0x1p60;

  private static final double MAX_SKEW_S = 1e10;

  /** Throws {@link IllegalArgumentException} if it does not end after it begins. */
  public TimeRange {
    if (to != null && !to.isAfter(from)) {
      throw new IllegalArgumentException("--to, " + to + ", must be later than --from, " + from);
    }
    sensors = Set.copyOf(sensors);
  }

  /**
   * Reads a time in any clear spelling, as UTC unless it has an offset.
   *
   * @throws IllegalArgumentException if it is none
   */
  public static Instant parseTime(String text) {
    Instant time = TimeText.parse(text);
    if (time == null) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a clear time, such as 2026-01-31T12:00:00Z");
    }
    return time;
  }

  /**
   * Reads a skew in seconds.
   *
   * @throws IllegalArgumentException if it is none
   */
  public static Duration parseSkew(String text) {
    if (!text.matches("\\d+(\\.\\d+)?") || Double.parseDouble(text) > MAX_SKEW_S) {
      throw new IllegalArgumentException("'" + text + "' is not a number of seconds, such as 60");
    }
    return Duration.ofMillis(Math.round(Double.parseDouble(text) * 1000));
  }

  boolean takes(String sensor) {
    return sensors.isEmpty() || sensors.contains(sensor);
  }

  boolean contains(Instant time) {
    return !time.isBefore(from) && (to == null || time.isBefore(to));
  }

  /** The samples of a block's stream that are timed within the range. */
  Span span(IqBlock stream) {
    return new Span(firstAt(from, stream), to == null ? (long) FAR_SAMPLES : firstAt(to, stream));
  }

  /** The inverse of {@link Blocks#timeOf}, which rounds to the microsecond. */
  private static long firstAt(Instant time, IqBlock stream) {
    Duration since = Duration.between(stream.getOriginTime(), time);
    double micros = since.getSeconds() * 1e6 + Math.ceil(since.getNano() / 1e3);
    double sample = Math.ceil((micros - 0.5) * stream.getRateHz() / 1e6);
    return (long) Math.max(-FAR_SAMPLES, Math.min(FAR_SAMPLES, sample));
  }
}
