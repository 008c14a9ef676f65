package io.chirpwatch.radio.capture;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds where samples lie in a capture's file. Results count them on their stream's clock, which
 * may start anywhere, skips at gaps, and can repeat in a later stream.
 */
final class FileIndex {
  /** Results are timed to the microsecond, and more coarsely far into a clock. */
  private static final Duration SLACK = Duration.of(20, ChronoUnit.MICROS);

  /** Samples of the file, counted from its first. */
  record Range(long first, long count) {}

  /** Samples of one stream with no gap among them. */
  private record Run(long before, long firstSample, long endSample) {}

  private final double rateHz;

  /** By their clock's origin, and then by their first sample. */
  private final NavigableMap<Instant, NavigableMap<Long, Run>> runs = new TreeMap<>();

  FileIndex(Capture capture) {
    rateHz = capture.rateHz();
    Segment start = capture.segments().get(0);
    long end = start.firstSample();
    for (Segment segment : capture.segments()) {
      if (segment.firstSample() != end || !segment.tuning().equals(start.tuning())) {
        start = segment;
      }
      end = segment.endSample();
      runs.computeIfAbsent(
              start.tuning().origin().truncatedTo(ChronoUnit.MICROS), origin -> new TreeMap<>())
          .put(start.firstSample(), new Run(start.before(), start.firstSample(), end));
    }
  }

  /**
   * As much of a signal as the file holds without a break, or null if it holds none.
   *
   * @param time that of its first sample, which tells the stream
   * @param lead how far its first sample may lie before the samples in which it was heard
   */
  @Nullable Range find(Instant time, long firstSample, long count, long lead) {
    Instant origin = time.minus(Timeline.duration(firstSample, rateHz));
    for (NavigableMap<Long, Run> clock :
        runs.subMap(origin.minus(SLACK), origin.plus(SLACK)).values()) {
      Map.Entry<Long, Run> found = clock.floorEntry(firstSample + lead);
      if (found != null && firstSample + lead < found.getValue().endSample) {
        Run run = found.getValue();
        long first = Math.max(firstSample, run.firstSample);
        long end = Math.min(firstSample + count, run.endSample);
        return new Range(run.before + first - run.firstSample, Math.max(1, end - first));
      }
    }
    return null;
  }
}
