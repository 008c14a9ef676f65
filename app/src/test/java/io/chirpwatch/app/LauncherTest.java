package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
      : >app/target/quick/flink-rpc-akka.jar
      """;

  /** A JDK that prints its arguments, and makes an archive unless it is named "unable". */
  private static final String JAVA =
      """
      #!/bin/sh
      for word; do
        case $word in -XX:ArchiveClassesAtExit=*)
          echo "$0" >>trainings
          case $0 in *unable*) exit 1 ;; esac
          sleep 0.5
          echo archive >"${word#*=}"
        esac
        printf '%s\\n' "$word"
      done
      """;

  @TempDir Path scratch;
  private final Map<String, String> environment = new HashMap<>();
  private Path checkout;
  private Path source;

  @BeforeEach
  void checkOut() throws IOException {
    checkout = scratch.resolve("my checkout");
    source = Files.createDirectories(checkout.resolve("app/src/main")).resolve("Main.java");
    for (String module : List.of(".", "app", "jobs", "radio", "schemas")) {
      Files.createDirectories(checkout.resolve(module + "/src/main"));
      Files.writeString(checkout.resolve(module + "/pom.xml"), "first");
    }
    Files.writeString(source, "first");
    Files.createDirectory(checkout.resolve("launcher"));
    for (String file : List.of("chirpwatch", "launcher/checkout.sh", "launcher/jit.options")) {
      Files.copy(Path.of("..", file), checkout.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
    }
    Files.writeString(checkout.resolve("classpath"), System.getProperty("java.class.path"));
    Path bin = Files.createDirectory(scratch.resolve("bin"));
    assertThat(Files.writeString(bin.resolve("mvn"), MAVEN).toFile().setExecutable(true)).isTrue();
    Files.createSymbolicLink(bin.resolve("link"), Path.of("../my checkout/chirpwatch"));
  }

  @Test
  void anErrorIsOneLineAndKeepsItsStatusEvenWithADamagedArchive() throws Exception {
    Files.writeString(scratch.resolve("damaged.jsa"), "x".repeat(4096));
    environment.put("JAVA_OPTS", "-XX:SharedArchiveFile=damaged.jsa -XX:+UseSerialGC");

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

  @Test
  void itMakesOneArchiveForEachJdkAndBuild() throws Exception {
    useJdk("a");
    for (Process twin : List.of(start("replay"), start("replay"))) {
      assertThat(archiveOf(finish(twin))).hasContent("archive");
    }
    Path first = archiveOf(finish(start("replay")));
    assertThat(Files.readAllLines(scratch.resolve("trainings"))).hasSize(1);

    useJdk("b");
    assertThat(archiveOf(finish(start("replay")))).isNotEqualTo(first);
    Files.writeString(source, "second");
    assertThat(archiveOf(finish(start("replay")))).hasContent("archive");

    assertThat(Files.readAllLines(scratch.resolve("trainings"))).hasSize(3);
    assertThat(first).doesNotExist();
  }

  @Test
  void aJdkThatCannotMakeAnArchiveIsAskedOnceAndRunsWithout() throws Exception {
    useJdk("unable");
    for (int turn = 0; turn < 2; turn++) {
      assertThat(finish(start("replay")).succeeded().out())
          .endsWith("Main\nreplay\n")
          .doesNotContain("SharedArchiveFile");
    }
    assertThat(Files.readAllLines(scratch.resolve("trainings"))).hasSize(1);
  }

  @Test
  void theUsersFlagsComeLastAndTheVectorApiCanBeLeftOut() throws Exception {
    useJdk("a");
    assertThat(finish(start("serve")).out())
        .contains("--add-modules=jdk.incubator.vector")
        .doesNotContain("flink-rpc.jar");

    environment.put("JAVA_OPTS", "-Da=* -Xmx1g");
    environment.put("CHIRPWATCH_SCALAR", "1");

    assertThat(finish(start("serve")).out())
        .contains("-Da=*\n-Xmx1g\n-cp\n")
        .doesNotContain("--add-modules=jdk.incubator.vector");
  }

  @Test
  void aJdkThatIsTooOldIsNamedBeforeAnythingIsBuilt() throws Exception {
    useJdk("a");
    for (String version : List.of("1.8.0_452", "11.0.27", "16")) {
      Files.writeString(scratch.resolve("a/release"), "JAVA_VERSION=\"" + version + "\"\n");
      finish(start("serve")).failedInOneLine(1, "too old", "JDK 17");
    }
    assertThat(checkout.resolve("builds")).doesNotExist();

    Files.writeString(scratch.resolve("a/release"), "JAVA_VERSION=\"25\"\n");
    finish(start("serve")).succeeded();
  }

  private void useJdk(String name) throws IOException {
    Path bin = Files.createDirectories(scratch.resolve(name).resolve("bin"));
    assertThat(Files.writeString(bin.resolve("java"), JAVA).toFile().setExecutable(true)).isTrue();
    environment.put("JAVA_HOME", bin.getParent().toString());
  }

  private static Path archiveOf(Run run) {
    assertThat(run.succeeded().out()).containsOnlyOnce("Main\n").contains("SharedArchiveFile=");
    return Path.of(run.out().replaceAll("(?s).*SharedArchiveFile=([^\n]*).*", "$1"));
  }

  private Process start(String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of(scratch.resolve("bin/link").toString()));
    command.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(command).directory(scratch.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .put("PATH", scratch.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    builder.environment().keySet().removeAll(List.of("JAVA_OPTS", "CHIRPWATCH_SCALAR"));
    builder.environment().putAll(environment);
    return builder.start();
  }

  private static Run finish(Process process) throws Exception {
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Run(process.waitFor(), out, err);
  }
}
