package io.chirpwatch.app.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chirpwatch.app.Main;
import io.chirpwatch.app.browser.Browser;
import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.jobs.Setup;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The report of a real replay, as Chromium shows it from a file. */
class ReportTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** With the slash between them, the folder and the file end a script element. */
  private static final String HOSTILE_FOLDER = "<!--<";

  private static final String HOSTILE_NAME = "script><img src=x onerror=document.title=1>&amp;'\"";

  @TempDir static Path folder;
  private static Path captures;
  private static Path results;
  private static String summary;
  private static Browser browser;
  private static final List<String> OPENED = new ArrayList<>();

  @BeforeAll
  static void replay() throws IOException {
    run("synth", folder.resolve("town").toString(), "--seconds", "2.4");
    // Raw, so that the file's name is all there is; and with half a sample more, for a warning.
    byte[] samples = Files.readAllBytes(folder.resolve("town.sigmf-data"));
    captures = Files.createDirectory(folder.resolve(HOSTILE_FOLDER));
    Files.write(
        captures.resolve(HOSTILE_NAME + ".cs16"), Arrays.copyOf(samples, samples.length + 2));
    results = folder.resolve("results");
    summary = replayInto(results, 2);
  }

  @AfterEach
  void nothingWentWrongAndNothingWasFetched() throws IOException {
    if (browser != null) {
      assertThat(browser.errors()).isEmpty();
      assertThat(browser.requests()).isEqualTo(OPENED);
    }
  }

  @AfterAll
  static void quit() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void theSameInputGivesTheSameBytes() {
    Path again = folder.resolve("again");
    replayInto(again, 1);
    assertThat(again.resolve(Report.FILE)).hasSameBinaryContentAs(results.resolve(Report.FILE));
  }

  @Test
  void itGivesTheTerminalsSummaryWithNamesAsText() throws IOException {
    open(results);

    assertThat(browser.find("h1").getText()).isEqualTo("Replay of " + HOSTILE_NAME);
    assertThat(browser.driver().getTitle()).contains(HOSTILE_NAME);
    assertThat(browser.all("img")).isEmpty();
    assertThat(browser.find(".notice").getText()).contains("</script>", "sample is cut short");
    assertThat(texts("#about li"))
        .hasSizeGreaterThan(4)
        .allSatisfy(line -> assertThat(summary).contains(line));
    assertThat(browser.find("main").getText()).doesNotContain(folder.toString());
    assertThat(Files.readString(results.resolve(Report.FILE)))
        .doesNotContain("<img", folder.toString());
  }

  @Test
  void itDrawsTheWaterfallAndTheCurvesOfEachAlert() throws IOException {
    open(results);

    WebElement waterfall = browser.find(".waterfall canvas");
    assertThat(browser.pixels(waterfall, "rgb(20, 35, 85)")).as("noise").isGreaterThan(50_000);
    assertThat(browser.pixels(waterfall, "rgb(255, 250, 205)")).as("frames").isGreaterThan(100);
    assertThat(browser.pixels(waterfall, "#ff8a4c")).as("the faulty frame's box").isGreaterThan(50);

    JsonNode alert = JSON.readTree(line("alerts", "\"mask\""));
    double overDb = alert.get("measured").asDouble() - alert.get("limit").asDouble();
    assertThat(browser.find(".callout strong").getText())
        .isEqualTo(String.format(Locale.ROOT, "%.1f dB over the mask", overDb));
    assertThat(texts(".alert-figure .legend span:not(.swatch)"))
        .containsExactly("Measured", "Analytical", "Mask", "Noise floor", "Fault");
    assertThat(browser.find(".alert-figure figcaption").getText())
        .contains(alert.get("assumptions").get(0).asText());
    assertCurvesAreDrawn();

    browser.driver().findElement(By.xpath("//button[.='Spurious tone']")).sendKeys(Keys.ENTER);
    assertThat(browser.find(".callout strong").getText()).endsWith("dB over the limit");
    browser.dark(true);
    browser.size(360, 740);
    assertCurvesAreDrawn();
    assertThat(browser.script("return document.documentElement.scrollWidth")).isEqualTo(360L);
  }

  @Test
  void aFrameOpensToItsWholePayload() throws IOException {
    open(results);
    assertThat(browser.all("#frames tbody")).hasSize(lines("frames").size());

    browser.driver().findElement(By.xpath("//button[.='Show the frame']")).click();
    assertThat(browser.find("#frames .payload").getText().replaceAll("\\s", ""))
        .isEqualTo(JSON.readTree(line("frames", "\"fail\"")).get("payload").asText());
  }

  @Test
  void moreThanAHundredThousandFramesCanBeSearchedAndSorted() throws Exception {
    Path crowd = Files.createDirectory(folder.resolve("crowd"));
    String frame = lines("frames").get(0);
    String[] around = frame.split("\"(id|payload)\":\"[^\"]*\"");
    write(
        crowd.resolve("frames.jsonl"),
        Records.MOST_FRAMES + 3,
        i ->
            around[0]
                + "\"id\":\""
                + i
                + "\""
                + around[1]
                + "\"payload\":\"ee"
                + (1_000_000 + i)
                + "e\""
                + around[2]);
    String alert = line("alerts", "\"shape\"");
    write(
        crowd.resolve("alerts.jsonl"),
        Records.MOST_PLOTS_A_RULE + 2,
        i -> alert.replace("{\"id\":\"", "{\"id\":\"" + i));
    Files.copy(results.resolve("spectra.jsonl"), crowd.resolve("spectra.jsonl"));
    report(crowd);
    open(crowd);

    assertThat(browser.find(".notice").getText())
        .contains("The last 3 frames", "The plots of 2 later alerts");
    assertThat(browser.find("#frames .pager").getText()).contains("1–25 of 120,000 frames");
    assertThat(browser.all("#frames tbody")).hasSize(25);
    WebElement byPayload = browser.driver().findElement(By.xpath("//button[.='Payload']"));
    byPayload.click();
    byPayload.click();
    assertThat(browser.find("#frames td:last-child").getText()).isEqualTo("ee 11 19 99 9e");
    browser.find("#frames input").sendKeys("10 99 99 9e");
    assertThat(texts("#frames td:last-child")).containsExactly("ee 10 99 99 9e");
    browser.find("#alerts input").sendKeys("spurious");
    assertThat(browser.find("#alerts .pager").getText()).as("plot or none").contains("of 202");
    assertThat(browser.all(".waterfall canvas")).hasSize(1);
  }

  @Test
  void aReplayThatFoundNothingSaysSo() throws Exception {
    Path nothing = Files.createDirectory(folder.resolve("nothing"));
    for (String kind : List.of("frames", "alerts", "spectra")) {
      Files.createFile(nothing.resolve(kind + ".jsonl"));
    }
    report(nothing);
    open(nothing);

    assertThat(texts(".empty strong"))
        .containsExactly("Nothing to draw", "No alerts", "No LoRa frame was found");
  }

  @Test
  void anAlertAboutADamagedFileDoesNotSayWhereItLies() throws Exception {
    Path damaged = Files.createDirectory(folder.resolve("damaged"));
    Files.createFile(damaged.resolve("frames.jsonl"));
    Files.createFile(damaged.resolve("spectra.jsonl"));
    ObjectNode alert = (ObjectNode) JSON.readTree(line("alerts", "\"mask\""));
    alert.put("message", "It is unusable: " + captures.resolve("a.gz") + ": it is cut short.");
    Files.writeString(damaged.resolve("alerts.jsonl"), alert + "\n");
    report(damaged);
    open(damaged);

    assertThat(browser.find(".message").getText())
        .isEqualTo("It is unusable: " + HOSTILE_FOLDER + "/a.gz: it is cut short.");
  }

  private static void assertCurvesAreDrawn() {
    for (String curve : List.of("measured", "ideal", "limit", "noise", "fault")) {
      assertThat(browser.pixels(browser.find(".alert-figure canvas"), "var(--" + curve + ")"))
          .as(curve)
          .isGreaterThan(40);
    }
  }

  private static List<String> texts(String selector) {
    return browser.all(selector).stream().map(WebElement::getText).toList();
  }

  private static void open(Path output) throws IOException {
    if (browser == null) {
      browser = Browser.start();
    }
    browser.size(1280, 900);
    browser.dark(false);
    browser.open(output.resolve(Report.FILE).toUri());
    OPENED.add(browser.driver().getCurrentUrl());
    browser.find("main[aria-busy=false]");
  }

  /** As for a replay of a topic, which has results but no captures. */
  private static void report(Path output) throws IOException, InterruptedException {
    try (Report report = new Report(Setup.defaults(), 0, List.of(captures))) {
      report.write(output, new Overview(List.of("a topic"), List.of(), List.of(), List.of()));
    }
  }

  private static void write(Path file, int count, IntFunction<String> line) throws IOException {
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (int i = 0; i < count; i++) {
        out.write(line.apply(i) + "\n");
      }
    }
  }

  private static List<String> lines(String kind) throws IOException {
    return Files.readAllLines(results.resolve(kind + ".jsonl"));
  }

  private static String line(String kind, String part) throws IOException {
    return lines(kind).stream().filter(line -> line.contains(part)).findFirst().orElseThrow();
  }

  private static String replayInto(Path output, int cores) {
    return run(
        "replay",
        captures.toString(),
        "--rate=1M",
        "--center=868.2M",
        "--out=" + output,
        "--parallelism=" + cores);
  }

  private static String run(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
    Logs.off();
    assertThat(status).as(err.toString()).isZero();
    return out.toString();
  }
}
