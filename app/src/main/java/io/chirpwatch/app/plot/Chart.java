package io.chirpwatch.app.plot;

import io.chirpwatch.app.plot.Trace.Point;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A chart with a title, two axes and a legend. It brings its own white ground, so that it reads the
 * same on light and dark pages.
 */
public final class Chart {
  private record Series(String name, Style style, String colour, List<Point> points) {}

  /** Okabe and Ito's colours, which stay apart for colour-blind readers. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#666");

  private static final String INK = "#222";
  private static final int WIDTH = 720;
  private static final int LEFT = 64;
  private static final int TOP = 62;
  private static final int PLOT_WIDTH = 630;
  private static final int PLOT_HEIGHT = 300;
  private static final int BOTTOM = TOP + PLOT_HEIGHT;
  private static final int LEGEND_ROW = 20;
  private static final int KEY_WIDTH = 24;

  /** A generous mean width of a character. Only the viewer knows the font. */
  private static final double CHARACTER_PX = 7;

  private final String title;
  private final String subtitle;
  private final Axis x;
  private final Axis y;
  private final List<Series> series = new ArrayList<>();

  /** Starts an empty chart. About 100 characters of the subtitle fit. */
  public Chart(String title, String subtitle, Axis x, Axis y) {
    this.title = title;
    this.subtitle = subtitle;
    this.x = x;
    this.y = y;
  }

  /**
   * Adds a series over those before it. A value that is not finite leaves a gap.
   *
   * @param name its entry in the legend; empty for none
   */
  public Chart add(String name, Style style, double[] xs, double[] ys) {
    if (xs.length != ys.length) {
      throw new IllegalArgumentException(xs.length + " x values, but " + ys.length + " y values");
    }
    int coloured = (int) series.stream().filter(s -> s.style != Style.LIMIT).count();
    String colour = style == Style.LIMIT ? INK : COLOURS.get(coloured % COLOURS.size());
    List<Point> points =
        IntStream.range(0, xs.length).mapToObj(i -> new Point(across(xs[i]), down(ys[i]))).toList();
    series.add(new Series(name, style, colour, points));
    return this;
  }

  /** Adds a function's values at some points. */
  public Chart add(String name, Style style, double[] xs, DoubleUnaryOperator function) {
    return add(name, style, xs, Arrays.stream(xs).map(function).toArray());
  }

  /** Writes the SVG file, and makes its folder if need be. */
  public void write(Path file) throws IOException {
    Path folder = file.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Files.writeString(file, svg());
  }

  /** The SVG document, which can also stand inside an HTML page. */
  public String svg() {
    List<Series> named = series.stream().filter(s -> !s.name.isEmpty()).toList();
    List<Point> keys = legendPlaces(named);
    int height = (int) (keys.isEmpty() ? BOTTOM + 54 : keys.get(keys.size() - 1).y() + 18);
    Svg svg = new Svg();
    svg.open(
        "svg xmlns='http://www.w3.org/2000/svg' role='img' %s fill='%s' font-size='13' %s",
        viewport(0, 0, WIDTH, height), INK, "font-family='Helvetica,Arial,sans-serif'");
    svg.text(title + ". " + subtitle, "title");
    svg.shape("rect width='%s' height='%s' rx='6' fill='#fff'", WIDTH, height);
    svg.text(title, "text x='%s' y='27' font-size='16' font-weight='bold'", LEFT);
    svg.text(subtitle, "text x='%s' y='47' fill='#555'", LEFT);
    drawAxes(svg);
    // An inner viewport clips without an id, which could clash with another chart's on a page.
    svg.open("svg %s", viewport(LEFT - 4, TOP - 4, PLOT_WIDTH + 8, PLOT_HEIGHT + 8));
    series.forEach(s -> draw(svg, s, s.points, s.points));
    svg.close();
    for (int i = 0; i < named.size(); i++) {
      Point at = keys.get(i);
      draw(
          svg,
          named.get(i),
          List.of(at, new Point(at.x() + KEY_WIDTH, at.y())),
          List.of(new Point(at.x() + KEY_WIDTH / 2.0, at.y())));
      svg.text(named.get(i).name, "text x='%s' y='%s'", at.x() + KEY_WIDTH + 6, at.y() + 4.5);
    }
    svg.close();
    return svg.toString();
  }

  private void drawAxes(Svg svg) {
    StringBuilder grid = new StringBuilder();
    svg.open("g text-anchor='middle'");
    for (BigDecimal tick : x.ticks()) {
      double at = across(tick.doubleValue());
      grid.append('M').append(new Point(at, TOP)).append('V').append(BOTTOM);
      svg.text(label(tick), "text x='%s' y='%s'", at, BOTTOM + 19);
    }
    svg.text(x.label(), "text x='%s' y='%s'", LEFT + PLOT_WIDTH / 2, BOTTOM + 40);
    svg.text(y.label(), "text transform='translate(18 %s)rotate(-90)'", TOP + PLOT_HEIGHT / 2);
    svg.close();
    svg.open("g text-anchor='end'");
    for (BigDecimal tick : y.ticks()) {
      double at = down(tick.doubleValue());
      grid.append('M').append(new Point(LEFT, at)).append('h').append(PLOT_WIDTH);
      svg.text(label(tick), "text x='%s' y='%s'", LEFT - 8, at + 4.5);
    }
    svg.close();
    svg.shape("path stroke='#e4e4e4' d='%s'", grid);
    svg.shape(
        "rect x='%s' y='%s' width='%s' height='%s' fill='none' stroke='#999'",
        LEFT, TOP, PLOT_WIDTH, PLOT_HEIGHT);
  }

  private static void draw(Svg svg, Series series, List<Point> line, List<Point> dots) {
    String path = "path fill='none' stroke='%s' stroke-width='%s' %s d='%s'";
    if (series.style != Style.DOTS) {
      String pen =
          series.style == Style.LIMIT ? "stroke-dasharray='6 3'" : "stroke-linejoin='round'";
      svg.shape(path, series.colour, 1.6, pen, Trace.line(line));
    }
    if (series.style == Style.DOTS || series.style == Style.MARKED) {
      double size = dots.size() > 100 ? 2.6 : 6;
      svg.shape(path, series.colour, size, "stroke-linecap='round'", Trace.dots(dots));
    }
  }

  /** Where each key starts: in columns of equal width under the chart. */
  private static List<Point> legendPlaces(List<Series> named) {
    int longest = named.stream().mapToInt(s -> s.name.length()).max().orElse(0);
    double width = KEY_WIDTH + 18 + CHARACTER_PX * longest;
    int rows = (int) Math.ceil(named.size() / Math.max(1, Math.floor(PLOT_WIDTH / width)));
    int columns = (int) Math.ceil((double) named.size() / rows);
    List<Point> places = new ArrayList<>();
    for (int i = 0; i < named.size(); i++) {
      int row = i / columns;
      places.add(new Point(LEFT + i % columns * width, BOTTOM + 62 + row * LEGEND_ROW));
    }
    return places;
  }

  private static String viewport(int left, int top, int width, int height) {
    return "x='%1$s' y='%2$s' width='%3$s' height='%4$s' viewBox='%1$s %2$s %3$s %4$s'"
        .formatted(left, top, width, height);
  }

  private static String label(BigDecimal tick) {
    return tick.toPlainString().replace('-', '−');
  }

  private double across(double value) {
    return LEFT + PLOT_WIDTH * x.fraction(value);
  }

  private double down(double value) {
    return BOTTOM - PLOT_HEIGHT * y.fraction(value);
  }
}
