package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.dashboard.Site;
import java.net.URI;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardCommandTest {
  private static final String TOKEN = "s3cret-0123456789abcdef";
  private static final String CHATTY = "260bbad3";

  @TempDir Path scratch;

  @Test
  void anotherAddressIsWrongUsageWithoutAToken() {
    Run.of("dashboard", "--bind", "0.0.0.0").failedInOneLine(2, "0.0.0.0", "token");
    Path data = scratch.resolve("data");
    Run.of("serve", "--data", data, "--bind", "0.0.0.0").failedInOneLine(2, "token");
    assertThat(data).doesNotExist();
  }

  @Test
  @Tag("slow")
  void aLateDashboardAgreesWithTheJobAndWithTheOneThatWatched() throws Exception {
    try (Child serve = Child.serve(scratch, scratch.resolve("data"), "--kafka-port", 0)) {
      Site watching = new Site(serve.health());
      try (Child city = new Child(scratch, "simulate", "--kafka", serve.kafka())) {
        city.await("a duty-cycle alert", () -> !dutyCycle(watching).isMissingNode());
        assertThat(city.terminate()).as(city.err()).isZero();
      }
      serve.await(
          "the last results",
          () ->
              watching.json("/api/sensors").findValuesAsText("health").stream()
                  .allMatch("idle"::equals));
      int port = Child.freePort();
      ProcessBuilder java =
          Child.java(
              Child.CLASS_PATH,
              Child.LIGHT,
              Main.class,
              "dashboard",
              "--kafka",
              serve.kafka(),
              "--port",
              port);
      java.environment().put("CHIRPWATCH_TOKEN", TOKEN);

      try (Child dashboard = Child.of(scratch, java)) {
        dashboard.await("the history", () -> dashboard.err().contains("Up to date"));

        Site late = new Site(URI.create("http://127.0.0.1:" + port));
        assertThat(late.get("/api/status").statusCode()).isEqualTo(401);
        String[] bearer = {"Authorization", "Bearer " + TOKEN};
        for (String path : new String[] {"/api/frames?limit=1000", "/api/device?id=" + CHATTY}) {
          assertThat(late.json(path, bearer)).as(path).isEqualTo(watching.json(path));
        }
        assertThat(late.json("/api/alerts?state=open", bearer).findValuesAsText("rule"))
            .contains("mask", "shape", "band", "duty-cycle");
        assertThat(dashboard.terminate()).isZero();
        assertThat(dashboard.err()).doesNotContain("s3cret", "warning");
      }
      // An alert's updates come ever more rarely, so it may be a few frames behind.
      JsonNode use = watching.json("/api/device?id=" + CHATTY).at("/airtime/0");
      JsonNode frames = watching.json("/api/frames?device=" + CHATTY).get("frames");
      JsonNode alert = dutyCycle(watching);
      double laterS = 0;
      for (JsonNode frame : frames) {
        boolean later = frame.get("time").asText().compareTo(alert.get("last_time").asText()) > 0;
        laterS +=
            later && !frame.get("transmitter").isNull() ? frame.get("airtime_s").asDouble() : 0;
      }
      assertThat(use.get("peak_airtime_s").asDouble() - laterS)
          .isCloseTo(alert.get("measured").asDouble(), within(0.002));
      assertThat(use.get("allowance_s")).isEqualTo(alert.get("limit"));
    }
  }

  private static JsonNode dutyCycle(Site site) throws Exception {
    return site.json("/api/alerts?rule=duty-cycle").at("/alerts/0");
  }
}
