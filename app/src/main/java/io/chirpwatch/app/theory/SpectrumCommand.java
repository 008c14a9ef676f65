package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.radio.theory.Modulation;
import io.chirpwatch.radio.theory.Spectrum;
import io.chirpwatch.radio.theory.Spectrum.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code chirpwatch theory spectrum}. */
@Command(
    name = "spectrum",
    description = "The continuous density and the lines of the spectrum, for a total power of 1.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class SpectrumCommand extends ListingCommand<Point> {
  enum Method {
    FRESNEL,
    DFT
  }

  @Option(names = "--sf", required = true, paramLabel = "N", description = "SF, 3 to 12.")
  int sf;

  @Option(
      names = "--at",
      split = ",",
      paramLabel = "F/B",
      defaultValue = "0,0.25,0.5,0.625,0.75,1,1.5,2",
      description = "Offsets from the carrier, in bandwidths. Default: ${DEFAULT-VALUE}.")
  List<Double> offsets;

  @Option(
      names = "--to",
      paramLabel = "F/B",
      description = "Instead, print every point from the carrier to this offset.")
  @Nullable Double to;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "fresnel (the default), or dft, which moves --at to its nearest points.")
  Method method = Method.FRESNEL;

  @Option(
      names = "--padding",
      paramLabel = "K",
      description = "Points in a line spacing, for --to and the DFT. Default: ${DEFAULT-VALUE}.")
  int pointsPerLine = 4;

  @Option(
      names = "--oversampling",
      paramLabel = "N",
      description = "Samples a chip, for the DFT. Default: ${DEFAULT-VALUE}.")
  int samplesPerChip = 64;

  @Override
  List<Column<Point>> columns() {
    return List.of(
        new Column<>("f_over_b", "f / B", "%s", Point::fOverB),
        new Column<>("continuous_db", "Continuous, dB", "%.3f", p -> Decibels.of(p.continuous())),
        new Column<>(
            "line_db",
            "Line, dB",
            "%.3f",
            p -> p.line().isPresent() ? Decibels.of(p.line().getAsDouble()) : null));
  }

  @Override
  List<Point> rows() {
    Spectrum spectrum = Spectrum.of(sf);
    if (to != null && isGiven("--at")) {
      throw CommandException.usage("give --at or --to, not both");
    }
    if (method == Method.DFT) {
      return to == null ? nearest(spectrum) : spectrum.byDft(to, pointsPerLine, samplesPerChip);
    }
    if (isGiven("--oversampling")) {
      throw CommandException.usage("--oversampling needs --method dft");
    }
    if (to == null && isGiven("--padding")) {
      throw CommandException.usage("--padding needs --to or --method dft");
    }
    return to != null
        ? spectrum.byFresnel(to, pointsPerLine)
        : offsets.stream()
            .map(f -> new Point(f, spectrum.continuous(f), spectrum.line(f)))
            .toList();
  }

  /** The DFT's points that lie nearest to the offsets. */
  private List<Point> nearest(Spectrum spectrum) {
    double perB = (double) new Modulation(sf).chips() * Math.max(1, pointsPerLine);
    double farthest = offsets.stream().mapToDouble(Math::abs).max().orElse(0);
    List<Point> grid =
        spectrum.byDft(Math.rint(farthest * perB) / perB, pointsPerLine, samplesPerChip);
    return offsets.stream()
        .map(
            f -> {
              Point at = grid.get((int) Math.rint(Math.abs(f) * perB));
              return new Point(Math.copySign(at.fOverB(), f), at.continuous(), at.line());
            })
        .toList();
  }
}
