package io.chirpwatch.app.theory;

import io.chirpwatch.app.plot.Axis;
import io.chirpwatch.app.plot.Chart;
import io.chirpwatch.app.plot.Style;
import io.chirpwatch.radio.theory.mask.Emission;
import io.chirpwatch.radio.theory.mask.MaskMargin;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Draws channels in 1 kHz bins under their masks. */
final class MaskChart {
  private static final double BIN_HZ = 1e3;
  private static final int POINTS = 2000;

  /** How far the chart reaches past the outer carriers. */
  private static final double REACH_BANDWIDTHS = 2;

  private static final double REACH_HZ = 450e3;

  private MaskChart() {}

  /** The channels share their SF, bandwidth and rules. */
  static Chart of(List<MaskMargin> channels) {
    MaskMargin worst =
        channels.stream()
            .min(Comparator.comparingDouble(channel -> channel.tightest().marginDb()))
            .orElseThrow();
    Emission first = worst.emission();
    MaskMargin.Reading tightest = worst.tightest();
    DoubleSummaryStatistics carriers =
        channels.stream().mapToDouble(c -> c.emission().carrierHz()).summaryStatistics();
    double reachHz = REACH_HZ + REACH_BANDWIDTHS * first.bandwidthHz();
    Axis x =
        new Axis(
            "Frequency, MHz",
            (carriers.getMin() - reachHz) / 1e6,
            (carriers.getMax() + reachHz) / 1e6);
    double top = 10 * Math.ceil(first.powerDbm() / 10);
    Chart chart =
        new Chart(
            "%s against %s"
                .formatted(
                    channels.size() == 1 ? "1 channel" : channels.size() + " channels",
                    worst.mask().ruleSetName()),
            String.format(
                    Locale.ROOT,
                    "SF%d, B = %s kHz, %s dBm, %s detector. The least margin is %.1f dB, at %.3f MHz",
                    first.sf(),
                    plain(first.bandwidthHz() / 1e3),
                    plain(first.powerDbm()),
                    worst.mask().detector().label(),
                    tightest.marginDb(),
                    tightest.frequencyHz() / 1e6)
                .replace('-', '−'),
            x,
            new Axis("Power in 1 kHz, dBm", Math.min(-90, top - 50), Math.max(10, top + 5)));
    double[] megahertz =
        IntStream.rangeClosed(0, POINTS)
            .mapToDouble(i -> x.from() + (x.to() - x.from()) * i / POINTS)
            .toArray();
    for (MaskMargin channel : channels) {
      Emission emission = channel.emission();
      chart.add(
          megahertz(emission.carrierHz()),
          Style.LINE,
          megahertz,
          mhz -> emission.readingDbm(channel.mask().detector(), mhz * 1e6, BIN_HZ));
    }
    double[] limits = limitsDbm(worst, megahertz);
    boolean shared =
        channels.stream().allMatch(c -> Arrays.equals(limitsDbm(c, megahertz), limits));
    String name = shared ? "Limit" : "Limit for " + megahertz(first.carrierHz());
    chart.add(name, Style.LIMIT, megahertz, limits);
    // A peak grows faster with the reference bandwidth than noise does, so this can leave the
    // curve.
    double at = tightest.frequencyHz() / 1e6;
    double levelDbm =
        tightest.levelDbm() + Decibels.of(BIN_HZ / tightest.segment().referenceBandwidthHz());
    return at < x.from() || at > x.to()
        ? chart
        : chart.add("Tightest", Style.DOTS, new double[] {at}, new double[] {levelDbm});
  }

  /** Where there is no limit, the line rises out of the chart. */
  private static double[] limitsDbm(MaskMargin channel, double[] megahertz) {
    Emission emission = channel.emission();
    return Arrays.stream(megahertz)
        .map(mhz -> Math.rint(mhz * 1e6) - emission.carrierHz())
        .map(offsetHz -> channel.mask().limitDbmPerKilohertz(offsetHz, emission.powerDbm()))
        .map(dbm -> Double.isNaN(dbm) ? 200 : dbm)
        .toArray();
  }

  static String megahertz(double hz) {
    return plain(hz / 1e6) + " MHz";
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
