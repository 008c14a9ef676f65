package io.chirpwatch.app.replay;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.jobs.ReplayJob;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
 */
final class OutputFolder implements AutoCloseable {
  private static final String MANIFEST = ".chirpwatch-replay";
  private static final String HEADER = "# The files that chirpwatch replay wrote, and may replace.";

  /** The log, and the older parts that it rolls over to. */
  private static final List<String> LOGS = List.of("replay.log", "replay.log.1", "replay.log.2");

  private final Path folder;
  private final Path staging;
  private final Thread cleanUpAtExit;

  private OutputFolder(Path folder) throws IOException {
    this.folder = folder;
    staging = Files.createTempDirectory(folder, ".replaying-");
    cleanUpAtExit =
        ShutdownHookUtil.addShutdownHook(
            this::removeStaging, "replay", LoggerFactory.getLogger(OutputFolder.class));
  }

  /** Makes the folder if need be, and refuses it if another's file is in the way. */
  static OutputFolder claim(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      List<String> manifest = checkedManifest(folder);
      OutputFolder output = new OutputFolder(folder);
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
    for (String name : ReplayJob.FILES) {
      entries.add(entry(staging.resolve(name)));
    }
    // While the files move, old and new are both ours.
    List<String> both = new ArrayList<>(checkedManifest(folder));
    both.addAll(entries);
    writeManifest(both);
    for (String name : ReplayJob.FILES) {
      Files.move(staging.resolve(name), folder.resolve(name), ATOMIC_MOVE);
    }
    writeManifest(entries);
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
  private static List<String> checkedManifest(Path folder) throws IOException {
    Path manifest = folder.resolve(MANIFEST);
    List<String> lines =
        Files.isRegularFile(manifest, NOFOLLOW_LINKS)
            ? Files.readAllLines(manifest, StandardCharsets.ISO_8859_1)
            : List.of();
    boolean claimed = lines.indexOf(HEADER) == 0;
    refuseUnless(claimed, manifest);
    for (String name : ReplayJob.FILES) {
      Path file = folder.resolve(name);
      refuseUnless(Files.isRegularFile(file, NOFOLLOW_LINKS) && lines.contains(entry(file)), file);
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

  private static String entry(Path file) throws IOException {
    CRC32C checksum = new CRC32C();
    try (InputStream bytes = new CheckedInputStream(Files.newInputStream(file), checksum)) {
      long length = bytes.transferTo(OutputStream.nullOutputStream());
      return file.getFileName() + " " + length + " " + Long.toHexString(checksum.getValue());
    }
  }
}
