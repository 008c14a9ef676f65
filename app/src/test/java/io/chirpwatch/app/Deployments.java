package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.junit.jupiter.api.Assumptions;
import org.yaml.snakeyaml.Yaml;

/** Reads the Compose file and the Kubernetes manifests. */
final class Deployments {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  static final Path COMPOSE = ROOT.resolve("docker/compose.yaml");
  static final String TASK_MANAGER_FLAGS = "env.java.opts.taskmanager";

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Map<String, List<JsonNode>> KUSTOMIZED = new TreeMap<>();

  private Deployments() {}

  static JsonNode services() throws IOException {
    return documents(Files.readString(COMPOSE)).get(0).get("services");
  }

  /** The resources of one kind that Kustomize makes of a folder. Skips the test without it. */
  static List<JsonNode> resources(Path scratch, String folder, String kind) throws Exception {
    if (!KUSTOMIZED.containsKey(folder)) {
      KUSTOMIZED.put(folder, documents(kustomize(scratch, folder)));
    }
    return KUSTOMIZED.get(folder).stream()
        .filter(resource -> resource.get("kind").asText().equals(kind))
        .toList();
  }

  private static String kustomize(Path scratch, String folder) throws Exception {
    // Some builds of kubectl first ask the current cluster for its version. This leaves them none.
    Path none =
        Files.writeString(
            scratch.resolve("kubeconfig"), "apiVersion: v1\nkind: Config\ncurrent-context: none\n");
    Map<String, String> environment = Map.of("KUBECONFIG", none.toString());
    Run help = tool(scratch, environment, "kubectl", "kustomize", "--help");
    assumeTrue(help.out().contains("--load-restrictor"), "this kubectl's Kustomize is too old");
    Run made = tool(scratch, environment, "kubectl", "kustomize", ROOT.resolve(folder));
    assertThat(made.succeeded().out()).doesNotContain("BROKERS");
    return made.out();
  }

  /** The spec of a folder's FlinkDeployment. */
  static JsonNode flinkDeployment(Path scratch, String folder) throws Exception {
    return resources(scratch, folder, "FlinkDeployment").get(0).get("spec");
  }

  /** Flink's settings as the operator makes them. */
  static Map<String, String> flinkSettings(JsonNode spec) {
    Map<String, String> settings = strings(spec.get("flinkConfiguration"));
    settings.put("parallelism.default", spec.at("/job/parallelism").asText());
    settings.put(
        JobManagerOptions.TOTAL_PROCESS_MEMORY.key(),
        spec.at("/jobManager/resource/memory").asText());
    settings.put(
        TaskManagerOptions.TOTAL_PROCESS_MEMORY.key(),
        spec.at("/taskManager/resource/memory").asText());
    return settings;
  }

  /** Flink's settings as the image's entry point makes them, which is without spaces. */
  static Map<String, String> composeFlinkSettings() throws IOException {
    JsonNode environment = services().at("/taskmanager/environment");
    Map<String, String> settings = new TreeMap<>();
    for (String line : environment.get("FLINK_PROPERTIES").asText().lines().toList()) {
      String[] pair = line.replace(" ", "").split(":", 2);
      settings.put(pair[0], pair[1]);
    }
    settings.put(TASK_MANAGER_FLAGS, environment.get("FLINK_ENV_JAVA_OPTS_TM").asText());
    return settings;
  }

  /** Settings as Flink's scripts see them when they share a TaskManager's memory out. */
  static Configuration configuration(Map<String, String> settings) {
    return Configuration.fromMap(settings).set(TaskManagerOptions.CPU_CORES, 2.0);
  }

  /** Runs a program to its end. Skips the test if it is not installed. */
  static Run tool(Path scratch, Map<String, String> environment, Object... command)
      throws Exception {
    Path out = Files.createTempFile(scratch, "out", "");
    Path err = Files.createTempFile(scratch, "err", "");
    ProcessBuilder builder =
        new ProcessBuilder(List.of(command).stream().map(String::valueOf).toList())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    try {
      return new Run(builder.start().waitFor(), Files.readString(out), Files.readString(err));
    } catch (IOException e) {
      return Assumptions.abort(command[0] + " is not installed");
    }
  }

  static List<String> words(JsonNode list) {
    List<String> words = new ArrayList<>();
    list.forEach(word -> words.add(word.asText()));
    return words;
  }

  static Map<String, String> strings(JsonNode object) {
    Map<String, String> strings = new TreeMap<>();
    object.properties().forEach(field -> strings.put(field.getKey(), field.getValue().asText()));
    return strings;
  }

  private static List<JsonNode> documents(String yaml) {
    List<JsonNode> documents = new ArrayList<>();
    new Yaml().loadAll(yaml).forEach(document -> documents.add(JSON.valueToTree(document)));
    return documents;
  }
}
