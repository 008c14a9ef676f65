package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.sim.SimulatedRadio;
import io.chirpwatch.app.sim.Town;
import io.chirpwatch.schemas.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@code rules} command and options, on the real broker and Flink. */
class RulesTest {
  /** Any one frame is over a device's allowance. */
  private static final String STINGY =
      """
      {"regions": [{"name": "EU868", "sub_bands": [
        {"from_hz": 865e6, "duty_cycle": {"percent": 0.001}},
        {"from_hz": 868e6, "duty_cycle": {"percent": 0.001}}]}]}""";

  @TempDir Path scratch;

  @Test
  void whatShowPrintsPassesCheck() throws Exception {
    Run show = Run.of("rules", "show", "--detector", "peak", "--rule-set", "v2.4.1").succeeded();
    Path file = Files.writeString(scratch.resolve("shown.json"), show.out());

    assertThat(show.out()).isNotEqualTo(Run.of("rules", "show").out());
    assertThat(Run.of("rules", "check", file).succeeded().out()).contains("is sound", "EU868");
    assertThat(Run.of("rules", "show", file).out()).isEqualTo(show.out());
  }

  @Test
  void wrongRulesStopEveryCommandBeforeItBegins() throws Exception {
    Path bad = Files.writeString(scratch.resolve("bad.json"), "{\"detectr\": \"peak\"}");
    Path out = scratch.resolve("out");

    Run.of("rules", "check", bad).failedInOneLine(2, "bad.json", "detectr");
    Run.of("rules", "publish", bad).failedInOneLine(2, "detectr");
    Run.of("rules", "publish").failedInOneLine(2, "nothing to publish");
    Run.of("replay", "a.cu8", "--out", out, "--rules", bad).failedInOneLine(2, "detectr");
    Run.of("serve", "--data", out, "--rule-set", "v9").failedInOneLine(2, "V2.4.1");
    Run.of("demo", "--detector", "loud").failedInOneLine(2, "peak");
    assertThat(out).doesNotExist();
  }

  @Test
  @Tag("slow")
  void publishedRulesApplyOutliveABadUpdateAndARestartAndCanBeWithdrawn() throws Exception {
    Path rules = Files.writeString(scratch.resolve("stingy.json"), STINGY);
    Path data = scratch.resolve("data");
    Path capture =
        Results.record(
            scratch, "town", new SimulatedRadio(new Town(11), 1, 20, Instant.EPOCH), 1.6);
    Path out = scratch.resolve("out");
    Run.of("replay", capture, "--out", out, "--rules", rules).succeeded();
    List<JsonNode> expected = Results.read(out, "alerts");
    assertThat(expected).extracting(alert -> alert.get("rule").asText()).containsOnly("duty-cycle");

    try (Child serve = Child.serve(scratch, data, "--kafka-port", 0)) {
      Run.of("rules", "publish", rules, "--kafka", serve.kafka()).succeeded();
      publishBadRules(serve);
      assertThat(Run.of("rules", "show", "--kafka", serve.kafka()).succeeded().out())
          .isEqualTo(Run.of("rules", "show", rules).out());
      assertThat(serve.terminate()).as(serve.err()).isZero();
    }
    try (Child serve = Child.serve(scratch, data, "--kafka-port=0", "--detector=peak")) {
      serve.await("a warning", () -> serve.err().contains("published rules override"));
      Run.of("sensor", capture, "--kafka", serve.kafka()).succeeded();
      assertThat(Results.await(serve, "alerts", Results.sensorOf(capture), expected.size()))
          .isEqualTo(expected);

      Run.of("rules", "reset", "--kafka", serve.kafka()).succeeded();
      Run.of("rules", "show", "--kafka", serve.kafka()).failedInOneLine(1, "no rules");
    }
  }

  /** Its alert also shows that the job has read every update before it. */
  private static void publishBadRules(Child serve) throws Exception {
    try (Producer<String, String> producer =
        new KafkaProducer<>(
            new BrokerAddress(serve.kafka()).clientSettings(),
            new StringSerializer(),
            new StringSerializer())) {
      producer.send(new ProducerRecord<>(Topics.RULES, "{\"regions\": 3}")).get();
    }
    assertThat(Results.await(serve, "alerts", "(rules)", 1))
        .extracting(alert -> alert.get("rule").asText() + alert.get("message").asText())
        .singleElement()
        .asString()
        .contains("bad-input", "regions", "offset 1 of chirpwatch.rules");
  }
}
