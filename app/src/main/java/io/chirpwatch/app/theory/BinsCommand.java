package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.HertzConverter;
import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.radio.theory.Spectrum;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code chirpwatch theory bins}. */
@Command(
    name = "bins",
    description = "The power in bins of any width, lines included.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class BinsCommand extends ListingCommand<BinsCommand.Bin> {
  record Bin(double offsetHz, double powerDbc) {}

  /**
   * In bandwidths. A bin is the difference of two running totals, and rounding spoils tiny ones.
   */
  private static final double NARROWEST = 1e-6;

  @Option(names = "--sf", required = true, paramLabel = "N", description = "SF, 3 to 12.")
  int sf;

  @Mixin BandwidthMixin bandwidth;

  @Option(
      names = "--width",
      paramLabel = "HZ",
      defaultValue = "1k",
      converter = HertzConverter.class,
      description = "A bin's width. Default: ${DEFAULT-VALUE}.")
  double widthHz;

  @Option(
      names = "--to",
      paramLabel = "HZ",
      converter = HertzConverter.class,
      description = "Bins side by side, this far to each side of the carrier. Default: B.")
  @Nullable Double toHz;

  @Option(
      names = "--at",
      split = ",",
      paramLabel = "HZ",
      converter = HertzConverter.class,
      description = "Instead, bins centred on these offsets from the carrier.")
  List<Double> offsetsHz = List.of();

  @Option(names = "--power", paramLabel = "DBM", description = "The transmit power. Default: 14.")
  double powerDbm = 14;

  @Override
  List<Column<Bin>> columns() {
    return List.of(
        new Column<>("offset_hz", "Offset, Hz", "%.1f", Bin::offsetHz),
        new Column<>("power_dbc", "dBc", "%.3f", Bin::powerDbc),
        new Column<>("power_dbm", "dBm", "%.3f", bin -> powerDbm + bin.powerDbc()));
  }

  @Override
  List<Bin> rows() {
    if (toHz != null && !offsetsHz.isEmpty()) {
      throw CommandException.usage("give --at or --to, not both");
    }
    if (!Double.isFinite(powerDbm) || (toHz != null && toHz < 0)) {
      throw CommandException.usage("--power must be a number, and --to not negative");
    }
    double reachHz = toHz != null ? toHz : offsetsHz.isEmpty() ? bandwidth.hz() : 0;
    int steps = steps(2 * reachHz, widthHz, "--width") / 2;
    if (widthHz < NARROWEST * bandwidth.hz()) {
      throw CommandException.usage("--width must be at least a millionth of the bandwidth");
    }
    return (offsetsHz.isEmpty()
            ? IntStream.rangeClosed(-steps, steps).mapToObj(i -> i * widthHz)
            : offsetsHz.stream())
        .map(this::bin)
        .toList();
  }

  private Bin bin(double offsetHz) {
    double centre = offsetHz / bandwidth.hz();
    double half = widthHz / bandwidth.hz() / 2;
    if (Math.abs(centre) + half > Spectrum.FARTHEST_F_OVER_B) {
      throw CommandException.usage(
          "bins must lie within " + Spectrum.FARTHEST_F_OVER_B + " bandwidths of the carrier");
    }
    return new Bin(offsetHz, Decibels.of(Spectrum.of(sf).power(centre - half, centre + half)));
  }
}
