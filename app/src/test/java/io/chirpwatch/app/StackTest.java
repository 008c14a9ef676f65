package io.chirpwatch.app;

import static io.chirpwatch.app.Deployments.ROOT;
import static io.chirpwatch.app.Deployments.strings;
import static io.chirpwatch.app.Deployments.words;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import kafka.Kafka;
import kafka.docker.KafkaDockerWrapper;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessSpec;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.util.config.memory.ProcessMemoryUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the Compose file's services, and then Kubernetes' replay job, as plain processes. Arguments
 * and settings come from those files; only hosts, ports and folders are this test's.
 */
@Tag("slow")
class StackTest {
  private static final String TOKEN = UUID.randomUUID().toString();
  private static final String BROKER = "kafka:19092";
  private static final Pattern ADDRESS =
      Pattern.compile("(?:kafka|localhost|0\\.0\\.0\\.0|127\\.0\\.0\\.1):(\\d+)");

  @TempDir Path scratch;
  private final Map<String, Integer> ports = new HashMap<>();
  private final Deque<AutoCloseable> running = new ArrayDeque<>();
  private JsonNode services;

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable process : running) {
      process.close();
    }
  }

  @BeforeEach
  void createTopics() throws Exception {
    services = Deployments.services();
    startKafka();
    startApp("topics").ended().succeeded();
  }

  @Test
  void theTopicsAreAsStrimziWouldMakeThem() throws Exception {
    try (Admin admin = Admin.create(new BrokerAddress(local(BROKER)).clientSettings())) {
      assertThat(admin.listTopics().names().get()).containsExactlyInAnyOrderElementsOf(Topics.ALL);
      Run.of("create-topics", "--kafka", local("127.0.0.1:9092"), "--json-topics").succeeded();
      assertThat(admin.listTopics().names().get()).containsAll(Topics.JSON);

      for (JsonNode topic : Deployments.resources(scratch, "k8s", "KafkaTopic")) {
        String name = topic.at("/metadata/name").asText();
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
        assertThat(strings(topic.at("/spec/config")))
            .as(name)
            .isEqualTo(
                admin
                    .describeConfigs(List.of(resource))
                    .all()
                    .get()
                    .get(resource)
                    .entries()
                    .stream()
                    .filter(
                        entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                    .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value)));
        assertThat(admin.describeTopics(List.of(name)).allTopicNames().get().get(name).partitions())
            .hasSize(topic.at("/spec/partitions").asInt());
      }
    }
  }

  @Test
  void theTownReachesTheDashboardOnceAcrossARestartAndCanBeReplayed() throws Exception {
    FlinkCluster first = startMonitor();
    Child dashboard = startApp("dashboard");
    Child simulator = startApp("simulator");

    dashboard.await("its topics", () -> api("/api/status").path("state").asText().equals("live"));
    first.await("a mask alert", () -> api("/api/alerts?rule=mask").path("total").asInt() > 0);
    assertThat(get(local(words(services.at("/dashboard/healthcheck/test")).get(5)), ""))
        .isNotEmpty();

    first.close();
    Instant restart = Instant.now();
    FlinkCluster second = startMonitor();
    second.await(
        "frames from after the restart",
        () ->
            api("/api/frames?limit=1").at("/frames/0/time").asText().compareTo(restart.toString())
                > 0);
    assertThat(second.logs()).contains("Restoring job");
    assertThat(simulator.terminate()).as(simulator.err()).isZero();
    assertThat(dashboard.terminate()).as(dashboard.err()).isZero();
    second.close();
    List<JsonNode> frames = Results.tail(local(BROKER), "frames");
    assertThat(frames).map(frame -> frame.get("id")).doesNotHaveDuplicates();

    Instant start = Instant.parse(frames.get(0).get("time").asText());
    Instant fifth = Instant.parse(frames.get(4).get("time").asText());
    assertThat(replay(start, fifth.plusSeconds(1)))
        .map(frame -> frame.get("id"))
        .containsAll(frames.subList(0, 5).stream().map(frame -> frame.get("id")).toList());
  }

  /** As the Kafka image does: its own class turns the environment into a configuration. */
  private void startKafka() throws Exception {
    Path config = Files.createDirectory(scratch.resolve("config"));
    Path none = Files.createDirectory(scratch.resolve("none"));
    ProcessBuilder setup =
        Child.java(
            Child.CLASS_PATH,
            Child.LIGHT,
            KafkaDockerWrapper.class,
            "setup",
            "--default-configs-dir=" + none,
            "--mounted-configs-dir=" + none,
            "--final-configs-dir=" + config);
    setup.environment().put("CLUSTER_ID", Uuid.randomUuid().toString());
    strings(services.at("/kafka/environment"))
        .forEach((name, value) -> setup.environment().put(name, local(value)));
    Child.of(scratch, setup).ended().succeeded();

    Path settings = config.resolve("server.properties");
    Child kafka =
        Child.of(scratch, Child.java(Child.CLASS_PATH, Child.LIGHT, Kafka.class, settings));
    running.push(kafka);
    Object[] check =
        local(services.at("/kafka/healthcheck/test")).stream()
            .skip(1)
            .map(word -> word.replace("/19092", "/" + port("19092")))
            .toArray();
    kafka.await("its health check", () -> Deployments.tool(scratch, Map.of(), check).status() == 0);
  }

  private Child startApp(String service) throws IOException {
    Map<String, String> environment = strings(services.get(service).path("environment"));
    List<String> flags = new ArrayList<>(Child.LIGHT);
    flags.addAll(List.of(environment.getOrDefault("JAVA_OPTS", "-Xshare:auto").split(" ")));
    Object[] args = local(services.get(service).get("command")).toArray();
    ProcessBuilder java = Child.java(Child.CLASS_PATH, flags, Main.class, args);
    environment.forEach(
        (name, value) -> java.environment().put(name, value.startsWith("${") ? TOKEN : value));
    Child app = Child.of(scratch, java);
    running.push(app);
    return app;
  }

  /** Runs the service's entry point, with {@code echo} in the place of the image's own. */
  private FlinkCluster startMonitor() throws Exception {
    List<String> command = local(services.at("/jobmanager/entrypoint"));
    command.set(command.indexOf("/docker-entrypoint.sh"), "echo");
    command.addAll(local(services.at("/jobmanager/command")));
    String said = Deployments.tool(scratch, Map.of(), command.toArray()).succeeded().out();
    List<String> args = new ArrayList<>(List.of(said.strip().split(" ")));
    assertThat(args.remove(0)).isEqualTo("standalone-job");
    int option = args.indexOf("--job-classname");
    args.remove(option);
    String mainClass = args.remove(option);

    FlinkCluster flink = cluster(Deployments.composeFlinkSettings());
    flink.startApplication(mainClass, args.toArray());
    flink.addTaskManager();
    return flink;
  }

  private List<JsonNode> replay(Instant from, Instant to) throws Exception {
    JsonNode spec = Deployments.flinkDeployment(scratch, "k8s/replay");
    List<String> args = local(spec.at("/job/args"));
    args.set(args.indexOf("--kafka") + 1, local(BROKER));
    args.set(args.indexOf("--from") + 1, from.toString());
    args.set(args.indexOf("--to") + 1, to.toString());
    Files.writeString(scratch.resolve("client.properties"), "security.protocol=PLAINTEXT");

    FlinkCluster flink = cluster(Deployments.flinkSettings(spec));
    Child job = flink.startApplication(spec.at("/job/entryClass").asText(), args.toArray());
    flink.addTaskManager();

    assertThat(job.exitStatus()).as(flink.logs()).isZero();
    return Results.read(Path.of(URI.create(args.get(args.indexOf("--out") + 1))), "frames");
  }

  /** Does the work of Flink's scripts. The reporter is left out, since it binds every address. */
  private FlinkCluster cluster(Map<String, String> given) throws IOException {
    Map<String, String> settings = new HashMap<>();
    given.forEach((key, value) -> settings.put(key, local(value)));
    settings
        .keySet()
        .removeIf(key -> key.matches("metrics\\.reporter\\..*|.*\\.rpc\\.(address|port)"));
    TaskExecutorProcessSpec memory =
        TaskExecutorProcessUtils.processSpecFromConfig(Deployments.configuration(settings));
    for (String part : TaskExecutorProcessUtils.generateDynamicConfigsStr(memory).split(" ?-D ")) {
      if (!part.isEmpty()) {
        settings.put(part.split("=")[0], part.split("=")[1].strip());
      }
    }
    settings.put(
        "env.java.opts.all",
        ProcessMemoryUtils.generateJvmParametersStr(memory)
            + " "
            + settings.get(Deployments.TASK_MANAGER_FLAGS));
    FlinkCluster flink = new FlinkCluster(scratch, settings);
    running.push(flink);
    return flink;
  }

  private JsonNode api(String path) throws IOException {
    return new ObjectMapper().readTree(get(local("http://127.0.0.1:8080") + path, TOKEN));
  }

  /** The answer, or nothing unless it is a success. */
  private static byte[] get(String url, String token) throws IOException {
    URLConnection connection = URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
    if (!token.isEmpty()) {
      connection.setRequestProperty("Authorization", "Bearer " + token);
    }
    try (InputStream answer = connection.getInputStream()) {
      return answer.readAllBytes();
    } catch (IOException notYet) {
      return new byte[0];
    }
  }

  private List<String> local(JsonNode list) {
    return new ArrayList<>(words(list).stream().map(this::local).toList());
  }

  /** Moves a container's addresses to free ports on loopback, and its files to ours. */
  private String local(String text) {
    if (text.equals("8080")) {
      return port(text);
    }
    return ADDRESS
        .matcher(text)
        .replaceAll(address -> "127.0.0.1:" + port(address.group(1)))
        .replace("0.0.0.0", "127.0.0.1")
        .replace("/var/lib/", scratch + "/")
        .replace("/etc/chirpwatch/kafka", scratch.toString())
        .replace("/opt/chirpwatch/resume.sh", ROOT + "/docker/resume.sh")
        .replace("/opt/chirpwatch/jit.options", ROOT + "/launcher/jit.options");
  }

  private String port(String inContainer) {
    try {
      ports.putIfAbsent(inContainer, Child.freePort());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ports.get(inContainer).toString();
  }
}
