package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.replay.Forms;
import io.chirpwatch.app.sim.SimulatedRadio;
import io.chirpwatch.app.sim.Town;
import io.chirpwatch.schemas.Topics;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code sensor}, {@code serve} and {@code tail} together, on the real broker and Flink. */
class ServeTest {
  @TempDir static Path scratch;
  private static Path data;
  private static Child serve;
  private static Path simulated;

  @BeforeAll
  static void startServe() throws Exception {
    data = scratch.resolve("my data #1 100%");
    serve = Child.serve(scratch, data, "--kafka-port", 0);
    simulated =
        Results.record(scratch, "town", new SimulatedRadio(new Town(3), 4, 45, Instant.EPOCH), 2.4);
  }

  @AfterAll
  static void stopServe() {
    if (serve != null) {
      serve.close();
    }
  }

  @Test
  void theHealthCheckPasses() throws Exception {
    HttpURLConnection health =
        (HttpURLConnection) serve.health().toURL().openConnection(Proxy.NO_PROXY);
    assertThat(health.getResponseCode()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lorawan-a_868M_2000k", "telemetry-500khz"})
  void aRealRecordingGivesWhatReplayGives(String name) throws Exception {
    Path captures = Path.of(System.getProperty("chirpwatch.shared"), "captures");
    assumeTrue(Files.isDirectory(captures), "the reference recordings are absent");
    JsonNode truth = new ObjectMapper().readTree(captures.resolve(name + ".truth.json").toFile());

    List<JsonNode> frames = assertLiveEqualsReplay(captures.resolve(truth.get("file").asText()));

    assertThat(frames)
        .filteredOn(frame -> frame.get("crc").asText().equals("ok"))
        .extracting(frame -> frame.get("payload").asText())
        .isEqualTo(truth.get("frames").findValuesAsText("payload"));
  }

  @Test
  void aSimulatedCaptureGivesWhatReplayGives() throws Exception {
    // Another town, or its faulty device's alert would be one with that of the other tests.
    Path capture =
        Results.record(scratch, "own", new SimulatedRadio(new Town(8), 4, 45, Instant.EPOCH), 2.4);

    assertThat(assertLiveEqualsReplay(capture))
        .extracting(frame -> frame.at("/verdicts/mask").asText().equals("fail"))
        .containsExactly(false, false, true);
  }

  @Test
  void aCaptureWithChannelsAGapAndARetuneGivesWhatReplayGives() throws Exception {
    Forms forms = new Forms(scratch.resolve("forms"));
    byte[] once = forms.samples("i32_be");
    ByteBuffer thrice = ByteBuffer.allocate(6 * once.length);
    for (int at = 0; thrice.hasRemaining(); at = (at + 8) % once.length) {
      thrice.put(once, at, 8).put(once, at, 8);
    }
    String captures =
        """
        , "core:global_index": 5000000000, "ntia-sensor:sensor_calibration": {"gain": 40}},
        {"core:sample_start": 30000, "core:global_index": 5000090000},
        {"core:sample_start": 60000, "core:global_index": 5000130000, "core:frequency": 868.3e6
        """;
    Path meta =
        forms.sigMf("array", "ci32_be", ", \"core:num_channels\": 2", captures, thrice.array());

    Run.of("sensor", meta, "--kafka", serve.kafka()).succeeded();

    Path replayed = Results.replay(scratch, meta);
    for (String sensor : List.of("array-ch0", "array-ch1")) {
      for (Map.Entry<String, Integer> kind : Map.of("frames", 3, "alerts", 2).entrySet()) {
        assertThat(Results.await(serve, kind.getKey(), sensor, kind.getValue()))
            .hasSize(kind.getValue())
            .isSubsetOf(Results.read(replayed, kind.getKey()));
      }
    }
  }

  /** Sends a capture in blocks of 65,536 samples under its own name, and of 997 under another. */
  private static List<JsonNode> assertLiveEqualsReplay(Path capture) throws Exception {
    String sensor = Results.sensorOf(capture);
    String other = sensor + " in small blocks";
    String kafka = serve.kafka();
    Run.of("sensor", capture, "--kafka", kafka, "--block-size", 65_536).succeeded();

    Path replayed = Results.replay(scratch, capture);
    for (String kind : List.of("spectra", "frames", "alerts")) {
      List<JsonNode> expected = Results.read(replayed, kind);
      assertThat(Results.await(serve, kind, sensor, expected.size())).as(kind).isEqualTo(expected);
    }
    Run.of("sensor", capture, "--kafka", kafka, "--block-size", 997, "--id", other).succeeded();
    List<JsonNode> frames = Results.read(replayed, "frames");
    assertThat(without(Results.await(serve, "frames", other, frames.size()), "id", "sensor"))
        .isEqualTo(without(frames, "id", "sensor"));
    return frames;
  }

  @Test
  void standardInputEndsItsStreamOnSigterm() throws Exception {
    String kafka = serve.kafka();
    try (Child sensor =
        Child.light(
            scratch,
            "sensor",
            "-",
            "--id=pipe",
            "--format=cs16",
            "--rate=1M",
            "--center=868.2M",
            "--kafka",
            kafka)) {
      Files.copy(simulated, sensor.in());
      sensor.in().flush();
      Results.await(serve, "frames", "pipe", 2);

      assertThat(sensor.terminate()).as(sensor.err()).isZero();
      assertThat(sensor.err()).contains("2,400,000 samples");
    }
    // The last, short window comes out only at the end mark.
    assertThat(Results.await(serve, "spectra", "pipe", 3).get(2).get("duration_s").asDouble())
        .isEqualTo(0.4);
  }

  @Test
  void theLargestBlockGoesThrough() throws Exception {
    Path capture = Files.write(scratch.resolve("large_868M_1000k.cf32"), new byte[16 << 20]);

    Run.of("sensor", capture, "--kafka", serve.kafka(), "--block-size", 2 << 20).succeeded();

    assertThat(Results.await(serve, "spectra", Results.sensorOf(capture), 3)).hasSize(3);
  }

  @Test
  void tailSkipsWhatCameBeforeIt() throws Exception {
    Run.of("sensor", simulated, "--kafka", serve.kafka(), "--id", "earlier").succeeded();
    Results.await(serve, "frames", "earlier", 3);

    Run tail = Run.of("tail", "frames", "--kafka", serve.kafka(), "--idle-exit", 0.5);

    assertThat(tail.succeeded().out()).doesNotContain("earlier");
  }

  @Test
  void theLogLeavesOutWhatEveryCheckpointWouldSay() throws Exception {
    Run.of("sensor", simulated, "--kafka", serve.kafka(), "--id", "logged").succeeded();
    Results.await(serve, "frames", "logged", 3);

    assertThat(Files.readAllLines(data.resolve("serve.log")))
        .anyMatch(line -> line.contains("CheckpointCoordinator - No checkpoint found"))
        .noneMatch(line -> line.matches(".* INFO .*ing checkpoint \\d.*|.*ed checkpoint \\d.*"));
  }

  @Test
  void everyTopicIsBoundedInSizeAndAge() throws Exception {
    try (Admin admin = Admin.create(new BrokerAddress(serve.kafka()).clientSettings())) {
      for (String topic : Topics.ALL) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        Config config = admin.describeConfigs(List.of(resource)).all().get().get(resource);
        assertThat(Long.parseLong(config.get("retention.bytes").value())).isPositive();
        // Rules must not lapse.
        assertThat(Long.parseLong(config.get("retention.ms").value()) > 0)
            .isEqualTo(!topic.equals(Topics.RULES));
      }
    }
  }

  @Test
  void aSecondServeCannotShareTheFolderOrThePorts() throws Exception {
    Path second = scratch.resolve("second");
    String kafkaPort = serve.kafka().replaceFirst(".*:", "");

    Run.of("serve", "--data", data, "--port", 0, "--kafka-port", 0)
        .failedInOneLine(1, "in use", "--data");
    Run.of("serve", "--data", second, "--port", serve.health().getPort(), "--kafka-port", 0)
        .failedInOneLine(1, "port " + serve.health().getPort(), "--port");
    Run.of("serve", "--data", second, "--port", 0, "--kafka-port", kafkaPort)
        .failedInOneLine(1, "port " + kafkaPort, "--kafka-port");
  }

  private static List<JsonNode> without(List<JsonNode> records, String... fields) {
    return records.stream()
        .map(record -> record.<ObjectNode>deepCopy().<JsonNode>without(List.of(fields)))
        .toList();
  }
}
