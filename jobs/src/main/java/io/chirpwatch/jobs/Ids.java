package io.chirpwatch.jobs;

import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Ids that follow from content, so that the same input gets the same ones in any run. */
final class Ids {
  private Ids() {}

  /** A name-based UUID of strings, whole numbers and instants. */
  static String of(@Nullable Object... parts) {
    return uuid(parts).toString();
  }

  /** The same in 60 bits, where many are kept. */
  static long number(@Nullable Object... parts) {
    return uuid(parts).getMostSignificantBits();
  }

  private static UUID uuid(@Nullable Object... parts) {
    StringBuilder name = new StringBuilder();
    for (Object part : parts) {
      String text = String.valueOf(part);
      name.append(text.length()).append(':').append(text);
    }
    return UUID.nameUUIDFromBytes(name.toString().getBytes(StandardCharsets.UTF_8));
  }
}
