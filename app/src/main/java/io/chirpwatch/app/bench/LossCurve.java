package io.chirpwatch.app.bench;

import io.chirpwatch.app.plot.Axis;
import io.chirpwatch.app.plot.Chart;
import io.chirpwatch.app.plot.Style;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;

/** Loss against SNR at one spreading factor. The points are kept in order of rising SNR. */
record LossCurve(int sf, List<Loss> points) {
  /** Sensitivity is the SNR at which this many frames in 100 are lost. */
  private static final double CRITERION_PERCENT = 10;

  /** How far a sweep goes to either side of its start before it gives up. */
  private static final double REACH_DB = 10;

  LossCurve {
    points = points.stream().sorted(Comparator.comparingDouble(Loss::snrDb)).toList();
  }

  /** Measures upward until no frame is lost, and downward until nine in ten are. */
  static LossCurve sweep(int sf, double stepDb, DoubleFunction<Loss> measure) {
    // A little under the SX1276 data sheet's threshold, on a multiple of the step.
    long start = Math.round((-9.5 - 2.5 * (sf - 7)) / stepDb);
    List<Loss> points = new ArrayList<>();
    for (int direction : new int[] {1, -1}) {
      for (int n = direction > 0 ? 0 : 1; n * stepDb <= REACH_DB; n++) {
        long steps = start + (long) direction * n;
        Loss point = measure.apply(Math.rint(steps * stepDb * 1e6) / 1e6);
        points.add(point);
        if (direction > 0 ? point.lost() == 0 : point.percent() >= 90) {
          break;
        }
      }
    }
    return new LossCurve(sf, points);
  }

  /** The SNR above which the loss stays within 10%, interpolated; empty if it was not crossed. */
  OptionalDouble sensitivityDb() {
    int last = points.size() - 1;
    while (last >= 0 && points.get(last).percent() <= CRITERION_PERCENT) {
      last--;
    }
    if (last < 0 || last == points.size() - 1) {
      return OptionalDouble.empty();
    }
    Loss weak = points.get(last);
    Loss strong = points.get(last + 1);
    double share = (weak.percent() - CRITERION_PERCENT) / (weak.percent() - strong.percent());
    return OptionalDouble.of(weak.snrDb() + share * (strong.snrDb() - weak.snrDb()));
  }

  /** Such as "SF7: 10% at -9.8 dB". */
  String summary() {
    OptionalDouble snrDb = sensitivityDb();
    return snrDb.isPresent()
        ? String.format(Locale.ROOT, "SF%d: 10%% at %.1f dB", sf, snrDb.getAsDouble())
        : "SF" + sf + ": 10% not crossed";
  }

  /** All the curves on one chart. */
  static Chart chart(List<LossCurve> curves, String subtitle) {
    DoubleSummaryStatistics snrs =
        curves.stream()
            .flatMap(c -> c.points.stream())
            .mapToDouble(Loss::snrDb)
            .summaryStatistics();
    double[] ends = {Math.floor(snrs.getMin() - 0.5), Math.ceil(snrs.getMax() + 0.5)};
    Chart chart =
        new Chart(
            "Frame loss against SNR",
            subtitle,
            new Axis("SNR in the frame's bandwidth, dB", ends[0], ends[1]),
            new Axis("Frames lost, %", 0, 100));
    chart.add("", Style.LIMIT, ends, snrDb -> CRITERION_PERCENT);
    for (LossCurve curve : curves) {
      chart.add(
          curve.summary().replace('-', '−'),
          Style.MARKED,
          curve.points.stream().mapToDouble(Loss::snrDb).toArray(),
          curve.points.stream().mapToDouble(Loss::percent).toArray());
    }
    return chart;
  }
}
