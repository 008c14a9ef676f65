package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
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
  static final String CLASS_PATH = System.getProperty("java.class.path");

  /** Flags for a JVM that mostly starts and waits. */
  static final List<String> LIGHT =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:ActiveProcessorCount=1");

  private final Path folder;
  private final Process process;

  /** Runs a command of ours as fast as it goes, for results to compare with this process's. */
  Child(Path scratch, Object... args) throws IOException {
    this(
        scratch, java(CLASS_PATH, List.of("--add-modules=jdk.incubator.vector"), Main.class, args));
  }

  private Child(Path scratch, ProcessBuilder java) throws IOException {
    folder = Files.createTempDirectory(scratch, "child");
    java.command().add(1, "-Djava.io.tmpdir=" + Files.createDirectory(temporaryFolder()));
    File out = Files.createFile(folder.resolve("out")).toFile();
    if (java.redirectOutput() == ProcessBuilder.Redirect.PIPE) {
      java.redirectOutput(out);
    }
    process = java.redirectError(folder.resolve("err").toFile()).start();
  }

  /** Runs what {@link #java} has prepared. */
  static Child of(Path scratch, ProcessBuilder java) throws IOException {
    return new Child(scratch, java);
  }

  /** Runs a command of ours that has few samples to work on. */
  static Child light(Path scratch, Object... args) throws IOException {
    return of(scratch, java(CLASS_PATH, LIGHT, Main.class, args));
  }

  static ProcessBuilder java(String classPath, List<String> flags, Class<?> main, Object... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.addAll(List.of("-cp", classPath, main.getName()));
    for (Object arg : args) {
      command.add(String.valueOf(arg));
    }
    return new ProcessBuilder(command);
  }

  /** A loopback port that nothing holds. */
  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Starts {@code serve}, and waits until it says that it runs. */
  static Child serve(Path scratch, Path data, String brokerOption, Object broker) throws Exception {
    return new Child(scratch, "serve", "--data", data, "--port", 0, brokerOption, broker).running();
  }

  /** Waits until this {@code serve} says that it runs. */
  Child running() throws Exception {
    try {
      await("the job to start", () -> err().contains("Ctrl-C"));
    } catch (AssertionError e) {
      close();
      throw e;
    }
    return this;
  }

  String kafka() throws IOException {
    return announced("Kafka");
  }

  URI health() throws IOException {
    return URI.create(announced("Health"));
  }

  URI dashboard() throws IOException {
    return URI.create(announced("Dashboard"));
  }

  private String announced(String label) throws IOException {
    Matcher line = Pattern.compile(label + " +(\\S+)").matcher(err());
    assertThat(line.find()).as(err()).isTrue();
    return line.group(1);
  }

  /** Waits for something that this process should bring about. */
  void await(String what, Callable<Boolean> happened) throws Exception {
    try {
      Await.until(what, () -> happened.call() || !process.isAlive());
      assertThat(process.isAlive() || happened.call())
          .as("the process ended before %s", what)
          .isTrue();
    } catch (AssertionError e) {
      throw new AssertionError(e.getMessage() + "; the process said:\n" + err(), e);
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
    assertThat(process.waitFor(Await.PATIENCE.toSeconds(), TimeUnit.SECONDS))
        .as("the process ended")
        .isTrue();
    return process.exitValue();
  }

  /** Waits for the end. */
  Run ended() throws Exception {
    return new Run(exitStatus(), out(), err());
  }

  void signal(String name) throws Exception {
    String kill = "kill -" + name + " " + process.pid();
    assertThat(new ProcessBuilder("sh", "-c", kill).start().waitFor()).isZero();
  }

  /** Sends SIGTERM, and returns the exit status. Standard input stays open. */
  int terminate() throws InterruptedException {
    process.toHandle().destroy();
    return exitStatus();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }
}
