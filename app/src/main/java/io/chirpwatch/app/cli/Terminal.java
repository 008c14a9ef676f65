package io.chirpwatch.app.cli;

/** Keeps other people's text from steering the terminal. */
public final class Terminal {
  private Terminal() {}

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
