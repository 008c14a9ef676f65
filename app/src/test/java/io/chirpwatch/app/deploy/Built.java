package io.chirpwatch.app.deploy;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What {@code mvn package} has made. */
final class Built {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private Built() {}

  /** Skips the test if the build stopped short of packaging. */
  static Path jobJar() {
    Path jar = in("jobs").resolve("chirpwatch-job.jar");
    assumeTrue(Files.exists(jar), "no job jar: run mvn verify, not mvn test");
    return jar;
  }

  /** A module's build folder, which is {@code target} or the quick build's. */
  static Path in(String module) {
    Path classes =
        Path.of(Built.class.getProtectionDomain().getCodeSource().getLocation().getPath());
    return ROOT.resolve(module)
        .resolve(classes.getParent().endsWith("quick") ? "target/quick" : "target");
  }
}
