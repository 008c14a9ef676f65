package io.chirpwatch.app.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/** The hidden file that has the name, length and checksum of each result in a folder. Immutable. */
final class Manifest {
  static final String FILE = ".chirpwatch-replay";
  static final Manifest EMPTY = new Manifest(List.of());

  private static final String HEADER = "# The files that chirpwatch replay wrote, and may replace.";
  private static final Pattern AFTER_NAME = Pattern.compile(" \\d+ \\p{XDigit}+$");

  private final Set<String> entries;
  private final Set<String> names;

  private Manifest(List<String> entries) {
    this.entries = new LinkedHashSet<>(entries);
    this.names = entries.stream().map(Manifest::nameIn).collect(Collectors.toSet());
  }

  /** A folder's, or null if no replay has left one there. */
  static @Nullable Manifest in(Path folder) throws IOException {
    Path file = folder.resolve(FILE);
    if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
      return null;
    }
    List<String> lines = new String(Files.readAllBytes(file), UTF_8).lines().toList();
    return lines.indexOf(HEADER) == 0 ? new Manifest(lines.subList(1, lines.size())) : null;
  }

  /** That of these files as they are now. */
  static Manifest of(List<Path> files) throws IOException {
    List<String> entries = new ArrayList<>();
    for (Path file : files) {
      entries.add(entry(file));
    }
    return new Manifest(entries);
  }

  /** Whether a replay wrote a file of this name, which may have changed since. */
  boolean names(Path file) {
    return names.contains(String.valueOf(file.getFileName()));
  }

  /** Whether the file is as a replay wrote it. */
  boolean matches(Path file) throws IOException {
    return names(file)
        && Files.isRegularFile(file, NOFOLLOW_LINKS)
        && entries.contains(entry(file));
  }

  Manifest plus(Manifest other) {
    List<String> both = new ArrayList<>(entries);
    both.addAll(other.entries);
    return new Manifest(both);
  }

  Manifest only(Set<String> kept) {
    return new Manifest(entries.stream().filter(entry -> kept.contains(nameIn(entry))).toList());
  }

  /** Replaces a folder's in one step, by way of another folder on the same disk. */
  void write(Path folder, Path aside) throws IOException {
    List<String> lines = new ArrayList<>(List.of(HEADER));
    lines.addAll(entries);
    Files.move(Files.write(aside.resolve(FILE), lines), folder.resolve(FILE), ATOMIC_MOVE);
  }

  private static String nameIn(String entry) {
    return AFTER_NAME.matcher(entry).replaceFirst("");
  }

  private static String entry(Path file) throws IOException {
    CRC32C checksum = new CRC32C();
    try (InputStream bytes = new CheckedInputStream(Files.newInputStream(file), checksum)) {
      long length = bytes.transferTo(OutputStream.nullOutputStream());
      return file.getFileName() + " " + length + " " + Long.toHexString(checksum.getValue());
    }
  }
}
