package io.chirpwatch.app;

import static io.chirpwatch.app.Deployments.COMPOSE;
import static io.chirpwatch.app.Deployments.ROOT;
import static io.chirpwatch.app.Deployments.flinkDeployment;
import static io.chirpwatch.app.Deployments.flinkSettings;
import static io.chirpwatch.app.Deployments.resources;
import static io.chirpwatch.app.Deployments.services;
import static io.chirpwatch.app.Deployments.strings;
import static io.chirpwatch.app.Deployments.tool;
import static io.chirpwatch.app.Deployments.words;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.schemas.Topics;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import kafka.server.KafkaConfig;
import org.apache.flink.client.program.PackagedProgram;
import org.apache.flink.client.program.PackagedProgramUtils;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.kafka.common.utils.AppInfoParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.ParseResult;

/** Holds docker/ and k8s/ to the product, to Flink and to Kafka. {@link StackTest} runs them. */
class DeploymentFilesTest {
  @TempDir Path scratch;

  @Test
  void composeAcceptsTheStackOnlyWithATokenOfTheUsersOwn() throws Exception {
    Path empty = Files.createFile(scratch.resolve("env"));
    Object[] config = {"docker-compose", "--env-file", empty, "-f", COMPOSE, "config"};

    tool(scratch, Map.of("CHIRPWATCH_TOKEN", "x".repeat(16)), config).succeeded();

    Run without = tool(scratch, Map.of("CHIRPWATCH_TOKEN", ""), config);
    assertThat(without.status()).isNotZero();
    assertThat(without.err()).contains("docker/.env");
  }

  @Test
  void composePublishesPortsOnLoopbackOnly() throws Exception {
    assertThat(services().findValues("ports").stream().flatMap(ports -> words(ports).stream()))
        .isNotEmpty()
        .allMatch(port -> port.startsWith("127.0.0.1:"));
  }

  @Test
  void theImagesAreOfTheVersionsThatAreBuiltAndTested() throws Exception {
    String pom = Files.readString(ROOT.resolve("pom.xml"));
    String ours = pom.replaceFirst("(?s).*?<version>([\\d.]+).*", "$1");
    String flink = EnvironmentInformation.getVersion();

    assertThat(services().findValuesAsText("image"))
        .containsOnly(
            "apache/kafka:" + AppInfoParser.getVersion(),
            "chirpwatch-app:" + ours,
            "chirpwatch-job:" + ours);
    assertThat(ROOT.resolve("docker/Dockerfile")).content().contains("FROM flink:" + flink + "-");
    JsonNode monitor = flinkDeployment(scratch, "k8s");
    assertThat(monitor.get("image").asText()).isEqualTo("chirpwatch-job:" + ours);
    assertThat(flink)
        .startsWith(monitor.get("flinkVersion").asText().substring(1).replace('_', '.'));
    assertThat(dashboard().get("image").asText()).isEqualTo("chirpwatch-app:" + ours);
  }

  @Test
  void everyBrokerSettingIsKafkas() throws Exception {
    assertThat(strings(services().at("/kafka/environment")).keySet())
        .map(name -> name.replace("KAFKA_", "").replace('_', '.').toLowerCase(Locale.ROOT))
        .isNotEmpty()
        .isSubsetOf(KafkaConfig.configDef().names());
  }

  @Test
  void composesFlinkSettingsAreSound() throws Exception {
    assertSound(Deployments.composeFlinkSettings());
  }

  @Test
  void theFlinkDeploymentsSettingsAreSound() throws Exception {
    assertSound(flinkSettings(flinkDeployment(scratch, "k8s")));
    assertSound(flinkSettings(flinkDeployment(scratch, "k8s/replay")));
  }

  @Test
  void theMonitorTakesItsArgumentsAndSettings() throws Exception {
    JsonNode spec = flinkDeployment(scratch, "k8s");
    Files.writeString(scratch.resolve("client.properties"), "security.protocol=SSL");
    PackagedProgram program =
        PackagedProgram.newBuilder()
            .setEntryPointClassName(spec.at("/job/entryClass").asText())
            .setArguments(
                words(spec.at("/job/args")).stream()
                    .map(
                        word ->
                            word.replace(
                                mount(spec.at("/podTemplate/spec/containers/0"), "kafka"),
                                scratch.toString()))
                    .toArray(String[]::new))
            .build();

    try (program) {
      Configuration settings = Configuration.fromMap(flinkSettings(spec));
      StreamGraph graph =
          (StreamGraph) PackagedProgramUtils.getPipelineFromProgram(program, settings, 2, true);
      assertThat(graph.getCheckpointConfig().getCheckpointInterval())
          .isEqualTo(settings.get(CheckpointingOptions.CHECKPOINTING_INTERVAL).toMillis());
    }
  }

  @Test
  void theDashboardTakesItsArgumentsAndHasItsFiles() throws Exception {
    JsonNode container = dashboard();
    String[] args = words(container.get("args")).toArray(String[]::new);

    ParseResult parsed = Main.commandLine(args).parseArgs(args).subcommand();

    assertThat(parsed.matchedOption("--port").stringValues())
        .containsExactly(container.at("/ports/0/containerPort").asText());
    assertThat(parsed.matchedOption("--token-file").stringValues().get(0))
        .startsWith(mount(container, "token"));
    assertThat(parsed.matchedOption("--kafka-properties").stringValues().get(0))
        .startsWith(mount(container, "kafka"));
  }

  @Test
  void strimziIsGivenEveryTopic() throws Exception {
    assertThat(resources(scratch, "k8s", "KafkaTopic"))
        .map(topic -> topic.at("/metadata/name").asText())
        .containsExactlyInAnyOrderElementsOf(Topics.ALL);
  }

  /** Each is a current option with a value of its type, and most of the memory goes to the heap. */
  private static void assertSound(Map<String, String> settings) throws Exception {
    Map<String, ConfigOption<?>> options = new HashMap<>();
    for (Class<?> group :
        List.of(
            CheckpointingOptions.class,
            CoreOptions.class,
            HighAvailabilityOptions.class,
            JobManagerOptions.class,
            TaskManagerOptions.class,
            WebOptions.class)) {
      for (Field field : group.getFields()) {
        if (field.get(null) instanceof ConfigOption<?> option) {
          options.put(option.key(), option);
        }
      }
    }
    Configuration configuration = Deployments.configuration(settings);
    for (String key : settings.keySet()) {
      // The operator's and the reporter's own options are in jars that are not on this class path.
      if (!key.startsWith("kubernetes.operator.") && !key.startsWith("metrics.reporter.")) {
        assertThat(options.keySet()).contains(key);
        assertThat(configuration.getOptional(options.get(key))).isPresent();
      }
    }
    assertThat(settings).doesNotContainKey(CoreOptions.FLINK_JVM_OPTIONS.key());
    assertThat(settings.get(Deployments.TASK_MANAGER_FLAGS))
        .contains("--add-modules=jdk.incubator.vector");
    assertThat(TaskExecutorProcessUtils.processSpecFromConfig(configuration).getJvmHeapMemorySize())
        .isGreaterThan(configuration.get(TaskManagerOptions.TOTAL_PROCESS_MEMORY).divide(2));
  }

  private JsonNode dashboard() throws Exception {
    return resources(scratch, "k8s", "Deployment").get(0).at("/spec/template/spec/containers/0");
  }

  private static String mount(JsonNode container, String volume) {
    for (JsonNode mount : container.get("volumeMounts")) {
      if (mount.get("name").asText().equals(volume)) {
        return mount.get("mountPath").asText();
      }
    }
    throw new AssertionError("no volume " + volume);
  }
}
