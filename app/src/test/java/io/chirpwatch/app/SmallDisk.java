package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A tmpfs of its own, for a test to fill. The test is skipped where it may not mount one. */
final class SmallDisk implements AutoCloseable {
  private final Path root;

  SmallDisk(Path scratch, int mebibytes) throws Exception {
    root = Files.createTempDirectory(scratch, "disk");
    assumeTrue(
        succeeds("mount", "-t", "tmpfs", "-o", "size=" + mebibytes + "m", "tmpfs", root.toString()),
        "this user may not mount a tmpfs");
  }

  Path resolve(String name) {
    return root.resolve(name);
  }

  /** Takes all the space but so much. */
  void fillBut(long bytes) throws IOException {
    byte[] page = new byte[4096];
    try (OutputStream out =
        Files.newOutputStream(
            resolve("filler"), StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      while (root.toFile().getUsableSpace() > bytes) {
        out.write(page);
      }
    } catch (IOException filledByAnother) {
      assertThat(bytes).isZero();
    }
  }

  void free() throws IOException {
    Files.delete(resolve("filler"));
  }

  private static boolean succeeds(String... command) throws InterruptedException {
    try {
      return new ProcessBuilder(command).start().waitFor() == 0;
    } catch (IOException absent) {
      return false;
    }
  }

  @Override
  public void close() throws InterruptedException {
    assertThat(succeeds("umount", "--lazy", root.toString())).isTrue();
  }
}
