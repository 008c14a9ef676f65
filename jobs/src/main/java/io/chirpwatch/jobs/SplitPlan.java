package io.chirpwatch.jobs;

import io.chirpwatch.radio.capture.Capture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/**
 * Shares the captures out among subtasks, so that the last of them finishes as early as can be.
 *
 * <p>Work is counted in samples. A cut costs a lead-in of the longest frame, so streams are cut
 * only where that pays, and only on the grid of {@link Overloads}. What cannot seek stays whole.
 *
 * @param subtasks how many have work
 */
record SplitPlan(List<Split> splits, int subtasks) {
  /** Cuts must bring the time down to this share of what it is without them. */
  private static final double WORTHWHILE = 0.9;

  private static final int BISECTIONS = 30;

  /** Samples of a stream from {@code from} up to {@code to}, for one subtask. */
  private record Share(SplitStream stream, long from, long to, int subtask) {}

  /** Shares, and the work that they give each subtask. */
  @SuppressWarnings("ArrayRecordComponent") // A private accumulator, never compared.
  private record Sharing(List<Share> shares, double[] loads) {
    Sharing(int subtasks) {
      this(new ArrayList<>(), new double[subtasks]);
    }

    void add(SplitStream stream, long from, long to, int subtask) {
      shares.add(new Share(stream, from, to, subtask));
      loads[subtask] += stream.work(from, to);
    }

    double longest() {
      return Arrays.stream(loads).max().orElse(0);
    }

    int idlest() {
      int idlest = 0;
      for (int i = 0; i < loads.length; i++) {
        idlest = loads[i] < loads[idlest] ? i : idlest;
      }
      return idlest;
    }
  }

  static SplitPlan of(List<Capture> captures, Setup setup, int parallelism) {
    // A file that cannot seek is read from end to end by one subtask, whatever its retunes.
    List<List<SplitStream>> whole = new ArrayList<>();
    List<SplitStream> cuttable = new ArrayList<>();
    for (Capture capture : captures) {
      if (capture.isSeekable()) {
        cuttable.addAll(SplitStream.of(capture, setup));
      } else {
        whole.add(SplitStream.of(capture, setup));
      }
    }
    List<List<SplitStream>> all = new ArrayList<>(whole);
    cuttable.forEach(stream -> all.add(List.of(stream)));
    Sharing best = largestFirst(all, parallelism);
    double low = 0;
    double high = WORTHWHILE * best.longest();
    for (int i = 0; i < BISECTIONS; i++) {
      double target = i == 0 ? high : (low + high) / 2;
      Sharing cut = filled(largestFirst(whole, parallelism), cuttable, target);
      if (cut.longest() <= target) {
        best = cut;
        high = target;
      } else if (i == 0) {
        break;
      } else {
        low = target;
      }
    }
    return keyed(best.shares);
  }

  private static Sharing largestFirst(List<List<SplitStream>> groups, int parallelism) {
    Sharing sharing = new Sharing(parallelism);
    List<List<SplitStream>> sorted = new ArrayList<>(groups);
    sorted.sort(
        Comparator.comparingDouble(
            group ->
                -group.stream().mapToDouble(s -> s.work(Long.MIN_VALUE, Long.MAX_VALUE)).sum()));
    for (List<SplitStream> group : sorted) {
      int subtask = sharing.idlest();
      group.forEach(stream -> sharing.add(stream, Long.MIN_VALUE, Long.MAX_VALUE, subtask));
    }
    return sharing;
  }

  /** Fills each subtask in turn up to the target. The last takes whatever is left. */
  private static Sharing filled(Sharing sharing, List<SplitStream> streams, double target) {
    int subtask = 0;
    for (SplitStream stream : streams) {
      long from = Long.MIN_VALUE;
      while (subtask + 1 < sharing.loads.length
          && sharing.loads[subtask] + stream.work(from, Long.MAX_VALUE) > target) {
        long cut = stream.cutAfter(from, target - sharing.loads[subtask]);
        if (cut > from) {
          sharing.add(stream, from, cut, subtask);
          from = cut;
        }
        subtask++;
      }
      sharing.add(stream, from, Long.MAX_VALUE, subtask);
    }
    return sharing;
  }

  private static SplitPlan keyed(List<Share> shares) {
    List<Integer> busy = shares.stream().map(Share::subtask).distinct().sorted().toList();
    String run = UUID.randomUUID().toString();
    List<Split> splits = new ArrayList<>();
    for (Share share : shares) {
      SplitStream stream = share.stream;
      splits.add(
          new Split(
              keyFor(run + "/" + splits.size(), busy.indexOf(share.subtask), busy.size()),
              stream.capture,
              stream.firstSegment,
              stream.endSegment,
              stream.readFrom(share.from),
              share.from,
              share.to));
    }
    return new SplitPlan(splits, busy.size());
  }

  /** Hashing a handful of keys would leave cores idle, so this searches for one that lands well. */
  private static String keyFor(String split, int subtask, int subtasks) {
    for (int salt = 0; ; salt++) {
      String key = split + "/" + salt;
      if (subtask
          == KeyGroupRangeAssignment.assignKeyToParallelOperator(
              key, Pipeline.MAX_PARALLELISM, subtasks)) {
        return key;
      }
    }
  }
}
