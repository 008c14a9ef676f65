package io.chirpwatch.app.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The part of a list that {@code limit} and {@code before} ask for.
 *
 * @param <T> what is listed
 * @param items newest first
 * @param total the matches on all pages
 * @param next the cursor of the next page, if there is one
 */
record Page<T>(List<T> items, int total, @Nullable String next) {
  static <T> Page<T> of(
      List<T> oldestFirst, Function<T, Arrival> arrival, Predicate<T> filter, Query query) {
    int limit = query.limit();
    long before = query.cursor("before", Long.MAX_VALUE);
    List<T> items = new ArrayList<>();
    int total = 0;
    String next = null;
    for (int i = oldestFirst.size() - 1; i >= 0; i--) {
      T item = oldestFirst.get(i);
      if (!filter.test(item)) {
        continue;
      }
      total++;
      if (items.size() < limit) {
        if (arrival.apply(item).order() < before) {
          items.add(item);
        }
      } else if (next == null) {
        next = Long.toString(arrival.apply(items.get(limit - 1)).order());
      }
    }
    return new Page<>(items, total, next);
  }
}
