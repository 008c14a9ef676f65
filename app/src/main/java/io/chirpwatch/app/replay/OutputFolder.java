package io.chirpwatch.app.replay;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apache.flink.util.FileUtils;
import org.apache.flink.util.ShutdownHookUtil;
import org.slf4j.LoggerFactory;

/**
 * The folder that a replay writes to. It replaces an earlier replay's results, and nothing else.
 *
 * <p>A hidden manifest has the length and checksum of each result, so a file that the user put
 * there, or edited, is known as theirs. Results are written aside and moved in when all are whole.
 * An earlier result that this replay does not write again is removed, as it would pass for current.
 */
final class OutputFolder implements AutoCloseable {
  private static final String MANIFEST = ".chirpwatch-replay";
  private static final String HEADER = "# The files that chirpwatch replay wrote, and may replace.";

  /** The log, and the older parts that it rolls over to. */
  private static final List<String> LOGS = List.of("replay.log", "replay.log.1", "replay.log.2");

  private final Path folder;
  private final List<String> results;
  private final Predicate<Path> isInput;
  private final Path staging;
  private final Thread cleanUpAtExit;

  private OutputFolder(Path folder, List<String> results, Predicate<Path> isInput)
      throws IOException {
    this.folder = folder;
    this.results = List.copyOf(results);
    this.isInput = isInput;
    staging = Files.createTempDirectory(folder, ".replaying-");
    cleanUpAtExit =
        ShutdownHookUtil.addShutdownHook(
            this::removeStaging, "replay", LoggerFactory.getLogger(OutputFolder.class));
  }

  /**
   * Makes the folder if need be, and refuses it if another's file is in the way.
   *
   * @param results the names of the files that will be written to {@link #staging}
   * @param isInput tells the files that the replay reads, which stay even if an earlier one wrote
   *     them
   */
  static OutputFolder claim(Path folder, List<String> results, Predicate<Path> isInput) {
    for (String name : results) {
      Path file = folder.resolve(name);
      if (Files.exists(file) && isInput.test(file)) {
        throw CommandException.usage(
            file + " is being replayed, and would be replaced; give another --out");
      }
    }
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      List<String> manifest = checkedManifest(folder, results);
      OutputFolder output = new OutputFolder(folder, results, isInput);
      output.writeManifest(manifest);
      return output;
    } catch (IOException e) {
      throw CommandException.usage(
          "cannot write to " + folder + " (" + Errors.rootCause(e) + "); give another --out");
    }
  }

  Path log() {
    return folder.resolve(LOGS.get(0));
  }

  /** Where to write the results, for {@link #commit} to move. */
  Path staging() {
    return staging;
  }

  void commit() throws IOException {
    List<String> entries = new ArrayList<>();
    for (String name : results) {
      entries.add(entry(staging.resolve(name)));
    }
    List<String> earlier = checkedManifest(folder, results);
    // While the files move, old and new are both ours.
    List<String> both = new ArrayList<>(earlier);
    both.addAll(entries);
    writeManifest(both);
    for (String name : results) {
      Files.move(staging.resolve(name), folder.resolve(name), ATOMIC_MOVE);
    }
    removeStale(new HashSet<>(earlier));
    writeManifest(entries);
  }

  /** Goes by the folder's own files, so that no line of a manifest can lead out of it. */
  private void removeStale(Set<String> earlier) throws IOException {
    Set<String> stale = earlier.stream().map(OutputFolder::nameIn).collect(Collectors.toSet());
    results.forEach(stale::remove);
    if (stale.isEmpty()) {
      return;
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        if (stale.contains(String.valueOf(file.getFileName()))
            && !isInput.test(file)
            && isListed(file, earlier)) {
          Files.delete(file);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    ShutdownHookUtil.removeShutdownHook(
        cleanUpAtExit, "replay", LoggerFactory.getLogger(OutputFolder.class));
    removeStaging();
  }

  private void removeStaging() throws IOException {
    FileUtils.deleteDirectory(staging.toFile());
  }

  private void writeManifest(List<String> entries) throws IOException {
    List<String> lines = new ArrayList<>(List.of(HEADER));
    lines.addAll(entries);
    Files.move(
        Files.write(staging.resolve(MANIFEST), lines), folder.resolve(MANIFEST), ATOMIC_MOVE);
  }

  /** The manifest's entries, once sure that they cover every file that we would touch. */
  private static List<String> checkedManifest(Path folder, List<String> results)
      throws IOException {
    Path manifest = folder.resolve(MANIFEST);
    List<String> lines =
        Files.isRegularFile(manifest, NOFOLLOW_LINKS)
            ? new String(Files.readAllBytes(manifest), StandardCharsets.UTF_8).lines().toList()
            : List.of();
    boolean claimed = lines.indexOf(HEADER) == 0;
    refuseUnless(claimed, manifest);
    for (String name : results) {
      Path file = folder.resolve(name);
      refuseUnless(isListed(file, lines), file);
    }
    for (String name : LOGS) {
      Path log = folder.resolve(name);
      refuseUnless(claimed && Files.isRegularFile(log, NOFOLLOW_LINKS), log);
    }
    return claimed ? lines.subList(1, lines.size()) : List.of();
  }

  private static void refuseUnless(boolean ours, Path file) {
    if (!ours && Files.exists(file, NOFOLLOW_LINKS)) {
      throw CommandException.usage(
          file
              + " was not written by replay, or has changed since; move it, or give another --out");
    }
  }

  private static boolean isListed(Path file, Collection<String> entries) throws IOException {
    return Files.isRegularFile(file, NOFOLLOW_LINKS) && entries.contains(entry(file));
  }

  private static String nameIn(String entry) {
    return entry.replaceFirst(" \\d+ \\p{XDigit}+$", "");
  }

  private static String entry(Path file) throws IOException {
    CRC32C checksum = new CRC32C();
    try (InputStream bytes = new CheckedInputStream(Files.newInputStream(file), checksum)) {
      long length = bytes.transferTo(OutputStream.nullOutputStream());
      return file.getFileName() + " " + length + " " + Long.toHexString(checksum.getValue());
    }
  }
}
