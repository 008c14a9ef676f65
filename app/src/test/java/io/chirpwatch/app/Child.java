package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One command in a process of its own, which can be sent signals. */
final class Child implements AutoCloseable {
  private static final int PATIENCE_S = 180;

  private final Path folder;
  private final Process process;

  Child(Path scratch, Object... args) throws IOException {
    folder = Files.createTempDirectory(scratch, "child");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-modules=jdk.incubator.vector");
    command.add("-Djava.io.tmpdir=" + Files.createDirectory(temporaryFolder()));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    for (Object arg : args) {
      command.add(String.valueOf(arg));
    }
    process =
        new ProcessBuilder(command)
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile())
            .start();
  }

  /** Starts {@code serve}, and waits until it says that it runs. */
  static Child serve(Path scratch, Path data, String brokerOption, Object broker) throws Exception {
    Child serve = new Child(scratch, "serve", "--data", data, "--port", 0, brokerOption, broker);
    try {
      serve.await("the job to start", () -> serve.err().contains("Ctrl-C"));
    } catch (AssertionError e) {
      serve.close();
      throw e;
    }
    return serve;
  }

  String kafka() throws IOException {
    return announced("Kafka");
  }

  URI health() throws IOException {
    return URI.create(announced("Health"));
  }

  private String announced(String label) throws IOException {
    Matcher line = Pattern.compile(label + " +(\\S+)").matcher(err());
    assertThat(line.find()).as(err()).isTrue();
    return line.group(1);
  }

  /** Waits for something that this process should bring about. */
  void await(String what, Callable<Boolean> happened) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_S);
    while (!happened.call()) {
      assertThat(process.isAlive() && System.nanoTime() < deadline)
          .as("waiting for %s; the process said:%n%s", what, err())
          .isTrue();
      Thread.sleep(200);
    }
  }

  Path temporaryFolder() {
    return folder.resolve("tmp");
  }

  OutputStream in() {
    return process.getOutputStream();
  }

  String out() throws IOException {
    return Files.readString(folder.resolve("out"));
  }

  String err() throws IOException {
    return Files.readString(folder.resolve("err"));
  }

  int exitStatus() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE_S, TimeUnit.SECONDS)).as("the process ended").isTrue();
    return process.exitValue();
  }

  /** Sends SIGTERM, and returns the exit status. Standard input stays open. */
  int terminate() throws InterruptedException {
    process.toHandle().destroy();
    return exitStatus();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
