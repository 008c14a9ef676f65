package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * The launcher, in a checkout of its own. It runs the real JVM on this build's classes; Maven,
 * which would build them all again, is a script that counts its calls.
 */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String MAVEN =
      """
      #!/bin/sh
      echo "$*" >>builds
      echo "[ERROR] on standard output"
      [ -e broken ] && exit 1
      sleep 0.5
      for module in app jobs radio schemas; do
        mkdir -p $module/target/quick && : >$module/target/quick/chirpwatch-$module-1.jar
      done
      cp classpath app/target/quick/libraries.classpath
      """;

  @TempDir Path scratch;
  private Path checkout;
  private Path source;

  @BeforeEach
  void checkOut() throws IOException {
    checkout = scratch.resolve("my checkout");
    source = Files.createDirectories(checkout.resolve("app/src/main")).resolve("Main.java");
    for (Path file :
        List.of(source, checkout.resolve("pom.xml"), checkout.resolve("app/pom.xml"))) {
      Files.writeString(file, "first");
    }
    Files.copy(
        Path.of("..", "chirpwatch"),
        checkout.resolve("chirpwatch"),
        StandardCopyOption.COPY_ATTRIBUTES);
    Files.writeString(checkout.resolve("classpath"), System.getProperty("java.class.path"));
    Path bin = Files.createDirectory(scratch.resolve("bin"));
    assertThat(Files.writeString(bin.resolve("mvn"), MAVEN).toFile().setExecutable(true)).isTrue();
    Files.createSymbolicLink(bin.resolve("link"), Path.of("../my checkout/chirpwatch"));
  }

  @Test
  void anErrorIsOneLineAndKeepsItsStatus() throws Exception {
    finish(start("replay", "no such.cu8", "--out", "out")).failedInOneLine(2, "no such.cu8");
  }

  @Test
  void itBuildsOnceForTwoAtATimeAndAgainAfterAChange() throws Exception {
    for (Process twin : List.of(start("--help"), start("--help"))) {
      assertThat(finish(twin).succeeded().out()).startsWith("Usage: chirpwatch");
    }
    assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(1);

    Files.writeString(source, "second");

    assertThat(finish(start("--help")).succeeded().err()).isEmpty();
    assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(2);
  }

  @Test
  void aFailedBuildRunsNothing() throws Exception {
    Files.createFile(checkout.resolve("broken"));

    Run run = finish(start("--help"));

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("[ERROR]", "build.log");
  }

  private Process start(String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of(scratch.resolve("bin/link").toString()));
    command.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(command).directory(scratch.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .put("PATH", scratch.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    return builder.start();
  }

  private static Run finish(Process process) throws Exception {
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Run(process.waitFor(), out, err);
  }
}
