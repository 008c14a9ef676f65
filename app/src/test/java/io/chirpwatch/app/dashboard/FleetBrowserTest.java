package io.chirpwatch.app.dashboard;

import static io.chirpwatch.app.browser.Visitor.ROWS;
import static io.chirpwatch.app.dashboard.Records.NOON;
import static io.chirpwatch.app.dashboard.Records.alert;
import static io.chirpwatch.app.dashboard.Records.frame;
import static io.chirpwatch.app.dashboard.Records.mask;
import static io.chirpwatch.app.dashboard.Records.spectrum;
import static io.chirpwatch.app.dashboard.Site.encode;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.app.browser.Browser;
import io.chirpwatch.app.browser.Visitor;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.app.serve.LocalBroker;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Verdict;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A browser on the dashboard of 500 sensors, behind a token, while server and broker fail. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FleetBrowserTest {
  private static final String TOKEN = "a+b&c=0123456789%";
  private static final String MARKUP = "</title><img src=x id=injected>&amp;\"'";
  private static final Frame BLAMED = frame(MARKUP, "0a", 0, NOON);

  @TempDir static Path scratch;
  private static Browser browser;
  private static LocalBroker broker;
  private static Dashboard dashboard;
  private static Visitor visitor;

  @BeforeAll
  static void start() throws Exception {
    browser = Browser.start();
    broker = new LocalBroker(scratch);
    broker.start();
    try (TopicAdmin topics = new TopicAdmin(broker.address())) {
      topics.createMissing(OptionalLong.empty());
    }
    List<SpecificRecord> records = new ArrayList<>();
    for (int i = 1; i < 500; i++) {
      records.add(spectrum("mast-" + i, NOON));
      records.add(frame("mast-" + i, "%08x".formatted(i), 0, NOON));
    }
    Alert leak = mask("leak", BLAMED);
    leak.setRule("shape");
    leak.getCurves().getFault().setKind("carrier-leak");
    leak.setMessage(MARKUP);
    leak.setAssumptions(List.of(MARKUP, MARKUP + " (user: " + MARKUP + ")."));
    records.addAll(List.of(spectrum(MARKUP, NOON), BLAMED, leak));
    records.add(alert("gap", "gap", MARKUP, AlertState.EVENT));
    publish(records);
    serve(0, TOKEN);
    visitor = new Visitor(browser, dashboard.address());
  }

  @AfterAll
  static void end() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {browser, dashboard, broker}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Test
  @Order(1)
  void theTokenLeadsOnToTheViewThatWasAskedFor() {
    browser.open(visitor.home().resolve("/alerts?rule=shape"));

    browser.find("#token").sendKeys("wrong", Keys.ENTER);
    visitor.reads("main", "That is not the token");
    browser.find("#token").sendKeys(TOKEN, Keys.ENTER);

    visitor.readsInEveryRow("Carrier leak");
    assertThat(visitor.address()).endsWith("/alerts?rule=shape");
  }

  @Test
  @Order(2)
  void fiveHundredSensorsAreSortedPagedAndSearched() {
    visitor.open("/?sort=-name");
    visitor.reads("[aria-label=Sensors]", "mast-499", "mast-450", "1–50 of 500 sensors");

    visitor.click(".pager a[href]");
    visitor.reads("[aria-label=Sensors]", "mast-449", "mast-400", "51–100 of 500 sensors");
    browser.find("input[type=search]").sendKeys("MAST-9");

    visitor.reads("[aria-label=Sensors]", "mast-99", "mast-90", "mast-9", "11 sensors");
  }

  @Test
  @Order(3)
  void markupStaysTextInEveryView() {
    int errors = browser.errors().size();
    for (String view :
        List.of(
            "/",
            "/sensor?name=" + encode(MARKUP),
            "/alerts?sensor=" + encode(MARKUP),
            "/alert?id=leak",
            "/alert?id=gap",
            "/frames",
            "/frame?id=" + encode(BLAMED.getId()),
            "/devices?sort=recent",
            "/device?id=0a")) {
      visitor.open(view);

      visitor.reads("main", MARKUP);
      assertThat(browser.all("#injected")).as(view).isEmpty();
    }
    assertThat(browser.errors()).hasSize(errors);
  }

  @Test
  @Order(4)
  void aPageOutlivesItsServerAndTheNextOneHasTheHistory() throws Exception {
    watchFrames();

    dashboard.close();
    visitor.reads(".lamp", "Disconnected");
    publish(List.of(frame("meanwhile", "0b", 0, NOON.plusSeconds(1))));
    serve(visitor.home().getPort(), TOKEN);

    assertRecovered("meanwhile", "of 501 frames");
    visitor.reads("nav", "Alerts", "1");
  }

  @Test
  @Order(5)
  void aPageSaysThatTheBrokerHasGoneAndGoesOnWhenItIsBack() throws Exception {
    watchFrames();

    broker.close();
    visitor.reads(".lamp", "No broker");
    visitor.reads(".banner", broker.address().servers(), "dates from");
    assertThat(browser.all(".stale " + ROWS)).hasSize(50);
    broker.start();
    publish(List.of(frame("afterwards", "0c", 0, NOON.plusSeconds(2))));

    assertRecovered("afterwards", "of 502 frames");
  }

  @Test
  @Order(6)
  void aNewTokenSignsTheBrowserOutWhereItIs() throws Exception {
    watchFrames();

    dashboard.close();
    serve(visitor.home().getPort(), TOKEN + "2");

    browser.find("#token").sendKeys(TOKEN + "2", Keys.ENTER);
    visitor.reads("main", "Frames", "mast-");
    assertThat(visitor.address()).endsWith("/frames");
  }

  @Test
  @Order(7)
  void framesThatComeLateAndAllAtOnceAreStillDrawn() {
    Instant sent = Instant.now().minusSeconds(8);
    List<SpecificRecord> burst = new ArrayList<>();
    for (int i = 1; i < 300; i++) {
      Frame frame = frame("mast-" + i, "0d", i, sent.plusMillis(5L * i));
      frame.getVerdicts().setMask(Verdict.FAIL);
      burst.add(frame);
    }
    publish(burst);
    visitor.open("/frames");
    visitor.readsInEveryRow("fails mask");

    visitor.open("/");

    assertThat(browser.all(".on-air.quiet")).isEmpty();
    visitor.seesInk(".on-air canvas", "fault");
  }

  private static void watchFrames() {
    visitor.open("/frames");
    visitor.pointAway();
    visitor.reads(".lamp", "Live");
    browser.script("window.neverReloaded = true");
  }

  private static void assertRecovered(String... words) {
    visitor.reads("main", words);
    visitor.reads(".lamp", "Live");
    assertThat(browser.all(".stale, .banner p")).isEmpty();
    assertThat(browser.script("return window.neverReloaded")).isEqualTo(true);
  }

  private static void serve(int port, String token) throws IOException {
    Endpoint endpoint = new Endpoint(InetAddress.getLoopbackAddress(), port, new Token(token));
    Feed feed = new Feed(() -> new Store(Setup.defaults()), change -> {});
    dashboard = new Dashboard(endpoint, feed, null);
    dashboard.follow(broker.address());
  }

  private static void publish(List<SpecificRecord> records) {
    ByteArraySerializer bytes = new ByteArraySerializer();
    try (Producer<byte[], byte[]> producer =
        new KafkaProducer<>(broker.address().clientSettings(), bytes, bytes)) {
      for (SpecificRecord record : records) {
        producer.send(new ProducerRecord<>(Records.topicOf(record), Records.encode(record)));
      }
    }
  }
}
