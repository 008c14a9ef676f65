package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing;
import io.chirpwatch.app.cli.Listing.Column;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that prints rows. What the theory refuses to compute is wrong usage. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
abstract class ListingCommand<T> implements Runnable {
  /** More rows than this come from a slip in the options. */
  private static final int MOST_ROWS = 1_000_000;

  @Spec CommandSpec spec;
  @Mixin Listing listing;

  abstract List<Column<T>> columns();

  abstract List<T> rows();

  @Override
  public void run() {
    List<T> rows;
    try {
      rows = rows();
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
    listing.print(spec.commandLine().getOut(), columns(), rows);
  }

  boolean isGiven(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }

  /** How many whole steps of an option's value fit in a range. */
  static int steps(double range, double step, String option) {
    if (!(step > 0 && Double.isFinite(step) && range / step <= MOST_ROWS)) {
      throw CommandException.usage(
          option + " must be positive, and give at most " + MOST_ROWS + " rows; it is " + step);
    }
    return (int) (range / step + 1e-9);
  }
}
