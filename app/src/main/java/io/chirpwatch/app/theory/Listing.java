package io.chirpwatch.app.theory;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Prints rows of numbers as a table or as JSON lines, and brings the option that chooses. */
final class Listing {
  /** One figure of a row, with its JSON field, and its heading and format in a table. */
  record Column<T>(
      String field, String heading, String format, Function<T, @Nullable Number> value) {
    private static final int LEAST_WIDTH = 9;

    String cell(T row) {
      Number number = value.apply(row);
      return pad(number == null ? "-" : String.format(Locale.ROOT, format, number));
    }

    String pad(String text) {
      return " ".repeat(Math.max(0, Math.max(LEAST_WIDTH, heading.length()) - text.length()))
          + text;
    }
  }

  @Option(names = "--json", description = "Print a JSON object a line instead of a table.")
  boolean json;

  <T> void print(PrintWriter out, List<Column<T>> columns, List<T> rows) {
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
