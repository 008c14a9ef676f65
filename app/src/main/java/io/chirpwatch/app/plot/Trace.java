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

    /** The step from another point. Both are rounded first, so that steps add up without drift. */
    Point from(Point other) {
      return new Point(
          (Math.round(x * 10) - Math.round(other.x * 10)) / 10.0,
          (Math.round(y * 10) - Math.round(other.y * 10)) / 10.0);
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
        Point last = null;
        for (Point point : simplified(thinned(points.subList(start, end)))) {
          path.append(last == null ? "M" + point : "l" + point.from(last));
          last = point;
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
    Point last = new Point(0, 0);
    for (Point point : points) {
      if (point.isFinite() && taken.add(new Point(Math.rint(point.x), Math.rint(point.y)))) {
        path.append('m').append(point.from(last)).append("h0");
        last = point;
      }
    }
    return path.toString();
  }

  /** Of each run of points in one pixel's width, the highest and the lowest; and both ends. */
  private static List<Point> thinned(List<Point> points) {
    List<Point> kept = new ArrayList<>();
    int start = 0;
    while (start < points.size()) {
      int high = start;
      int low = start;
      int end = start;
      for (; end < points.size() && Math.abs(points.get(end).x - points.get(start).x) < 1; end++) {
        high = points.get(end).y < points.get(high).y ? end : high;
        low = points.get(end).y > points.get(low).y ? end : low;
      }
      for (int i = start; i < end; i++) {
        if (i == high || i == low || i == 0 || i == points.size() - 1) {
          kept.add(points.get(i));
        }
      }
      start = end;
    }
    return kept;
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
