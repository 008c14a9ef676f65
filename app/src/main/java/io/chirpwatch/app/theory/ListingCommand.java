package io.chirpwatch.app.theory;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing;
import io.chirpwatch.app.cli.Listing.Column;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that prints rows. What the theory refuses to compute is wrong usage. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
abstract class ListingCommand<T> implements Callable<Integer> {
  /** More rows than this come from a slip in the options. */
  private static final int MOST_ROWS = 1_000_000;

  @Spec CommandSpec spec;
  @Mixin Listing listing;

  abstract List<Column<T>> columns();

  abstract List<T> rows() throws IOException;

  /** What else the command does with its rows; by default nothing. */
  void afterPrinting(List<T> rows, PrintWriter out) throws IOException {}

  @Override
  public Integer call() throws IOException {
    List<T> rows;
    try {
      rows = rows();
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
    PrintWriter out = spec.commandLine().getOut();
    listing.print(out, columns(), rows);
    afterPrinting(rows, out);
    return ExitCode.OK;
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
