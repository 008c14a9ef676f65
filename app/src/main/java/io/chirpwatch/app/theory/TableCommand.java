package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.Listing;
import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.radio.theory.Modulation;
import io.chirpwatch.radio.theory.Spectrum;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code chirpwatch theory table}. */
@Command(
    name = "table",
    description = "Efficiency, correlation, 99%% bandwidth, line power and SNR penalty, by SF.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class TableCommand implements Runnable {
  private static final List<Column<Modulation>> COLUMNS =
      List.of(
          new Column<>("sf", "SF", "%d", Modulation::sf),
          new Column<>("spectral_efficiency", "bit/s/Hz", "%.5f", Modulation::spectralEfficiency),
          new Column<>(
              "max_real_correlation", "max |Re C|", "%.5f", Modulation::maxRealCorrelation),
          new Column<>("b99", "B99 / B", "%.3f", row -> Spectrum.of(row.sf()).b99()),
          new Column<>(
              "discrete_power",
              "Power in lines",
              "%.6f",
              row -> Spectrum.of(row.sf()).discretePower()),
          new Column<>("snr_penalty_db", "SNR penalty, dB", "%.3f", Modulation::snrPenaltyDb));

  @Spec CommandSpec spec;
  @Mixin Listing listing;

  @Override
  public void run() {
    listing.print(
        spec.commandLine().getOut(),
        COLUMNS,
        IntStream.rangeClosed(Modulation.MIN_SF, Modulation.MAX_SF)
            .mapToObj(Modulation::new)
            .toList());
  }
}
