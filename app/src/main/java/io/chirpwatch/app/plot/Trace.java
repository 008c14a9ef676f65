package io.chirpwatch.app.plot;

import java.awt.geom.Line2D;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Turns points on the page into SVG path data, without the detail that nobody could see. */
final class Trace {
  /** A position in pixels. */
  record Point(double x, double y) {
    boolean isFinite() {
      return Double.isFinite(x + y);
    }

    @Override
    public String toString() {
      return Svg.number(x) + " " + Svg.number(y);
    }
  }

  private static final double TOLERANCE_PX = 0.25;

  private Trace() {}

  /** Joins the points. One that is not finite breaks the line. */
  static String line(List<Point> points) {
    StringBuilder path = new StringBuilder();
    int start = 0;
    for (int end = 0; end <= points.size(); end++) {
      if (end == points.size() || !points.get(end).isFinite()) {
        String separator = "M";
        for (Point point : simplified(points.subList(start, end))) {
          path.append(separator).append(point);
          separator = " ";
        }
        start = end + 1;
      }
    }
    return path.toString();
  }

  /** Strokes of no length, which round caps show as dots: at most one in a pixel. */
  static String dots(List<Point> points) {
    Set<Point> taken = new HashSet<>();
    StringBuilder path = new StringBuilder();
    for (Point point : points) {
      if (point.isFinite() && taken.add(new Point(Math.rint(point.x), Math.rint(point.y)))) {
        path.append('M').append(point).append("h0");
      }
    }
    return path.toString();
  }

  /** Ramer, Douglas and Peucker's method, which keeps every peak. */
  private static List<Point> simplified(List<Point> points) {
    if (points.size() < 3) {
      return points;
    }
    List<Point> kept = new ArrayList<>(List.of(points.get(0)));
    Deque<Integer> ends = new ArrayDeque<>(List.of(points.size() - 1));
    int from = 0;
    while (!ends.isEmpty()) {
      Point a = points.get(from);
      Point b = points.get(ends.getFirst());
      int farthest = from;
      double greatest = TOLERANCE_PX;
      for (int i = from + 1; i < ends.getFirst(); i++) {
        double distance = Line2D.ptSegDist(a.x, a.y, b.x, b.y, points.get(i).x, points.get(i).y);
        if (distance > greatest) {
          greatest = distance;
          farthest = i;
        }
      }
      if (farthest == from) {
        kept.add(b);
        from = ends.removeFirst();
      } else {
        ends.addFirst(farthest);
      }
    }
    return kept;
  }
}
