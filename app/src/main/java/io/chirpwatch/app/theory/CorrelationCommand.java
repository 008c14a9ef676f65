package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.radio.theory.Complex;
import io.chirpwatch.radio.theory.Modulation;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code chirpwatch theory correlation}. */
@Command(
    name = "correlation",
    description = "A symbol's cross-correlation with the others, its zeros, and the SNR penalty.",
    sortOptions = false)
final class CorrelationCommand extends ListingCommand<CorrelationCommand.Pair> {
  record Pair(int b, Complex correlation) {}

  @Option(names = "--sf", required = true, paramLabel = "N", description = "SF, 3 to 12.")
  int sf;

  @Option(names = "--symbol", paramLabel = "A", description = "0 to 2^SF - 1. Default: 0.")
  int a;

  @Option(
      names = "--with",
      split = ",",
      paramLabel = "B",
      description = "The other symbols. Default: all.")
  List<Integer> others = List.of();

  @Option(names = "--zeros", description = "Only the pairs whose real correlation is zero.")
  boolean zeros;

  @Override
  List<Column<Pair>> columns() {
    Modulation m = new Modulation(sf);
    return List.of(
        new Column<>("a", "a", "%d", row -> a),
        new Column<>("b", "b", "%d", Pair::b),
        new Column<>("re", "Re C", "%.5f", row -> row.correlation().re()),
        new Column<>("im", "Im C", "%.5f", row -> row.correlation().im()),
        new Column<>("magnitude", "|C|", "%.5f", row -> row.correlation().magnitude()),
        new Column<>("orthogonal", "C = 0", "%s", row -> m.orthogonal(a, row.b())),
        new Column<>(
            "orthogonal_in_passband", "Re C = 0", "%s", row -> m.orthogonalInPassband(a, row.b())),
        new Column<>(
            "snr_penalty_db",
            "SNR penalty, dB",
            "%.3f",
            row -> row.b() == a ? null : m.snrPenaltyDb(a, row.b())),
        new Column<>(
            "chip_rate_magnitude",
            "At chip rate",
            "%.5f",
            row -> m.chipRateCorrelation(a, row.b()).magnitude()));
  }

  @Override
  List<Pair> rows() {
    Modulation m = new Modulation(sf);
    return (others.isEmpty() ? IntStream.range(0, m.chips()).boxed() : others.stream())
        .filter(b -> !zeros || m.orthogonalInPassband(a, b))
        .map(b -> new Pair(b, m.crossCorrelation(a, b)))
        .toList();
  }
}
