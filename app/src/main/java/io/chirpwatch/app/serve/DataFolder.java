package io.chirpwatch.app.serve;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** The folder that {@code serve} keeps everything in, locked against other processes. */
final class DataFolder implements AutoCloseable {
  /** Below this much free space, {@code serve} stops while it still can do so in good order. */
  private static final long RESERVE_BYTES = 64L << 20;

  /** What it takes to start the broker, and so to delete samples. */
  private static final long START_BYTES = 32L << 20;

  private final Path root;
  private final FileChannel lock;

  DataFolder(Path folder) throws IOException {
    root = folder.toAbsolutePath().normalize();
    if (root.toString().contains(",")) {
      // Kafka and Flink both read their folder settings as lists.
      throw CommandException.usage(root + " has a comma in its path; choose another with --data");
    }
    try {
      Files.createDirectories(root);
      lock =
          FileChannel.open(
              root.resolve("serve.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw CommandException.usage(
          "cannot keep data in %s (%s); choose another folder with --data"
              .formatted(folder, Errors.rootCause(e)));
    }
    if (!tryLock()) {
      lock.close();
      throw CommandException.failed(
          folder + " is in use by another 'chirpwatch serve'; stop that, or choose another --data",
          null);
    }
    deleteScratch(); // A killed process leaves it behind.
    Optional<CommandException> full = lackOf(START_BYTES);
    if (full.isPresent()) {
      lock.close();
      throw full.get();
    }
    Files.createDirectories(scratch());
  }

  /** The error to stop with, if the disk is full or nearly so. */
  Optional<CommandException> lackOfRoom() {
    return lackOf(RESERVE_BYTES);
  }

  void requireRoom() {
    Optional<CommandException> full = lackOfRoom();
    if (full.isPresent()) {
      throw full.get();
    }
  }

  private Optional<CommandException> lackOf(long bytes) {
    // Either part may be a link to another disk. A size of zero means that it is not known.
    return Stream.of(root, kafka(), snapshots())
        .map(Path::toFile)
        .filter(folder -> folder.getTotalSpace() > 0 && folder.getUsableSpace() < bytes)
        .findFirst()
        .map(
            folder ->
                CommandException.failed(
                    "the disk of %s is full (under %d MiB free); free some space or lower --keep, and serve resumes at its next start"
                        .formatted(folder, RESERVE_BYTES >> 20),
                    null));
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  Path log() {
    return root.resolve("serve.log");
  }

  Path kafka() {
    return root.resolve("kafka");
  }

  Path snapshots() {
    return root.resolve("flink-state");
  }

  Path scratch() {
    return root.resolve("flink-scratch");
  }

  /** Saved offsets mean nothing to another Kafka cluster, so a folder stays with its first. */
  void bindTo(String clusterId, boolean hasState) throws IOException {
    Path file = root.resolve("kafka-cluster-id");
    if (!hasState || !Files.exists(file)) {
      Files.writeString(file, clusterId + "\n");
    } else if (!Files.readString(file).strip().equals(clusterId)) {
      throw CommandException.usage(
          root
              + " holds the state of a run on another Kafka cluster;"
              + " use that one, or choose another --data");
    }
  }

  private void deleteScratch() throws IOException {
    FileUtils.deleteDirectory(scratch().toFile());
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      deleteScratch();
    }
  }
}
