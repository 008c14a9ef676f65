package io.chirpwatch.jobs;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a replay found on the IQ topic.
 *
 * @param streams those with samples in the range, by sensor and then by time
 * @param unusable how many records that came within the range were no usable block
 * @param earliest the time of the earliest sample that the chosen sensors have in the records that
 *     were read, in the range or not; null if they have none
 * @param latest the same, of the latest
 */
public record TopicReading(
    List<Part> streams, long unusable, @Nullable Instant earliest, @Nullable Instant latest) {

  /** What one stream has in the range. */
  public record Part(
      String sensor, Instant start, double seconds, double rateHz, @Nullable Double centerHz)
      implements Serializable {}
}
