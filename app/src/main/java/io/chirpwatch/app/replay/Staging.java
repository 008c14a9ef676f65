package io.chirpwatch.app.replay;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import io.chirpwatch.app.cli.CommandException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.util.FileUtils;
import org.apache.flink.util.ShutdownHookUtil;
import org.apache.flink.util.function.ThrowingRunnable;
import org.slf4j.LoggerFactory;

/**
 * The hidden folder that holds a replay's results until all are whole. Its process holds a lock in
 * it, which tells a replay that is running from the remains of one that was killed.
 */
final class Staging implements AutoCloseable {
  private static final String PREFIX = ".replaying-";
  private static final String LOCK = ".chirpwatch-lock";

  private final Path path;
  private final FileChannel lock;
  private final Thread cleanUpAtExit;
  private boolean removed;

  private Staging(Path folder) throws IOException {
    path = Files.createTempDirectory(folder, PREFIX);
    lock = FileChannel.open(path.resolve(LOCK), CREATE_NEW, WRITE);
    cleanUpAtExit =
        ShutdownHookUtil.addShutdownHook(
            this::remove, "replay", LoggerFactory.getLogger(Staging.class));
  }

  /** Makes one, and removes those of killed replays. It refuses a folder that another is using. */
  static Staging in(Path folder) throws IOException {
    Staging staging = new Staging(folder);
    try {
      if (staging.lock()) {
        staging.removeOthers(folder);
      }
      return staging;
    } catch (IOException | RuntimeException e) {
      staging.close();
      throw e;
    }
  }

  Path path() {
    return path;
  }

  /** Does something that Ctrl-C must not cut in two. */
  synchronized void whole(ThrowingRunnable<IOException> step) throws IOException {
    if (removed) {
      throw new IOException("the replay was stopped");
    }
    step.run();
  }

  private boolean lock() {
    try {
      return lock.tryLock() != null;
    } catch (IOException someNetworkDisksHaveNoLocks) {
      return false;
    }
  }

  private void removeOthers(Path folder) throws IOException {
    try (DirectoryStream<Path> all = Files.newDirectoryStream(folder, PREFIX + "*")) {
      for (Path other : all) {
        if (!other.equals(path)
            && Files.isDirectory(other, NOFOLLOW_LINKS)
            && Files.isWritable(other.resolve(LOCK))) {
          if (isInUse(other)) {
            throw CommandException.failed(
                folder + " is in use by another replay; wait for it, or give another --out", null);
          }
          FileUtils.deleteDirectory(other.toFile());
        }
      }
    }
  }

  private static boolean isInUse(Path other) throws IOException {
    try (FileChannel theirs = FileChannel.open(other.resolve(LOCK), WRITE)) {
      return theirs.tryLock() == null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return true;
    }
  }

  private synchronized void remove() throws IOException {
    removed = true;
    lock.close(); // NFS cannot remove a folder that holds an open file.
    FileUtils.deleteDirectory(path.toFile());
  }

  @Override
  public void close() throws IOException {
    ShutdownHookUtil.removeShutdownHook(
        cleanUpAtExit, "replay", LoggerFactory.getLogger(Staging.class));
    remove();
  }
}
