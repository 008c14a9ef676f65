package io.chirpwatch.app.load;

import io.chirpwatch.app.cli.CommandException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.flink.util.FileUtils;

/**
 * A scratch folder, and the processes that a benchmark starts. They start through the launcher, so
 * that they are measured as a user gets them. Neither outlives this process.
 */
final class Workbench implements AutoCloseable {
  /** How to start a JVM, beyond the user's own {@code JAVA_OPTS}. */
  record Jvm(String options, boolean scalar) {
    static final Jvm USUAL = new Jvm("", /* scalar= */ false);
  }

  private final String launcher;
  private final Path folder;
  private final List<Process> children = new CopyOnWriteArrayList<>();

  Workbench(Path parent) throws IOException {
    launcher = System.getProperty("chirpwatch.launcher", "");
    if (launcher.isEmpty() || !Files.isReadable(Path.of("/proc/self/stat"))) {
      throw CommandException.usage("this benchmark needs Linux and the launcher, ./chirpwatch");
    }
    folder = Files.createTempDirectory(parent, "chirpwatch-bench-").toAbsolutePath();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  /** Starts a command in the folder. All that it prints goes to {@code log}. */
  Process start(Jvm jvm, Path log, List<String> args) throws IOException {
    List<String> command = new ArrayList<>(List.of(launcher));
    command.addAll(args);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    Map<String, String> environment = builder.environment();
    environment.merge("JAVA_OPTS", jvm.options(), (users, ours) -> users + " " + ours);
    if (jvm.scalar()) {
      environment.put("CHIRPWATCH_SCALAR", "1");
    }
    Process child = builder.start();
    children.add(child);
    return child;
  }

  /** The error for a command that went wrong, with its last words. */
  static CommandException failure(String what, Path log) throws IOException {
    String last = Files.readAllLines(log).stream().reduce("", (earlier, later) -> later);
    return CommandException.failed(what + " (" + last + ")", null);
  }

  @Override
  public void close() {
    children.forEach(child -> child.destroyForcibly().onExit().join());
    FileUtils.deleteDirectoryQuietly(folder.toFile());
  }
}
