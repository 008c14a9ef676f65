package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.radio.theory.Complex;
import io.chirpwatch.radio.theory.Modulation;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code chirpwatch theory waveform}. */
@Command(
    name = "waveform",
    description = "A symbol's frequency, phase and envelope in time, and the mean of all symbols.",
    sortOptions = false)
final class WaveformCommand extends ListingCommand<WaveformCommand.Moment> {
  record Moment(double timeChips, double fOverB, double phase, Complex envelope, Complex mean) {}

  @Option(names = "--sf", required = true, paramLabel = "N", description = "SF, 3 to 12.")
  int sf;

  @Option(names = "--symbol", paramLabel = "A", description = "0 to 2^SF - 1. Default: 0.")
  int symbol;

  @Option(
      names = "--step",
      paramLabel = "CHIPS",
      description = "The time between rows, over the whole symbol. Default: 1, the chip rate.")
  double stepChips = 1;

  @Option(names = "--at", split = ",", paramLabel = "CHIPS", description = "Only these times.")
  List<Double> times = List.of();

  @Override
  List<Column<Moment>> columns() {
    return List.of(
        new Column<>("time_chips", "t, chips", "%.3f", Moment::timeChips),
        new Column<>("f_over_b", "f / B", "%.5f", Moment::fOverB),
        new Column<>("phase_rad", "Phase, rad", "%.4f", Moment::phase),
        new Column<>("re", "Re x", "%.5f", row -> row.envelope().re()),
        new Column<>("im", "Im x", "%.5f", row -> row.envelope().im()),
        new Column<>("mean_re", "Re mean", "%.5f", row -> row.mean().re()),
        new Column<>("mean_im", "Im mean", "%.5f", row -> row.mean().im()));
  }

  @Override
  List<Moment> rows() {
    if (isGiven("--at") && isGiven("--step")) {
      throw CommandException.usage("give --at or --step, not both");
    }
    Modulation modulation = new Modulation(sf);
    return (times.isEmpty() ? grid(modulation.chips()) : times)
        .stream()
            .map(
                t ->
                    new Moment(
                        t,
                        modulation.frequency(symbol, t),
                        modulation.phase(symbol, t),
                        modulation.waveform(symbol, t),
                        modulation.meanWaveform(t)))
            .toList();
  }

  private List<Double> grid(int chips) {
    return IntStream.rangeClosed(0, steps(chips, stepChips, "--step"))
        .mapToObj(i -> Math.min(i * stepChips, chips))
        .toList();
  }
}
