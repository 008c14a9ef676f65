package io.chirpwatch.app.load;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** CPU seconds, user and system together, from Linux's {@code /proc}. */
final class Cpu {
  /** USER_HZ. */
  private static final double TICKS_PER_S = 100;

  // Fields of a stat line, numbered as in proc(5). The one after each is its system time.
  private static final int OWN_USER_TIME = 14;
  private static final int CHILDRENS_USER_TIME = 16;

  private Cpu() {}

  /** Of the children that this process has waited for, and theirs. */
  static double ofEndedChildren() throws IOException {
    return seconds(stat(Path.of("/proc/self")), CHILDRENS_USER_TIME);
  }

  static double of(ProcessHandle process) throws IOException {
    return seconds(stat(Path.of("/proc/" + process.pid())), OWN_USER_TIME);
  }

  /** Of a process's living threads, by the first word of their names. */
  static Map<String, Double> byThreadName(ProcessHandle process) throws IOException {
    Map<String, Double> groups = new HashMap<>();
    try (DirectoryStream<Path> threads =
        Files.newDirectoryStream(Path.of("/proc/" + process.pid(), "task"))) {
      for (Path thread : threads) {
        try {
          String stat = stat(thread);
          groups.merge(group(stat), seconds(stat, OWN_USER_TIME), Double::sum);
        } catch (IOException e) {
          if (Files.exists(thread)) {
            throw e;
          }
        }
      }
    }
    return groups;
  }

  private static String stat(Path task) throws IOException {
    return Files.readString(task.resolve("stat"), StandardCharsets.ISO_8859_1);
  }

  /** The name, in the second field, may hold spaces and brackets. */
  private static String group(String stat) {
    String name = stat.substring(stat.indexOf('(') + 1, stat.lastIndexOf(')'));
    return name.replaceFirst("([ :]|[-#]\\d|-$).*", "");
  }

  private static double seconds(String stat, int field) {
    String[] fromThird = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return (Long.parseLong(fromThird[field - 3]) + Long.parseLong(fromThird[field - 2]))
        / TICKS_PER_S;
  }
}
