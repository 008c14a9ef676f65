package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.radio.theory.Modulation;
import io.chirpwatch.radio.theory.Spectrum;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code chirpwatch theory table}. */
@Command(
    name = "table",
    description = "Rate, correlation, 99%% bandwidth, line power and SNR penalty, by SF.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class TableCommand extends ListingCommand<Modulation> {
  @Mixin BandwidthMixin bandwidth;

  @Override
  List<Column<Modulation>> columns() {
    double bandwidthHz = bandwidth.hz();
    return List.of(
        new Column<>("sf", "SF", "%d", Modulation::sf),
        new Column<>("spectral_efficiency", "bit/s/Hz", "%.5f", Modulation::spectralEfficiency),
        new Column<>("max_real_correlation", "max |Re C|", "%.5f", Modulation::maxRealCorrelation),
        new Column<>("b99", "B99 / B", "%.3f", row -> Spectrum.of(row.sf()).b99()),
        new Column<>(
            "discrete_power",
            "Power in lines",
            "%.6f",
            row -> Spectrum.of(row.sf()).discretePower()),
        new Column<>("snr_penalty_db", "SNR penalty, dB", "%.3f", row -> row.snrPenaltyDb()),
        new Column<>("max_correlation", "max |C|", "%.5f", Modulation::maxCorrelation),
        new Column<>("correlation_bound", "Its bound", "%.5f", Modulation::correlationBound),
        new Column<>("bit_rate_bps", "bit/s", "%.1f", row -> row.bitRate(bandwidthHz)));
  }

  @Override
  List<Modulation> rows() {
    return IntStream.rangeClosed(Modulation.MIN_SF, Modulation.MAX_SF)
        .mapToObj(Modulation::new)
        .toList();
  }
}
