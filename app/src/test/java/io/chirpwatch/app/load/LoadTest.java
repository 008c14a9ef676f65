package io.chirpwatch.app.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.app.sensor.SampleSource.Tuning;
import io.chirpwatch.radio.capture.SampleFormat;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The arithmetic behind the load benchmarks' figures. */
class LoadTest {
  private static final int RATE = Fleet.BLOCK_SAMPLES;
  private static final Tuning TUNING = new Tuning(SampleFormat.CU8, RATE, null);

  /** Two sensors play a loop of 4 s for 10 s, at half speed. The second begins 2 s into it. */
  private final Fleet fleet = Fleet.running(new Loop(TUNING, new byte[2 * 4 * RATE]), 2, 20, 0.5);

  private final Arrivals arrivals = new Arrivals(fleet);

  private static Heard frame(double startS, String payload) {
    return new Heard(Math.round(startS * RATE), 0.5, 7, "ok", payload);
  }

  @Test
  void aLoopWrapsAsOftenAsItMust() {
    Loop loop = new Loop(TUNING, new byte[] {0, 1, 2, 3});

    assertThat(loop.samples(5, 1)).isEqualTo(ByteBuffer.wrap(new byte[] {2, 3}));
    assertThat(loop.samples(1, 4)).isEqualTo(ByteBuffer.wrap(new byte[] {2, 3, 0, 1, 2, 3, 0, 1}));
  }

  @Test
  void onlyWholeFramesAreExpectedAndEachIsHeardOnce() {
    for (double startS : new double[] {1.75, 5.76, 5.76, 7}) {
      arrivals.frame(0, frame(startS, "aa"), 0);
    }
    arrivals.frame(1, frame(3.75, "bb"), 0);
    arrivals.frame(1, frame(7.75, "aa"), 0);

    // The first sensor's third is cut by the end, and the second's first by the start.
    assertThat(arrivals.completeness(List.of(frame(1.75, "aa"))))
        .containsExactly(
            new Figure("frames_expected", 4),
            new Figure("frames_heard", 3),
            new Figure("frames_unexpected", 3));
  }

  @Test
  void aDelayRunsFromTheFramesEndOnItsSensorsClock() {
    arrivals.frame(0, frame(1, "aa"), 10); // It ends 3 s into the run.
    arrivals.frame(1, frame(4, "aa"), 12); // This sensor started a second later.
    arrivals.stopTiming();
    arrivals.frame(0, frame(9, "aa"), 99);

    assertThat(arrivals.delays("all", 0)).extracting(Figure::value).containsExactly(2.0, 7.0, 7.0);
    assertThat(arrivals.delays("late", 5)).extracting(Figure::value).containsOnly(2.0);
    assertThat(arrivals.lagS(12)).isEqualTo(10);
  }

  @Test
  void aPercentileIsTheNearestRank() {
    double[] falling = IntStream.range(0, 200).mapToDouble(i -> 200 - i).toArray();

    assertThat(Figure.percentile(falling, 99)).isEqualTo(198);
    assertThat(Figure.percentile(new double[0], 50)).isNaN();
  }
}
