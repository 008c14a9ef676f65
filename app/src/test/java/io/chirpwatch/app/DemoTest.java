package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.sim.City;
import io.chirpwatch.app.sim.SimulatedRadio;
import io.chirpwatch.app.sim.Town;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
  private static final City CITY = new City(1);
  private static final Town TOWN = new Town(1);
  private static final String FAULTY = TOWN.faulty().devAddr();

  @TempDir Path scratch;

  @Test
  @Tag("slow")
  void eachOfTheCitysFaultsIsFoundAndNobodyElseIsBlamed() throws Exception {
    List<JsonNode> alerts = new ArrayList<>();
    for (City.Site site : City.SITES) {
      // In 48 seconds every device on the busy channels has had its turn.
      Path capture = Results.record(scratch, site.name(), CITY.radio(site, Instant.EPOCH), 48);
      alerts.addAll(Results.read(Results.replay(scratch, capture), "alerts"));
      Files.delete(capture);
    }

    assertThat(alerts.stream().map(alert -> alert.get("device").asText()))
        .hasSameElementsAs(CITY.faults().stream().map(f -> f.device().devAddr()).toList());
    assertThat(alerts.stream().map(a -> a.get("device").asText() + a.get("rule").asText()))
        .containsAll(CITY.faults().stream().map(f -> f.device().devAddr() + f.rule()).toList());
  }

  @Test
  void ofAllTheTownsDevicesOnlyTheSpurIsBlamed() throws Exception {
    // In 32 seconds every device has had its turn.
    Path capture =
        Results.record(scratch, "town", new SimulatedRadio(TOWN, 2, 48, Instant.EPOCH), 32);

    Path replayed = Results.replay(scratch, capture);

    List<JsonNode> frames = Results.read(replayed, "frames");
    assertThat(frames).hasSize(40).allMatch(frame -> frame.get("crc").asText().equals("ok"));
    assertThat(frames.stream().map(frame -> frame.get("device")).distinct()).hasSize(37);
    for (JsonNode frame : frames) {
      boolean faulty = frame.get("device").asText().equals(FAULTY);
      assertThat(frame.at("/verdicts/mask").asText())
          .as("%s", frame)
          .isEqualTo(faulty ? "fail" : "pass");
    }
    assertThat(Results.read(replayed, "alerts"))
        .anyMatch(alert -> alert.get("rule").asText().equals("mask"))
        .allMatch(alert -> alert.get("device").asText().equals(FAULTY));
  }
}
