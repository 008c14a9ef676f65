package io.chirpwatch.radio.phy;

/**
 * Room for the basebands of the task at hand. They are large and mostly left unread, so fresh
 * arrays for each would be most of the receiver's garbage. All the receivers on a thread share one.
 */
final class Arena {
  private static final ThreadLocal<Arena> OF_THREAD = ThreadLocal.withInitial(Arena::new);

  /** It keeps no more samples than this between tasks. */
  private static final int MOST_KEPT = 1 << 21;

  private float[] re = {};
  private float[] im = {};
  private int used;

  /** A part of two arrays, which holds anything at first. */
  @SuppressWarnings("ArrayRecordComponent")
  record Room(float[] re, float[] im, int from, int count) {}

  private Arena() {}

  /** Room that is the caller's until this thread next calls {@link #clear}. */
  static Room take(int count) {
    Arena arena = OF_THREAD.get();
    if (count > arena.re.length - arena.used) {
      int length = (int) Math.max(count, Math.min(MOST_KEPT, 2L * (arena.re.length + count)));
      arena.re = new float[length];
      arena.im = new float[length];
      arena.used = 0;
    }
    arena.used += count;
    return new Room(arena.re, arena.im, arena.used - count, count);
  }

  /** Takes back all the room that this thread has been given. */
  static void clear() {
    Arena arena = OF_THREAD.get();
    arena.used = 0;
    if (arena.re.length > MOST_KEPT) {
      OF_THREAD.remove();
    }
  }
}
