package io.chirpwatch.app;

import static io.chirpwatch.app.browser.Visitor.ROWS;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.app.browser.Browser;
import io.chirpwatch.app.browser.Visitor;
import io.chirpwatch.app.sim.City;
import io.chirpwatch.app.sim.SimulatedRadio;
import io.chirpwatch.app.sim.Town;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;

/**
 * One run of {@code demo}, from its start to its end, as a browser and a terminal show it. Without
 * a browser, only the terminal's test runs.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DashboardBrowserTest {
  private static final String SPURIOUS = "260bbad0";
  private static final String MARKUP = "<img src=x id=injected>/../%41+&q=#\"é";

  @TempDir static Path scratch;
  private static Child demo;
  private static Browser browser;
  private static Visitor visitor;

  @BeforeAll
  static void startTheDemo() throws Exception {
    demo = new Child(scratch, "demo", "--port", 0);
    demo.await("the dashboard", () -> demo.err().matches("(?s).*Dashboard .*\n.*"));
  }

  @AfterAll
  static void end() {
    demo.close();
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  @Order(1)
  void aNewcomerSeesFramesArriveOpensAnAlertAndFindsItsCurves() throws Exception {
    visit("/");
    visitor.seesInk(".on-air canvas", "measured");
    visitor.reads("[aria-label='Open alerts'] tbody tr", "mask");

    visitor.click("[aria-label='Open alerts'] tbody a");

    for (String curve : List.of("measured", "ideal", "noise", "limit", "fault")) {
      visitor.seesInk(".alert-figure canvas", curve);
    }
    assertThat(visitor.text(".heading")).contains("mask", SPURIOUS);
    visitor.reads("figcaption", "14 dBm", "868.6 MHz.\nSource (at second hand): A restatement");
    visitor.reads("figcaption", "detector.\nSource (confirmed): Figures");
    browser.driver().navigate().refresh();
    visitor.seesInk(".alert-figure canvas", "measured");

    visitor.click("nav a[href='/frames']");
    visitor.seesANewFirstRow();
    visitor.assertNoErrorAndNoOtherHost();
  }

  @Test
  @Order(2)
  void theKeyboardAloneSearchesOpensAFrameGoesBackAndSorts() throws Exception {
    visit("/frames");

    visitor.tabTo("input[type=search]");
    // The DevAddr follows the MHDR, least significant byte first.
    visitor.press("40 d0 ba 0b 26");
    browser.until("the search's address", () -> visitor.address().endsWith("%200b%2026"));
    visitor.readsInEveryRow(SPURIOUS);
    visitor.tabTo(ROWS + " a");
    visitor.press(Keys.ENTER);

    visitor.reads(".payload", "40 d0 ba 0b 26 ");
    visitor.reads("[aria-label='Heard by']", "rooftop", "harbour");
    assertThat(visitor.hasFocus("h1")).isTrue();
    browser.driver().navigate().back();
    visitor.readsInEveryRow(SPURIOUS);
    assertThat(browser.find("input").getDomProperty("value")).isEqualTo("40 d0 ba 0b 26");

    visit("/");
    visitor.tabTo("th > button");
    visitor.press(Keys.ENTER, Keys.ENTER);
    visitor.reads("[aria-label=Sensors]", "station", "rooftop", "harbour");
    assertThat(visitor.address()).endsWith("/?sort=-name");
    assertThat(visitor.hasFocus("th[aria-sort=descending] > button")).isTrue();
    visitor.assertNoErrorAndNoOtherHost();
  }

  @Test
  @Order(3)
  void noRowMovesFromUnderThePointerTheFocusOrASelection() throws Exception {
    visit("/frames");

    visitor.pointAt(ROWS);
    staysPutUntil(visitor::pointAway);

    visitor.tabTo(ROWS + " a");
    staysPutUntil(
        () -> {
          assertThat(visitor.hasFocus(ROWS + " a")).isTrue();
          browser.script("document.activeElement.blur()");
        });

    browser.script("getSelection().selectAllChildren(document.querySelector(arguments[0]))", ROWS);
    staysPutUntil(
        () -> {
          assertThat((String) browser.script("return String(getSelection())")).contains("MHz");
          browser.script("getSelection().empty()");
        });
  }

  @Test
  @Order(4)
  void aHiddenTabAsksForNothing() throws Exception {
    visit("/frames");
    browser.script(
        """
        window.askedWhileHidden = 0;
        const ask = fetch;
        window.fetch = (...request) => (askedWhileHidden += document.hidden, ask(...request));
        document.addEventListener("visibilitychange", () => window.wasHidden ||= document.hidden);
        """);
    String tab = browser.driver().getWindowHandle();

    browser.driver().switchTo().newWindow(WindowType.TAB);
    visit("/frames");
    visitor.seesANewFirstRow();
    visitor.seesANewFirstRow();
    browser.driver().close();
    browser.driver().switchTo().window(tab);

    assertThat(browser.script("return [wasHidden, askedWhileHidden]")).isEqualTo(List.of(true, 0L));
    visitor.seesANewFirstRow();
  }

  @Test
  @Order(5)
  void aNameFullOfMarkupStaysTextAndFindsItsPage() throws Exception {
    visit("/?q=injected");
    demo.await("the broker", () -> demo.err().contains("Health"));
    SimulatedRadio radio = new SimulatedRadio(new Town(1), 9, 30, Instant.EPOCH);
    Path capture = Results.record(scratch, "odd", radio, 1.5);
    Run.of("sensor", capture, "--id", MARKUP, "--kafka", demo.kafka()).succeeded();

    visitor.click("[aria-label=Sensors] tbody a");

    visitor.seesInk(".live-spectrum canvas", "measured");
    visitor.shown(".waterfall canvas");
    assertThat(visitor.text("h1")).isEqualTo(MARKUP);
    assertThat(browser.all("#injected")).isEmpty();
    visitor.click("[aria-label='Latest frames'] header a");
    visitor.readsInEveryRow(MARKUP);
    assertThat(browser.all("#injected")).isEmpty();
    visitor.assertNoErrorAndNoOtherHost();
  }

  @Test
  @Order(6)
  void noViewScrollsSidewaysOnAPhone() throws Exception {
    visit("/");
    browser.size(360, 740);

    for (String thing : List.of("sensor", "alert", "frame", "device")) {
      visitor.click(thing.equals("sensor") ? "nav a" : "nav a[href='/" + thing + "s']");
      String link = ".folding a[href^='/" + thing + "?']";
      visitor.shown(link);
      visitor.assertNoSidewaysScroll();
      visitor.click(link);
      assertThat(visitor.text(".kicker")).isEqualToIgnoringCase(thing);
      visitor.shown(".view:not(.loading)");
      visitor.assertNoSidewaysScroll();
    }

    browser.size(1280, 900);
    visitor.assertNoErrorAndNoOtherHost();
  }

  /** From here on the console has errors, as the browser logs each request that fails. */
  @Test
  @Order(7)
  void anAddressThatLeadsNowhereSaysSoAndOffersAWayOn() throws Exception {
    visit("/");

    browser.open(visitor.home().resolve("/sensor?name=nobody"));
    visitor.reads("main", "No such sensor");
    browser.open(visitor.home().resolve("/frames?verdict=maybe"));
    visitor.reads("main", "cannot be 'maybe'");

    visitor.click(".stand-in a");
    visitor.readsInEveryRow("MHz");
  }

  @Test
  @Order(8)
  void thePageSaysThatTheServerHasGoneAndKeepsWhatItShowed() throws Exception {
    visit("/frames");
    visitor.readsInEveryRow("MHz");
    visitor.reads(".lamp", "Live");

    stopTheDemo();

    visitor.reads(".lamp", "Disconnected");
    assertThat(visitor.text(".banner")).contains("does not answer", "dates from");
    assertThat(visitor.text("tbody")).contains("MHz");
    visitor.click("nav a[href='/alerts']");
    visitor.reads("main", "Nothing can be loaded");
  }

  @Test
  @Order(9)
  void theTerminalShowsFramesAndAMaskAlertThenNothingIsLeftBehind() throws Exception {
    List<City.Fault> faults = new City(1).faults();

    assertThat(stopTheDemo()).as(demo.err()).isZero();

    assertThat(demo.out()).contains("rooftop", "harbour").containsPattern("pass +pass +pass");
    // On a busy machine samples may be lost, which blames no device.
    assertThat(demo.out().lines().filter(line -> line.matches(".*(ALERT (?!gap|silent)|FAIL).*")))
        .allMatch(line -> faults.stream().anyMatch(f -> line.contains(f.device().devAddr())));
    assertThat(demo.err()).doesNotContain("warning");
    assertThat(demo.temporaryFolder()).isEmptyDirectory();
  }

  /** Skips the test if there is no browser. */
  private static void visit(String address) throws IOException {
    if (browser == null) {
      browser = Browser.start();
      visitor = new Visitor(browser, demo.dashboard());
    }
    visitor.open(address);
  }

  private static void staysPutUntil(Runnable release) {
    String first = visitor.firstRow();
    visitor.shown(".paused button");
    assertThat(visitor.firstRow()).isEqualTo(first);
    release.run();
    browser.until("the list to move on", () -> !first.equals(visitor.firstRow()));
  }

  /** Gives its exit status, also if it has already been stopped. */
  private static int stopTheDemo() throws Exception {
    demo.await(
        "a mask alert among frames",
        () -> demo.out().contains("ALERT mask") && demo.out().lines().count() > 12);
    return demo.terminate();
  }
}
