package io.chirpwatch.radio.capture;

import java.nio.file.Path;
import java.util.Locale;

/**
 * A file's name, split at its extension.
 *
 * @param extension in lower case and without the dot; empty if there is none
 */
record FileName(String base, String extension) {
  static FileName of(Path path) {
    String name = String.valueOf(path.getFileName());
    int dot = name.lastIndexOf('.');
    // The dot in "433.92M" starts no extension.
    if (dot <= 0 || !name.substring(dot + 1).matches("(?:[A-Za-z][\\w-]*|7z)")) {
      return new FileName(name, "");
    }
    return new FileName(name.substring(0, dot), name.substring(dot + 1).toLowerCase(Locale.ROOT));
  }
}
