package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing;
import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.radio.theory.Spectrum;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chirpwatch theory spectrum}. */
@Command(
    name = "spectrum",
    description = "The continuous density and the lines of the spectrum, for a total power of 1.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class SpectrumCommand implements Runnable {
  private record Point(double fOverB, double continuousDb, @Nullable Double lineDb) {}

  private static final List<Column<Point>> COLUMNS =
      List.of(
          new Column<>("f_over_b", "f / B", "%s", Point::fOverB),
          new Column<>("continuous_db", "Continuous, dB", "%.3f", Point::continuousDb),
          new Column<>("line_db", "Line, dB", "%.3f", Point::lineDb));

  @Spec CommandSpec spec;
  @Mixin Listing listing;

  @Option(names = "--sf", required = true, paramLabel = "N", description = "SF, 3 to 12.")
  int sf;

  @Option(
      names = "--at",
      split = ",",
      paramLabel = "F/B",
      defaultValue = "0,0.25,0.5,0.625,0.75,1,1.5,2",
      description = "Offsets from the carrier, in bandwidths. Default: ${DEFAULT-VALUE}.")
  List<Double> offsets;

  @Override
  public void run() {
    List<Point> points;
    try {
      Spectrum spectrum = Spectrum.of(sf);
      points = offsets.stream().map(fOverB -> point(spectrum, fOverB)).toList();
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
    listing.print(spec.commandLine().getOut(), COLUMNS, points);
  }

  private static Point point(Spectrum spectrum, double fOverB) {
    OptionalDouble line = spectrum.line(fOverB);
    return new Point(
        fOverB,
        10 * Math.log10(spectrum.continuous(fOverB)),
        line.isPresent() ? 10 * Math.log10(line.getAsDouble()) : null);
  }
}
