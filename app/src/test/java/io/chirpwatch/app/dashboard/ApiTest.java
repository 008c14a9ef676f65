package io.chirpwatch.app.dashboard;

import static io.chirpwatch.app.dashboard.Records.NOON;
import static io.chirpwatch.app.dashboard.Records.add;
import static io.chirpwatch.app.dashboard.Records.alert;
import static io.chirpwatch.app.dashboard.Records.frame;
import static io.chirpwatch.app.dashboard.Records.mask;
import static io.chirpwatch.app.dashboard.Records.spectrum;
import static io.chirpwatch.app.dashboard.Site.each;
import static io.chirpwatch.app.dashboard.Site.encode;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chirpwatch.app.export.LoRaTap;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.JsonLines;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.Verdict;
import java.io.ByteArrayOutputStream;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The routes of docs/api.md, over seeded records. */
class ApiTest {
  private static final String ODD_NAME = "../a b/%2F+\"<i>\\\n&x=é\uD83D\uDCE1";

  private final Store store = new Store(Setup.defaults(), 64 << 20, InstantSource.fixed(NOON));
  private Dashboard dashboard;
  private Site site;

  @BeforeEach
  void serve() throws Exception {
    dashboard = new Dashboard(Endpoint.loopback(0), new Feed(() -> store, change -> {}), false);
    site = new Site(dashboard.address());
  }

  @AfterEach
  void stop() {
    dashboard.close();
  }

  private static JsonNode parse(String json) throws Exception {
    return new ObjectMapper().readTree(json);
  }

  @Test
  void statusAndHealthFollowTheJob() throws Exception {
    assertThat(site.json("/api/status"))
        .isEqualTo(
            parse(
                """
                {"state": "starting", "problem": "Kafka is starting.", "job_running": false,
                 "now": "2026-03-01T12:00:00.000000Z", "history_from": null, "sensors": 0,
                 "frames": 0, "devices": 0, "open_alerts": 0, "dropped_open_alerts": 0,
                 "unreadable_records": 0}
                """));
    assertThat(site.get("/healthz").statusCode()).isEqualTo(503);
    assertThat(site.send("HEAD", "/healthz", "").statusCode()).isEqualTo(503);
    assertThat(site.send("POST", "/healthz", "").statusCode()).isEqualTo(405);

    dashboard.setHealthy(true);

    assertThat(site.get("/healthz").body()).isEqualTo("ok\n");
    assertThat(site.get("/health").statusCode()).isEqualTo(404);
  }

  @Test
  void aSensorOfAnyNameHasItsFiguresBandsAndChannels() throws Exception {
    Spectrum busier = spectrum(ODD_NAME, NOON.minusMillis(1400));
    busier.getChannelOccupancy().get(0).setBusy(0.3f);
    add(store, spectrum(ODD_NAME, NOON.minusMillis(2400)), busier, frame(ODD_NAME, "0a", 1, NOON));

    ObjectNode sensor = (ObjectNode) site.json("/api/sensor?name=" + encode(ODD_NAME));

    assertThat(sensor.remove("sub_bands").get(2))
        .isEqualTo(
            parse(
                """
                {"from_hz": 868000000, "to_hz": 868600000, "power_dbm": 14.0,
                 "duty_cycle_percent": 1.0}
                """));
    assertThat(sensor.remove("channels"))
        .isEqualTo(parse("[{\"frequency_hz\":868100000,\"bandwidth_hz\":125000.0,\"busy\":0.2}]"));
    assertThat(site.json("/api/sensors").get("sensors")).containsExactly(sensor);
    assertThat(sensor.remove("name").asText()).isEqualTo(ODD_NAME);
    assertThat(sensor.remove("traffic")).hasSize(30).last().hasToString("1");
    assertThat((JsonNode) sensor)
        .isEqualTo(
            parse(
                """
                {"health": "ok", "last_heard": "2026-03-01T12:00:00.000000Z", "lag_s": 0.4,
                 "noise_dbfs_per_hz": -115.0, "full_scale_dbm": null, "center_hz": 868200000,
                 "rate_hz": 1000000.0, "region": "EU868", "position": null,
                 "frames_per_minute": 1, "open_alerts": 0}
                """));
  }

  @Test
  void spectraComeOnceAndAGapIsSaid() throws Exception {
    add(store, spectrum("a", NOON), spectrum("b", NOON), spectrum("a", NOON.plusSeconds(1)));
    JsonNode first = site.json("/api/spectra?sensor=a");
    String next = "/api/spectra?sensor=a&after=" + first.get("cursor").asText();

    assertThat(first.get("spectra")).hasSize(2);
    assertThat(first.at("/spectra/0/mean_dbfs_per_hz")).hasSize(1024).first().hasToString("-115.0");
    assertThat(first.get("reset").asBoolean()).isTrue();
    assertThat(site.json(next).get("spectra")).isEmpty();
    assertThat(site.json(next).get("cursor")).isEqualTo(first.get("cursor"));

    add(store, spectrum("a", NOON.plusSeconds(2)), spectrum("a", NOON.plusSeconds(3)));

    assertThat(each(site.json(next).get("spectra"), "time"))
        .containsExactly("2026-03-01T12:00:02.000000Z", "2026-03-01T12:00:03.000000Z");
    assertThat(site.json(next).get("reset").asBoolean()).isFalse();
    assertThat(site.json(next + "&limit=1").get("reset").asBoolean()).isTrue();
    assertThat(site.json("/api/spectra?sensor=a&after=7").get("spectra")).hasSize(4);
  }

  @Test
  void alertsAreFilteredAndOneHasItsCurvesAndFrame() throws Exception {
    Frame frame = frame("a", "0a", 1, NOON);
    Alert mask = mask("m", frame);
    add(store, mask, frame, alert("d", "dwell", "b", AlertState.OPEN));
    mask.setSensors(List.of("a", "c"));
    add(store, alert("g", "gap", "b", AlertState.EVENT), mask);
    add(store, alert("d", "dwell", "b", AlertState.CLEARED));

    assertThat(alerts("")).containsExactly("g", "d", "m");
    assertThat(alerts("state=open,CLEARED&rule=")).containsExactly("d", "m");
    assertThat(alerts("state=open")).containsExactly("m");
    assertThat(alerts("severity=warning&rule=gap,mask")).containsExactly("g");
    assertThat(alerts("sensor=c&device=0A&frame=" + encode(frame.getId()))).containsExactly("m");
    assertThat(alerts("q=ABOUT+dw")).containsExactly("d");
    assertThat(alerts("q=emission")).containsExactly("m");
    assertThat(each(site.json("/api/alerts").get("alerts"), "fault_kind"))
        .containsExactly("null", "null", "emission");
    assertThat(site.json("/api/alerts").at("/alerts/2/curves").isNull()).isTrue();
    JsonNode one = site.json("/api/alert?id=m");
    assertThat(one.get("alert")).isEqualTo(parse(JsonLines.render(mask)));
    assertThat(one.get("frame")).isEqualTo(parse(JsonLines.render(frame)));
  }

  private List<String> alerts(String query) throws Exception {
    return each(site.json("/api/alerts?" + query).get("alerts"), "id");
  }

  @Test
  void framesAreSearchedAndSayWhoHeardThem() throws Exception {
    Frame near = frame("b", "0a", 1, NOON.plusMillis(3));
    near.setSnrDb(40);
    near.getVerdicts().setMask(Verdict.FAIL);
    Frame muchLater = frame("c", "0a", 1, NOON.plusSeconds(60));
    add(store, frame("a", "0a", 1, NOON), near, muchLater, frame("a", "0b", 0xbeef, NOON));

    assertThat(frames("")).containsExactly("a/0b/48879", "c/0a/1", "b/0a/1", "a/0a/1");
    assertThat(frames("sensor=a&device=0a&sf=7")).containsExactly("a/0a/1");
    assertThat(frames("q=BEEF")).containsExactly("a/0b/48879");
    assertThat(frames("sf=8")).isEmpty();
    ObjectNode failed = (ObjectNode) site.json("/api/frames?verdict=fail").at("/frames/0");
    assertThat(failed.remove("heard_by")).hasToString("[\"a\",\"b\"]");
    assertThat(failed.remove("received").asText()).isEqualTo("2026-03-01T12:00:00.000000Z");
    assertThat((JsonNode) failed).isEqualTo(parse(JsonLines.render(near)));
    assertThat(each(site.json("/api/frame?id=a/0a/1").get("heard_by"), "sensor"))
        .containsExactly("b", "a");
  }

  private List<String> frames(String query) throws Exception {
    return each(site.json("/api/frames?" + query).get("frames"), "id");
  }

  @Test
  void pagesHoldEachFrameOnceWhileMoreArrive() throws Exception {
    for (int i = 0; i < 30; i++) {
      add(store, frame("a", "0a", i, NOON.plusSeconds(i)));
    }
    List<String> seen = new ArrayList<>();
    int pages = 0;
    for (String before = ""; before != null; pages++) {
      JsonNode page = site.json("/api/frames?limit=10&before=" + before);
      assertThat(page.get("total").asInt()).isEqualTo(30 + pages);
      seen.addAll(each(page.get("frames"), "id"));
      before = page.get("next").textValue();
      add(store, frame("a", "0b", pages, NOON));
    }
    assertThat(pages).isEqualTo(3);
    assertThat(seen).hasSize(30).doesNotHaveDuplicates().allMatch(id -> id.contains("0a"));
  }

  @Test
  void aSearchDownloadsWhole() throws Exception {
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    LoRaTap pcap = new LoRaTap(expected);
    for (int i = 0; i < 600; i++) {
      Frame wanted = frame("=a", "0a", i, NOON.plusSeconds(i));
      pcap.write(wanted);
      add(store, wanted, frame("b", "0a", i, NOON.plusSeconds(i)));
    }

    assertThat(site.download("/api/frames.pcap?sensor=%3Da")).isEqualTo(expected.toByteArray());
    assertThat(site.get("/api/frames.csv?sensor=%3Da").body().lines())
        .hasSize(601)
        .noneMatch(line -> line.startsWith("="));
  }

  @Test
  void devicesComeByShareOrByRecency() throws Exception {
    Frame first = frame("a", "0a", 1, NOON);
    add(store, first, frame("b", "0a", 1, NOON), frame("a", "0a", 2, NOON.plusSeconds(9)));
    add(store, frame("a", "0b", 1, NOON.plusSeconds(10)), mask("m", first));

    assertThat(each(site.json("/api/devices").get("devices"), "id")).containsExactly("0a", "0b");
    JsonNode recent = site.json("/api/devices?sort=recent&limit=1");
    assertThat(each(recent.get("devices"), "id")).containsExactly("0b");
    assertThat(recent.get("total").asInt()).isEqualTo(2);
    assertThat(site.json("/api/devices?q=A").get("devices"))
        .containsExactly(site.json("/api/device?id=0a"))
        .containsExactly(
            parse(
                """
                {"id": "0a", "kind": "lorawan-uplink", "last_heard": "2026-03-01T12:00:00.000000Z",
                 "sensors": ["a", "b"], "open_alerts": 1, "airtime": [{"region": "EU868",
                 "sub_band": "868-868.6 MHz", "frames": 2, "airtime_s": 0.2,
                 "peak_airtime_s": 0.2, "allowance_s": 36.0, "certain": true}]}
                """));
  }

  @Test
  void whatIsWrongWithARequestIsSaid() throws Exception {
    refused("/api/frames?limit=0", 400, "limit is '0'; give 1 to 1000");
    refused("/api/frames?limit=99999999999", 400, "give 1 to 1000");
    refused("/api/frames?before=x", 400, "cursor");
    refused("/api/frames.csv?verdict=bad", 400, "use pass, fail, inconclusive");
    refused("/api/alerts?stat=open", 400, "unknown parameter 'stat'; this takes state");
    refused("/api/alerts?q=a&q=b", 400, "q is given twice");
    refused("/api/devices?sort=name", 400, "use airtime or recent");
    refused("/api/sensor", 400, "name is missing");
    for (String route :
        List.of("sensor?name", "spectra?sensor", "alert?id", "frame?id", "device?id")) {
      refused("/api/" + route + "=x", 404, "'x' is held");
    }
    refused("/api/nothing", 404, "no such route");
    assertThat(site.raw("/api/frames?q=100%", "localhost")).contains(" 400 ", "write a % as %25");
  }

  private void refused(String path, int status, String words) throws Exception {
    HttpResponse<String> answer = site.get(path);
    assertThat(answer.statusCode()).as(path).isEqualTo(status);
    assertThat(parse(answer.body()).get("error").asText()).contains(words);
  }

  @Test
  void metricsKeepNamesAsTextAndRulesFew() throws Exception {
    add(store, spectrum("a\"} 1\n\\é", NOON.minusSeconds(3)), mask("m", frame("a", "0a", 1, NOON)));
    add(
        store,
        alert("x", "new-1", "a", AlertState.OPEN),
        alert("y", "new-2", "a", AlertState.OPEN));
    add(store, frame("b", "0a", 1, NOON));

    assertThat(site.get("/metrics").body().lines())
        .contains(
            "chirpwatch_sensor_lag_seconds{sensor=\"a\\\"} 1\\n\\\\é\"} 2.0",
            "# TYPE chirpwatch_sensor_frames_total counter",
            "chirpwatch_sensor_frames_total{sensor=\"b\"} 1",
            "chirpwatch_open_alerts{rule=\"mask\",severity=\"critical\"} 1",
            "chirpwatch_open_alerts{rule=\"band\",severity=\"critical\"} 0",
            "chirpwatch_open_alerts{rule=\"other\",severity=\"warning\"} 2")
        .allMatch(line -> line.matches("(# (HELP|TYPE) )?chirpwatch_[a-z_]+[ {].*"));
  }

  @Test
  void stalledBrowsersHoldUpNeitherOthersNorTheFeed() throws Exception {
    // An answer of some 20 MB, which no socket's buffers can take.
    Spectrum wide = spectrum("a", NOON);
    wide.setMeanDbfsPerHz(Collections.nCopies(10_000, -100f));
    for (int i = 0; i < Store.MAX_SPECTRA_A_SENSOR; i++) {
      add(store, wide);
    }
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int i = 0; i < 12; i++) {
        stalled.add(site.ask("/api/spectra?sensor=a&limit=1000", "localhost"));
      }
      for (Socket socket : stalled) {
        assertThat(socket.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 200");
      }

      add(store, frame("a", "0a", 1, NOON), spectrum("a", NOON));

      assertThat(frames("")).hasSize(1);
      assertThat(site.json("/api/spectra?sensor=a&limit=1").get("spectra")).hasSize(1);
      // Had the others waited for it to time out, its answer would be cut off.
      assertThat(stalled.get(0).getInputStream().readAllBytes()).asString().contains("\"reset\"");
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }
}
