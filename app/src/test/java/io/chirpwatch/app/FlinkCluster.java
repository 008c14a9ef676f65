package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.client.cli.CliFrontend;
import org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint;
import org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint;
import org.apache.flink.runtime.taskexecutor.TaskManagerRunner;

/**
 * A standalone Flink cluster on loopback. Each process has only what Flink's distribution has on
 * its class path, so a job must bring all else in the shipped jar. A TaskManager has two slots.
 */
final class FlinkCluster implements AutoCloseable {
  static final Path JOB_JAR = Path.of(System.getProperty("chirpwatch.jobJar"));

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern IN_DISTRIBUTION =
      Pattern.compile(
          "(flink-(?!avro|connector-kafka)|log4j-|slf4j-api|kryo|reflectasm|objenesis|minlog"
              + "|commons-(cli|collections|compress|io|lang3|math3|text)|snakeyaml-engine"
              + "|javassist|lz4-java|snappy-java|async-profiler|jsr305).*\\.jar");

  /** What the distribution's scripts would work out, and short waits for a lost process. */
  private static final String SETTINGS =
      """
      rest.address: 127.0.0.1
      rest.bind-address: 127.0.0.1
      jobmanager.bind-host: 127.0.0.1
      jobmanager.rpc.address: 127.0.0.1
      taskmanager.bind-host: 127.0.0.1
      taskmanager.host: 127.0.0.1
      taskmanager.numberOfTaskSlots: 2
      taskmanager.cpu.cores: 1
      taskmanager.memory.task.heap.size: 512m
      taskmanager.memory.task.off-heap.size: 0m
      taskmanager.memory.framework.heap.size: 128m
      taskmanager.memory.framework.off-heap.size: 128m
      taskmanager.memory.managed.size: 64m
      taskmanager.memory.network.min: 64m
      taskmanager.memory.network.max: 64m
      taskmanager.memory.jvm-metaspace.size: 256m
      taskmanager.memory.jvm-overhead.min: 192m
      taskmanager.memory.jvm-overhead.max: 192m
      heartbeat.interval: 1s
      pekko.ask.timeout: 60s
      web.refresh-interval: 100ms
      """;

  private static final String LOGGING =
      """
      rootLogger.level = info
      rootLogger.appenderRef.out.ref = out
      appender.out.name = out
      appender.out.type = Console
      appender.out.layout.type = PatternLayout
      appender.out.layout.pattern = %d %-5p %c - %m%n
      """;

  private final Path home;
  private final List<String> flags = new ArrayList<>(Child.LIGHT);
  private final List<Child> processes = new ArrayList<>();
  private final int restPort = Child.freePort();
  private Child jobManager;

  /**
   * Prepares a cluster that is yet to start.
   *
   * @param settings Flink's, over the test's own; {@code env.java.opts.all} replaces the JVM flags
   */
  FlinkCluster(Path scratch, Map<String, ?> settings) throws IOException {
    assertThat(JOB_JAR).as("the job jar, which 'mvn package' builds").exists();
    home = Files.createTempDirectory(scratch, "flink");
    Map<String, Object> all = new TreeMap<>();
    SETTINGS.lines().map(line -> line.split(": ")).forEach(pair -> all.put(pair[0], pair[1]));
    all.put("rest.port", restPort);
    all.put("jobmanager.rpc.port", Child.freePort());
    all.put("execution.checkpointing.dir", home.resolve("checkpoints").toUri());
    all.put("execution.checkpointing.savepoint-dir", home.resolve("savepoints").toUri());
    all.putAll(settings);
    JSON.writerWithDefaultPrettyPrinter().writeValue(home.resolve("config.yaml").toFile(), all);
    if (all.get("env.java.opts.all") instanceof String given) {
      flags.clear();
      flags.addAll(List.of(given.strip().split("\\s+")));
    }
    flags.add("--add-opens=java.base/java.util=ALL-UNNAMED");
    flags.add(
        "-Dlog4j.configurationFile=" + Files.writeString(home.resolve("log.properties"), LOGGING));
  }

  /** Starts a JobManager that waits for jobs. */
  void startSession() throws Exception {
    jobManager = start(StandaloneSessionClusterEntrypoint.class, "--configDir", home);
    await("the JobManager", () -> !get("/overview").isMissingNode());
  }

  /** Starts a JobManager that runs one job from {@code usrlib}, as in a container, and ends. */
  Child startApplication(String mainClass, Object... args) throws IOException {
    Files.copy(
        JOB_JAR, Files.createDirectory(home.resolve("usrlib")).resolve(JOB_JAR.getFileName()));
    Object[] own = {"--configDir", home, "--job-classname", mainClass};
    jobManager =
        start(
            StandaloneApplicationClusterEntryPoint.class,
            Stream.concat(Stream.of(own), Stream.of(args)).toArray());
    return jobManager;
  }

  Child addTaskManager() throws IOException {
    return start(TaskManagerRunner.class, "--configDir", home);
  }

  /** Runs {@code bin/flink} to its end, as in {@code flink("run", "-d", "-c", main, JOB_JAR)}. */
  Run flink(Object... args) throws Exception {
    return start(CliFrontend.class, args).ended();
  }

  /** The answer of the REST API, or a missing node if there is none. */
  JsonNode get(String path) {
    URI uri = URI.create("http://127.0.0.1:" + restPort + path);
    try (InputStream answer = uri.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return JSON.readTree(answer);
    } catch (IOException e) {
      return JSON.missingNode();
    }
  }

  /** Waits until all tasks of a job run, and returns its id. */
  String awaitRunningJob() throws Exception {
    List<String> running = new ArrayList<>();
    await(
        "a running job",
        () -> {
          for (JsonNode job : get("/jobs/overview").path("jobs")) {
            int tasks = job.at("/tasks/running").asInt();
            if (tasks > 0 && tasks == job.at("/tasks/total").asInt()) {
              running.add(job.get("jid").asText());
            }
          }
          return !running.isEmpty();
        });
    return running.get(0);
  }

  /** Waits for something that needs the JobManager, and shows the errors if it does not come. */
  void await(String what, Callable<Boolean> happened) throws Exception {
    try {
      jobManager.await(what, happened);
    } catch (AssertionError e) {
      List<String> errors =
          logs()
              .lines()
              .filter(line -> line.matches(".*(Exception|Error).*"))
              .distinct()
              .limit(30)
              .toList();
      throw new AssertionError(String.join("\n", errors), e);
    }
  }

  /** All that the cluster's processes and clients have written, logging as Flink's does. */
  String logs() throws IOException {
    StringBuilder all = new StringBuilder();
    for (Child process : processes) {
      all.append(process.out()).append(process.err());
    }
    return all.toString();
  }

  private Child start(Class<?> main, Object... args) throws IOException {
    String classPath =
        Stream.of(Child.CLASS_PATH.split(File.pathSeparator))
            .filter(jar -> IN_DISTRIBUTION.matcher(new File(jar).getName()).matches())
            .collect(Collectors.joining(File.pathSeparator));
    ProcessBuilder java = Child.java(classPath, flags, main, args).directory(home.toFile());
    java.environment().put("FLINK_CONF_DIR", home.toString());
    java.environment().put("FLINK_LIB_DIR", home.resolve("lib").toString());
    Child process = Child.of(home, java);
    processes.add(process);
    return process;
  }

  @Override
  public void close() {
    processes.forEach(Child::close);
  }
}
