package io.chirpwatch.app.replay;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.export.Exports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The folder that a replay writes to. It replaces an earlier replay's results, and nothing else.
 *
 * <p>By the {@link Manifest}, a file that the user put there, or edited, is known as theirs.
 * Results are written aside and moved in when all are whole. An earlier result that this replay
 * does not write again is removed, as it would pass for current. An annotated recording stays: it
 * speaks only of its own samples, of which it may by now be the last copy.
 */
final class OutputFolder implements AutoCloseable {
  /** The log, and the older parts that it rolls over to. */
  private static final List<String> LOGS = List.of("replay.log", "replay.log.1", "replay.log.2");

  private final Path folder;
  private final List<String> results;
  private final Predicate<Path> isInput;
  private final Staging staging;

  private OutputFolder(Path folder, List<String> results, Predicate<Path> isInput)
      throws IOException {
    this.folder = folder;
    this.results = List.copyOf(results);
    this.isInput = isInput;
    staging = Staging.in(folder);
    try {
      checkedManifest().write(folder, staging.path());
    } catch (IOException | RuntimeException e) {
      staging.close();
      throw e;
    }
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
      return new OutputFolder(folder, results, isInput);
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
    return staging.path();
  }

  void commit() throws IOException {
    Manifest written = Manifest.of(results.stream().map(staging()::resolve).toList());
    Manifest earlier = checkedManifest();
    staging.whole(
        () -> {
          // While the files move, old and new are both ours.
          earlier.plus(written).write(folder, staging());
          for (String name : results) {
            Files.move(staging().resolve(name), folder.resolve(name), ATOMIC_MOVE);
          }
          Set<String> kept = removeStale(earlier, written);
          written.plus(earlier.only(kept)).write(folder, staging());
        });
  }

  /**
   * Returns the names of the earlier results that stay. It goes by the folder's own files, so that
   * no line of a manifest can lead out of it.
   */
  private Set<String> removeStale(Manifest earlier, Manifest written) throws IOException {
    Set<String> kept = new HashSet<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(each -> earlier.names(each) && !written.names(each)).toList()) {
        String name = String.valueOf(file.getFileName());
        if (Exports.isRecording(name) || isInput.test(file)) {
          kept.add(name);
        } else if (earlier.matches(file)) {
          Files.delete(file);
        }
      }
    }
    return kept;
  }

  @Override
  public void close() throws IOException {
    staging.close();
  }

  /** The folder's manifest, once sure that it covers every file that we would touch. */
  private Manifest checkedManifest() throws IOException {
    Manifest found = Manifest.in(folder);
    refuseUnless(found != null, folder.resolve(Manifest.FILE));
    Manifest manifest = Objects.requireNonNullElse(found, Manifest.EMPTY);
    for (String name : results) {
      Path file = folder.resolve(name);
      refuseUnless(manifest.matches(file), file);
    }
    for (String name : LOGS) {
      Path log = folder.resolve(name);
      refuseUnless(found != null && Files.isRegularFile(log, NOFOLLOW_LINKS), log);
    }
    return manifest;
  }

  private static void refuseUnless(boolean ours, Path file) {
    if (!ours && Files.exists(file, NOFOLLOW_LINKS)) {
      throw CommandException.usage(
          file
              + " was not written by replay, or has changed since; move it, or give another --out");
    }
  }
}
