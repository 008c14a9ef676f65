package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.phy.Receiver;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/**
 * A stretch of one capture that one subtask replays. It reports the frames that begin in it.
 *
 * @param key a Flink key that falls to the subtask meant for this split
 * @param from the first sample that it answers for
 * @param to one past the last
 * @param reach how many samples it reads on either side of those
 */
record Split(String key, Capture capture, long from, long to, long reach) implements Serializable {
  /**
   * Lays the captures end to end and gives each subtask an equal share of the samples. A file is
   * cut only where a share ends, since every cut costs the reach twice over.
   */
  static List<Split> plan(List<Capture> captures, Setup setup, int parallelism) {
    double share = captures.stream().mapToDouble(Capture::sampleCount).sum() / parallelism;
    List<Split> splits = new ArrayList<>();
    double before = 0;
    for (Capture capture : captures) {
      double rateHz = capture.rateHz();
      long reach = Receiver.reachSamples(rateHz, setup.plan(capture.centerHz(), rateHz).channels());
      long from = 0;
      for (long to : ends(capture, reach, before, share, parallelism)) {
        int subtask = (int) Math.min(parallelism - 1, (before + (from + to) / 2.0) / share);
        splits.add(
            new Split(keyFor(splits.size(), subtask, parallelism), capture, from, to, reach));
        from = to;
      }
      before += (double) capture.sampleCount();
    }
    return splits;
  }

  /** The frames and spectra that it reports. The first and last splits are open-ended. */
  Span span() {
    return new Span(
        from == 0 ? Long.MIN_VALUE : from, to == capture.sampleCount() ? Long.MAX_VALUE : to);
  }

  long readFrom() {
    return Math.max(0, from - reach);
  }

  long readTo() {
    return Math.min(capture.sampleCount(), to + reach);
  }

  private static List<Long> ends(
      Capture capture, long reach, double before, double share, int parallelism) {
    long grid = Overloads.periodSamples(capture.rateHz());
    long shortest = Math.max(grid, reach);
    List<Long> ends = new ArrayList<>();
    long last = 0;
    for (int subtask = 1; subtask < parallelism; subtask++) {
      long cut = Math.round((subtask * share - before) / (double) grid) * grid;
      if (cut - last >= shortest && capture.sampleCount() - cut >= shortest) {
        ends.add(cut);
        last = cut;
      }
    }
    ends.add(capture.sampleCount());
    return ends;
  }

  /** Hashing a handful of keys would leave cores idle, so this searches for one that lands well. */
  private static String keyFor(int index, int subtask, int parallelism) {
    for (int salt = 0; ; salt++) {
      String key = index + "/" + salt;
      if (subtask
          == KeyGroupRangeAssignment.assignKeyToParallelOperator(
              key, Pipeline.MAX_PARALLELISM, parallelism)) {
        return key;
      }
    }
  }
}
