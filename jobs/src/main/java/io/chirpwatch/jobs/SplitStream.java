package io.chirpwatch.jobs;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.Segment;
import java.util.ArrayList;
import java.util.List;

/** One stream of a capture, and the work that splits of it would take. */
final class SplitStream {
  final Capture capture;
  final int firstSegment;
  final int endSegment;
  private final List<Segment> segments;
  private final Setup setup;
  private long reach = -1;

  private SplitStream(Capture capture, int firstSegment, int endSegment, Setup setup) {
    this.capture = capture;
    this.firstSegment = firstSegment;
    this.endSegment = endSegment;
    this.segments = capture.segments().subList(firstSegment, endSegment);
    this.setup = setup;
  }

  static List<SplitStream> of(Capture capture, Setup setup) {
    List<Segment> segments = capture.segments();
    List<SplitStream> streams = new ArrayList<>();
    int first = 0;
    for (int end = 1; end <= segments.size(); end++) {
      if (end == segments.size()
          || !segments.get(end).tuning().equals(segments.get(first).tuning())) {
        streams.add(new SplitStream(capture, first, end, setup));
        first = end;
      }
    }
    return streams;
  }

  long readFrom(long from) {
    if (from == Long.MIN_VALUE) {
      return from;
    }
    if (reach < 0) {
      reach = Split.reach(setup, segments.get(0).tuning().centerHz(), capture.rateHz());
    }
    return from - reach;
  }

  /** The samples read for a split, but for the few past its end. */
  double work(long from, long to) {
    long first = readFrom(from);
    long samples = 0;
    for (Segment segment : segments) {
      samples +=
          Math.max(0, Math.min(to, segment.endSample()) - Math.max(first, segment.firstSample()));
    }
    return (double) Math.min(samples, capture.likelySampleCount());
  }

  /** The last cut that keeps a split within this much work, or {@code from} if there is none. */
  long cutAfter(long from, double work) {
    long grid = Overloads.periodSamples(capture.rateHz());
    long first = readFrom(from);
    long left = (long) work;
    long cut = from;
    for (Segment segment : segments) {
      long start = Math.max(first, segment.firstSample());
      if (start < segment.endSample() && left > 0) {
        long last = Math.min(start + left, segment.endSample() - 1) / grid * grid;
        cut = last > Math.max(cut, segments.get(0).firstSample()) ? last : cut;
        left -= segment.endSample() - start;
      }
    }
    return cut;
  }
}
