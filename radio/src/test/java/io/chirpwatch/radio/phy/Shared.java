package io.chirpwatch.radio.phy;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The reference folder beside the checkout. */
public final class Shared {
  private Shared() {}

  /** A file in it. Skips the calling test where the folder is absent. */
  public static Path file(String name) {
    Path folder = Path.of(System.getProperty("chirpwatch.shared", "../../shared"));
    assumeTrue(Files.isDirectory(folder), () -> folder + " is absent");
    return folder.resolve(name);
  }
}
