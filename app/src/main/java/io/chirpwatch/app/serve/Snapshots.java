package io.chirpwatch.app.serve;

import io.chirpwatch.app.cli.CommandException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.util.FileUtils;

/**
 * The job's saved states. Flink writes a checkpoint to {@code JOB/chk-N} and a savepoint to {@code
 * savepoint-X}. Either is whole once it has a {@code _metadata} file, and their ids rise through
 * all runs.
 */
final class Snapshots {
  private static final String METADATA = "_metadata";

  private Snapshots() {}

  /** The folder of the newest whole checkpoint or savepoint. */
  static Optional<Path> newest(Path root) throws IOException {
    return all(root).stream()
        .filter(snapshot -> Files.exists(snapshot.resolve(METADATA)))
        .map(snapshot -> new Numbered(snapshot, id(snapshot)))
        .max(Comparator.comparingLong(Numbered::id))
        .map(Numbered::folder);
  }

  private record Numbered(Path folder, long id) {}

  /** Deletes what earlier runs left, but for one snapshot and any files that it may share. */
  static void deleteAllBut(Path root, Path kept) throws IOException {
    for (Path snapshot : all(root)) {
      if (!snapshot.equals(kept)) {
        FileUtils.deleteDirectory(snapshot.toFile());
      }
    }
    for (Path run : list(root, 1)) {
      if (list(run, Integer.MAX_VALUE).stream().allMatch(Files::isDirectory)
          && Files.isDirectory(run)) {
        FileUtils.deleteDirectory(run.toFile());
      }
    }
  }

  private static List<Path> all(Path root) throws IOException {
    return list(root, 2).stream()
        .filter(path -> path.getFileName().toString().matches("(chk|savepoint)-.+"))
        .filter(Files::isDirectory)
        .toList();
  }

  private static List<Path> list(Path folder, int depth) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> paths = Files.walk(folder, depth, FileVisitOption.FOLLOW_LINKS)) {
      return paths.skip(1).toList();
    }
  }

  private static long id(Path snapshot) {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(Files.newInputStream(snapshot.resolve(METADATA))))) {
      return Checkpoints.loadCheckpointMetadata(
              in, Snapshots.class.getClassLoader(), snapshot.toString())
          .getCheckpointId();
    } catch (IOException | RuntimeException e) {
      throw CommandException.failed(
          "the saved state in %s is damaged; restore it, or delete it to process the kept samples again"
              .formatted(snapshot),
          e);
    }
  }
}
