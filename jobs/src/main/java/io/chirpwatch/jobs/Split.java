package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.phy.Receiver;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one stream of a capture, which one subtask replays. It reports what begins in it.
 *
 * @param key a Flink key that falls to the subtask meant for this split
 * @param firstSegment the first of the stream's segments
 * @param endSegment one past the last
 * @param readFrom where reading starts, early enough to know any frame that reaches into the split
 * @param from the first sample that it answers for; the least long in a stream's first split
 * @param to one past the last; the greatest long in a stream's last split
 */
record Split(
    String key,
    Capture capture,
    int firstSegment,
    int endSegment,
    long readFrom,
    long from,
    long to)
    implements Serializable {

  /** How far from a stretch of samples, either way, a frame that touches it may reach. */
  static long reach(Setup setup, @Nullable Double centerHz, double rateHz) {
    return Receiver.reachSamples(rateHz, setup.plan(centerHz, rateHz).channels());
  }

  Span span() {
    return new Span(from, to);
  }
}
