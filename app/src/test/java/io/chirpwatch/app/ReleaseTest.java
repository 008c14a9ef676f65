package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.chirpwatch.app.dashboard.Site;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tar.gz, run through a link from another folder, with no Maven and no checkout in sight. */
@Tag("slow")
class ReleaseTest {
  @TempDir static Path scratch;
  private static Path installed;
  private static List<String> asUnpacked;

  @BeforeAll
  static void unpack() throws Exception {
    Path release = Path.of(System.getProperty("chirpwatch.release"));
    assumeTrue(Files.exists(release), "no release: with -Dquick, add -Prelease");
    installed = Files.createDirectory(scratch.resolve("my programs"));
    Deployments.tool(
            scratch, Map.of(), "tar", "-xzf", release, "-C", installed, "--strip-components", 1)
        .succeeded();
    asUnpacked = listing();

    Path bin = Files.createDirectory(scratch.resolve("bin"));
    Files.createSymbolicLink(bin.resolve("cw"), Path.of("../my programs/bin/chirpwatch"));
    assertThat(Files.writeString(bin.resolve("mvn"), "exit 1").toFile().setExecutable(true))
        .isTrue();
    Files.createDirectory(scratch.resolve("my captures"));
  }

  @Test
  void itHoldsTheJobJarTheDocsAndAllThatTheImagesAreBuiltFrom() throws Exception {
    assertThat(installed.resolve("flink/chirpwatch-job.jar"))
        .hasSameBinaryContentAs(FlinkCluster.JOB_JAR);
    Stream<String> copied =
        Pattern.compile("/release/(\\S+)")
            .matcher(Files.readString(installed.resolve("docker/Dockerfile")))
            .results()
            .map(path -> path.group(1));
    assertThat(copied).isNotEmpty().allMatch(path -> Files.exists(installed.resolve(path)));
    assertThat(List.of("README.md", "docs/deployment.md", "docker/compose.yaml", "k8s/replay"))
        .allMatch(path -> Files.exists(installed.resolve(path)));
    assertThat(asUnpacked).noneMatch(file -> file.matches(".*(junit|assertj|selenium).*"));
  }

  @Test
  void everyLibraryHasItsLicenceInsideOrBesideIt() throws Exception {
    Path libraries = installed.resolve("lib/third-party");
    String notices = Files.readString(libraries.resolve("THIRD-PARTY.txt"));
    List<String> bare = new ArrayList<>();
    for (File file : libraries.toFile().listFiles((folder, name) -> name.endsWith(".jar"))) {
      try (JarFile jar = new JarFile(file)) {
        if (jar.stream().noneMatch(entry -> entry.getName().matches("(.*/)?LICENSE[^/]*"))) {
          bare.add(file.getName().replaceFirst("(?<=^jetty)-.*|-\\d.*", ""));
        }
      }
    }

    assertThat(bare)
        .contains("JTransforms")
        .allSatisfy(name -> assertThat(notices).containsPattern("(?m)^  " + name + "( |:|$)"));
    assertThat(libraries.resolve("Apache-2.0.txt")).isNotEmptyFile();
    assertThat(libraries.resolve("EPL-2.0.txt")).isNotEmptyFile();
  }

  @Test
  void replayRunsAndKeepsItsClassArchiveInTheUsersCache() throws Exception {
    finish(start("synth", "my town", "--seconds", "2.4")).succeeded();

    finish(start("replay", "my town.sigmf-meta", "--out", "my results")).succeeded();

    Path results = scratch.resolve("my captures/my results");
    assertThat(Results.read(results, "frames")).hasSize(3);
    assertThat(Results.read(results, "alerts"))
        .map(alert -> alert.get("rule").asText())
        .contains("mask");
    assertThat(results.resolve("report.html")).content().contains("uPlot", "my town");
    assertThat(scratch.resolve("my home/.cache/chirpwatch"))
        .isDirectoryContaining(
            file -> file.toString().endsWith(".jsa") && file.toFile().length() > 0);
    assertThat(listing()).isEqualTo(asUnpacked);
  }

  @Test
  void demoRunsAndStopsCleanly() throws Exception {
    Process demo = start("demo", "--port", "0");
    try {
      Await.until("a mask alert", () -> said("out").contains("ALERT mask") || !demo.isAlive());
      Site site = new Site(URI.create(said("err").replaceFirst("(?s).*?(http://\\S+).*", "$1")));
      assertThat(site.get("/").body()).contains("app.js");
      assertThat(site.json("/api/sensors").toString()).contains("rooftop");
      demo.destroy();

      assertThat(finish(demo).succeeded().out()).contains("ALERT mask");
      assertThat(listing()).isEqualTo(asUnpacked);
    } finally {
      demo.destroyForcibly();
    }
  }

  private static Process start(String... args) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(scratch.resolve("bin/cw").toString())
            .directory(scratch.resolve("my captures").toFile())
            .redirectOutput(scratch.resolve("out").toFile())
            .redirectError(scratch.resolve("err").toFile());
    builder.command().addAll(List.of(args));
    builder.environment().clear();
    builder.environment().put("PATH", scratch.resolve("bin") + ":/usr/bin:/bin");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("HOME", scratch.resolve("my home").toString());
    return builder.start();
  }

  private static Run finish(Process process) throws Exception {
    Await.until("the command's end", () -> !process.isAlive());
    return new Run(process.exitValue(), said("out"), said("err"));
  }

  private static String said(String stream) throws IOException {
    return Files.readString(scratch.resolve(stream));
  }

  /** Root can write to a read-only folder, so the tests look for changes instead. */
  private static List<String> listing() throws IOException {
    try (Stream<Path> files = Files.walk(installed)) {
      return files
          .map(file -> installed.relativize(file) + " " + file.toFile().lastModified())
          .sorted()
          .toList();
    }
  }
}
