package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.dashboard.Site;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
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
      serve.await("the job's own figure", () -> Math.abs(differenceS(watching)) < 0.002);
      int port = Child.freePort();
      Object[] args = {"dashboard", "--kafka", serve.kafka(), "--port", port};
      ProcessBuilder java = Child.java(Child.CLASS_PATH, Child.LIGHT, Main.class, args);
      java.environment().put("CHIRPWATCH_TOKEN", TOKEN);

      try (Child dashboard = Child.of(scratch, java)) {
        dashboard.await("the history", () -> dashboard.err().contains("Up to date"));

        Site late = new Site(URI.create("http://127.0.0.1:" + port));
        assertThat(late.get("/api/status").statusCode()).isEqualTo(401);
        String[] bearer = {"Authorization", "Bearer " + TOKEN};
        for (String path : List.of("/api/frames?limit=1000", "/api/devices?limit=1000")) {
          dashboard.await(path, () -> late.json(path, bearer).equals(watching.json(path)));
        }
        assertThat(late.json("/api/alerts?state=open", bearer).findValuesAsText("rule"))
            .contains("mask", "shape", "band", "duty-cycle");
        assertThat(dashboard.terminate()).isZero();
        assertThat(dashboard.err()).doesNotContain("s3cret", "warning");
      }
    }
  }

  private static JsonNode dutyCycle(Site site) throws Exception {
    return site.json("/api/alerts?rule=duty-cycle").at("/alerts/0");
  }

  /** The dashboard's airtime less the job's. An alert is updated rarely, so it may lack frames. */
  private static double differenceS(Site site) throws Exception {
    JsonNode alert = dutyCycle(site);
    double seconds = site.json("/api/device?id=" + CHATTY).at("/airtime/0/airtime_s").asDouble();
    for (JsonNode frame : site.json("/api/frames?device=" + CHATTY).get("frames")) {
      if (frame.get("time").asText().compareTo(alert.get("last_time").asText()) > 0) {
        seconds -= frame.get("airtime_s").asDouble();
      }
    }
    return seconds - alert.get("measured").asDouble();
  }
}
