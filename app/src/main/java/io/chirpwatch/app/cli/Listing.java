package io.chirpwatch.app.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Prints rows as a table or as JSON lines, and brings the option that chooses. */
public final class Listing {
  /**
   * One number, boolean or text of a row, with its JSON field, and its heading and format in a
   * table.
   */
  public record Column<T>(
      String field, String heading, String format, Function<T, @Nullable Object> value) {
    private static final int LEAST_WIDTH = 9;

    /** A column that is meant only for JSON. */
    public static <T> Column<T> field(String field, Function<T, @Nullable Object> value) {
      return new Column<>(field, field, "%s", value);
    }

    String cell(T row) {
      Object cell = value.apply(row);
      return pad(cell == null ? "-" : String.format(Locale.ROOT, format, cell));
    }

    String pad(String text) {
      return " ".repeat(Math.max(0, Math.max(LEAST_WIDTH, heading.length()) - text.length()))
          + text;
    }
  }

  @Option(names = "--json", description = "Print a JSON object a line instead of a table.")
  boolean json;

  /** Whether the output is JSON lines, among which no other text belongs. */
  public boolean isJson() {
    return json;
  }

  /** Prints the rows. A null value is a dash in a table. */
  public <T> void print(PrintWriter out, List<Column<T>> columns, List<T> rows) {
    if (!json) {
      out.println(line(columns, column -> column.pad(column.heading())));
    }
    for (T row : rows) {
      out.println(json ? object(columns, row) : line(columns, column -> column.cell(row)));
    }
  }

  private static <T> String line(List<Column<T>> columns, Function<Column<T>, String> cell) {
    return columns.stream().map(cell).collect(Collectors.joining("  "));
  }

  private static <T> String object(List<Column<T>> columns, T row) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    columns.forEach(column -> object.putPOJO(column.field(), column.value().apply(row)));
    return object.toString();
  }
}
