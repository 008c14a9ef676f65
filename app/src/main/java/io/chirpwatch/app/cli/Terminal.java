package io.chirpwatch.app.cli;

import java.io.IOException;
import java.nio.file.Path;

/** Finds the terminal, and keeps other people's text from steering it. */
public final class Terminal {
  private Terminal() {}

  /**
   * Whether a file descriptor leads to a terminal. Java's console says nothing of single streams,
   * so this asks the system. One that does not tell has none.
   */
  public static boolean isOn(int descriptor) {
    try {
      return Path.of("/dev/fd/" + descriptor).toRealPath().toString().matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return false;
    }
  }

  /** Spells out control characters, line breaks and direction marks as JSON escapes. */
  public static String text(String untrusted) {
    StringBuilder safe = new StringBuilder(untrusted.length());
    for (int i = 0; i < untrusted.length(); i++) {
      char c = untrusted.charAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            safe.append("\\u%04x".formatted((int) c));
        default -> safe.append(c);
      }
    }
    return safe.toString();
  }
}
