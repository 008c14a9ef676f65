package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.schemas.Topics;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults strike an outside broker, under a running job and running sensors. */
@Tag("slow")
class BrokerFaultsTest {
  @TempDir Path scratch;

  @Test
  void itRestartsCleanlyAndThenAfterAKill() throws Exception {
    try (OutsideBroker broker = new OutsideBroker(scratch);
        Child serve = serve(broker);
        Trial trial = new Trial(scratch, broker.open().servers())) {
      trial.catchInTheAct(1);
      broker.terminate();
      trial.playInto(3);
      broker.start();

      trial.catchInTheAct(4);
      broker.close();
      trial.playInto(6);
      broker.start();

      trial.finishesAsUndisturbed();
      assertThat(serve.terminate()).as(serve.err()).isZero();
    }
  }

  @Test
  void samplesThatItDeletesUnreadAreAGapAndTheJobGoesOn() throws Exception {
    String sensor = Street.SENSORS.get(0);
    TopicPartition partition =
        new TopicPartition(Topics.IQ, BuiltInPartitioner.partitionForKey(sensor.getBytes(), 4));
    try (OutsideBroker broker = new OutsideBroker(scratch);
        Trial trial = new Trial(scratch, broker.open().servers())) {
      try (Child serve = serve(broker)) {
        trial.checkpointIn(2);
        assertThat(serve.terminate()).as(serve.err()).isZero();
      }
      trial.playInto(5);
      int deleted = Street.blocksInto(4);
      Await.until("the samples", () -> trial.end(partition) == Street.blocksInto(5));
      // This moves the start of the log, as retention does.
      trial
          .admin()
          .deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(deleted)))
          .all()
          .get();

      try (Child serve = serve(broker)) {
        Trial.Outcome outcome = trial.finish();

        List<JsonNode> all = Trial.undisturbed(scratch).frames();
        List<JsonNode> lost = Results.of(sensor, all).subList(2, 5);
        assertThat(outcome.frames())
            .filteredOn(frame -> frame.get("rejection").isNull())
            .map(frame -> frame.get("payload"))
            .containsExactlyInAnyOrderElementsOf(
                all.stream()
                    .filter(frame -> !lost.contains(frame))
                    .map(frame -> frame.get("payload"))
                    .toList());
        assertThat(Results.of(sensor, outcome.alerts()))
            .map(alert -> alert.get("rule").asText() + " " + alert.get("measured").asLong())
            .containsExactly("gap " + (deleted - Street.blocksInto(2)) * Street.BLOCK_SAMPLES);
        assertThat(serve.err()).doesNotContain("warning");
      }
    }
  }

  private Child serve(OutsideBroker broker) throws Exception {
    return Trial.serve(scratch, scratch.resolve("data"), "--kafka", broker.open()).running();
  }
}
