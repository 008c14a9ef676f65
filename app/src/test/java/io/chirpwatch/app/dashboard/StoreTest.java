package io.chirpwatch.app.dashboard;

import static io.chirpwatch.app.dashboard.Records.NOON;
import static io.chirpwatch.app.dashboard.Records.add;
import static io.chirpwatch.app.dashboard.Records.alert;
import static io.chirpwatch.app.dashboard.Records.frame;
import static io.chirpwatch.app.dashboard.Records.mask;
import static io.chirpwatch.app.dashboard.Records.spectrum;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.DeviceAirtime.Use;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What a small store keeps, and what it makes of it. */
class StoreTest {
  private static final int BYTES = 1 << 20;
  private static final Instant FUTURE = Instant.parse("2099-01-01T00:00:00Z");

  private Instant now = NOON;
  private final Store store = new Store(Setup.defaults(), BYTES, () -> now);

  @Test
  void aShelfNeverHoldsMoreThanItsBytesNorLosesAnythingUnsaid() {
    SplittableRandom random = new SplittableRandom(1);
    Map<Long, Integer> sizes = new HashMap<>();
    Shelf<Long> shelf = new Shelf<>(50_000, Duration.ofSeconds(1), sizes::remove);
    for (int i = 0; i < 5000; i++) {
      long order = random.nextLong(i / 2, i + 1);
      if (random.nextInt(5) == 0) {
        sizes.remove(order);
        shelf.remove(order);
      } else {
        int size = random.nextInt(100) == 0 ? 60_000 : random.nextInt(2000);
        sizes.put(order, size);
        shelf.put("s" + random.nextInt(20), new Arrival(order, order), size, order);
      }
      assertThat(shelf.all()).isEqualTo(sizes.keySet().stream().sorted().toList());
      assertThat(sizes.values().stream().mapToInt(size -> size).sum()).isLessThan(50_000);
    }
    assertThat(shelf.size()).isGreaterThan(5);
  }

  @Test
  void aReplayedFilePushesOutOnlyItself() {
    add(store, frame("quiet", "0a", 1, NOON), spectrum("quiet", NOON));
    add(store, alert("gap", "gap", "quiet", AlertState.EVENT));

    for (int i = 0; i < 2000; i++) {
      add(store, frame("file", "%08x".formatted(i), 1, FUTURE.plusSeconds(i)));
      add(store, spectrum("file", FUTURE), alert("gap " + i, "gap", "file", AlertState.EVENT));
    }

    assertThat(store.frames()).hasSizeBetween(100, 500).last().matches(f -> f.id().contains("7cf"));
    assertThat(store.deviceIds()).hasSizeBetween(20, 200).contains("0a");
    assertThat(store.spectra("file")).hasSizeBetween(20, 80);
    assertThat(store.alerts()).hasSizeBetween(20, 100);
    assertThat(store.frame("quiet/0a/1")).isNotNull();
    assertThat(store.spectra("quiet")).hasSize(1);
    assertThat(store.alert("gap")).isNotNull();
  }

  @Test
  void whatIsStaleMakesRoomFirst() {
    add(store, spectrum("ended", NOON));
    now = NOON.plusSeconds(3600);
    add(store, spectrum("live", now));
    assertThat(store.spectra("ended")).as("while there is room").hasSize(1);

    for (int i = 0; i < 100; i++) {
      add(store, spectrum("live", now));
    }

    assertThat(store.spectra("ended")).isEmpty();
  }

  @Test
  void endlessNamesPushOutNoSensorThatKeepsSending() {
    for (int i = 0; i < 2 * Store.MAX_SENSORS; i++) {
      add(store, frame(i % 500 == 0 ? "steady" : "new " + i, "0a", i, NOON));
    }

    assertThat(store.sensors()).hasSize(Store.MAX_SENSORS);
    assertThat(store.sensor("steady").sensor().framesPerMinute()).isEqualTo(8);
  }

  @Test
  void noFloodTakesAnOpenAlertItsCurvesOrItsFrame() {
    Frame blamed = frame("a", "0a", 0, NOON);
    add(store, blamed, mask("open", blamed));
    now = NOON.plus(Duration.ofDays(20));

    for (int i = 1; i < 1000; i++) {
      add(store, frame("a", "0b", i, now), alert("e" + i, "gap", "a", AlertState.EVENT));
      add(store, alert("c" + i, "dwell", "a", AlertState.OPEN));
      add(store, alert("c" + i, "dwell", "a", AlertState.CLEARED));
    }
    assertThat(store.holdings().droppedOpenAlerts()).isZero();
    for (int i = 1; i < 200; i++) {
      add(store, mask("m" + i, frame("noisy", "0c", i, now)));
    }

    assertThat(store.alert("open").whole().getCurves()).isNotNull();
    assertThat(store.frames()).noneMatch(held -> held.id().equals(blamed.getId()));
    assertThat(store.frame(blamed.getId()).frame()).isEqualTo(blamed);
    assertThat(store.alert("m180").whole().getCurves()).as("curves go first").isNull();
    assertThat(store.alert("m180").faultKind()).isEqualTo("emission");
    assertThat(store.alert("m199").whole().getCurves()).isNotNull();
    Answers.Holdings held = store.holdings();
    assertThat(held.droppedOpenAlerts()).isPositive().isEqualTo(200 - held.openAlerts());
  }

  @Test
  void healthSaysWhatIsWrong() {
    add(store, spectrum("idle", NOON), alert("old", "gap", "ok", AlertState.EVENT));
    add(store, alert("s1", "silent", "ok", AlertState.OPEN));
    add(store, alert("s2", "silent", "silent", AlertState.OPEN));
    now = NOON.plusSeconds(301);
    add(
        store,
        spectrum("ok", now.minusSeconds(2)),
        alert("s1", "silent", "ok", AlertState.CLEARED));
    add(store, spectrum("faulty", now), alert("new", "overload", "faulty", AlertState.EVENT));
    add(store, spectrum("lagging", NOON));
    add(store, spectrum("wrong-clock 1970", Instant.EPOCH), spectrum("wrong-clock 2099", FUTURE));

    assertThat(store.sensors())
        .hasSize(7)
        .allSatisfy(sensor -> assertThat(sensor.name()).startsWith(sensor.health()));
  }

  @Test
  void trafficAgesByArrival() {
    add(store, frame("a", "0a", 1, Instant.EPOCH), frame("a", "0a", 2, FUTURE));
    now = NOON.plusSeconds(150);
    add(store, frame("a", "0a", 3, NOON));
    assertThat(store.sensor("a").sensor().traffic()).endsWith(0, 2, 0, 1);

    now = NOON.plusSeconds(1800);
    add(store, frame("a", "0a", 4, NOON));

    assertThat(store.sensor("a").sensor().traffic()).startsWith(0, 0, 1, 0).endsWith(0, 1);
  }

  @Test
  void damagedRecordsAreCountedAndOddOnesTaken() {
    SplittableRandom random = new SplittableRandom(2);
    byte[] whole = Records.encode(frame("a", "0a", 1, NOON));
    for (int i = 0; i < 50; i++) {
      store.add(Topics.FRAMES, Arrays.copyOf(whole, random.nextInt(whole.length - 1)), 0);
    }
    store.add(Topics.ALERTS, whole, 0);
    store.add(Topics.SPECTRA, null, 0);
    Spectrum odd = spectrum("odd", NOON);
    odd.setMeanDbfsPerHz(List.of(Float.NaN, Float.NEGATIVE_INFINITY));
    odd.setBinWidthHz(Double.NaN);
    Frame unruled = frame("odd", "0b", 1, NOON);
    unruled.setRegion("ATLANTIS");
    Frame unplaced = frame("odd", "0c", 1, NOON);
    unplaced.setRegion(null);
    add(store, odd, unruled, unplaced);

    assertThat(store.holdings().unreadableRecords()).isEqualTo(52);
    assertThat(store.sensors()).singleElement().matches(sensor -> sensor.noiseDbfsPerHz() == null);
    assertThat(store.device("0b", 0).airtime()).isEmpty();
    assertThat(store.frames()).hasSize(2);
  }

  // The cases below are those of the job's own test of duty cycles: 2 s frames, a minute apart.

  private void hear(String sensor, Instant clock, int from, int to, Consumer<Frame> change) {
    for (int n = from; n < to; n++) {
      Frame frame = frame(sensor, "0a", n, clock.plusSeconds(60L * n));
      frame.setStartSample(60_000_000L * n);
      frame.setAirtimeS(2);
      change.accept(frame);
      add(store, frame);
    }
  }

  private List<String> airtime() {
    List<String> rows = new ArrayList<>();
    for (Use use : store.device("0a", 0).airtime()) {
      rows.add(
          "%s: %s frames, %s s, at most %s, of %s"
              .formatted(
                  use.subBand(),
                  use.frames(),
                  use.airtimeS(),
                  use.peakAirtimeS(),
                  use.allowanceS()));
    }
    return rows;
  }

  @Test
  void aFrameCountsOnceHoweverManyHeardItOrHowOftenItsFileWasSent() {
    hear("a", NOON, 0, 15, frame -> {});
    hear("b", NOON.plusMillis(300), 10, 25, frame -> {});
    hear("a", NOON, 0, 15, frame -> {});
    hear("a", NOON.plusSeconds(1000), 0, 15, frame -> {});
    hear("unset", Instant.EPOCH, 0, 5, frame -> {});
    hear("ahead", FUTURE, 0, 5, frame -> {});

    assertThat(airtime().get(0)).contains("25 frames, 50.0 s, at most 50.0, of 36.0");
  }

  @Test
  void theHourSlidesAndEachSubBandHasItsOwn() {
    hear("a", NOON, 0, 20, frame -> {});
    hear("a", NOON, 20, 22, frame -> frame.setFrequencyHz(868.9e6));
    hear("a", NOON, 70, 71, frame -> {});

    assertThat(airtime())
        .containsExactly(
            "868.7-869.2 MHz: 2 frames, 4.0 s, at most 4.0, of 3.6",
            "868-868.6 MHz: 10 frames, 20.0 s, at most 40.0, of 36.0");
  }

  @Test
  void aliasesAndImagesAreNotCharged() {
    // The view is 867.7 to 868.7 MHz, and each of these could be from another sub-band.
    add(store, spectrum("a", NOON));
    hear("a", NOON, 0, 5, frame -> frame.setFrequencyHz(867.72e6));
    hear("a", NOON, 5, 10, frame -> frame.setFrequencyHz(867.9e6));
    hear(
        "a",
        NOON,
        10,
        15,
        frame -> {
          frame.setFrequencyHz(867.9e6);
          frame.setInverted(true);
        });

    assertThat(airtime()).containsExactly("865-868 MHz: 5 frames, 10.0 s, at most 10.0, of 36.0");
  }

  @Test
  void theLatestGoodRulesApplyUntilTheyAreWithdrawn() {
    add(store, spectrum("a", NOON));
    hear("a", NOON, 0, 1, frame -> {});
    String generous =
        """
        {"regions": [{"name": "EU868",
          "sub_bands": [{"from_hz": 868000000, "duty_cycle": {"percent": 10}}]}]}
        """;
    assertThat(airtime().get(0)).endsWith("of 36.0");

    store.add(Topics.RULES, generous.getBytes(StandardCharsets.UTF_8), 0);
    store.add(Topics.RULES, "{".getBytes(StandardCharsets.UTF_8), 0);

    assertThat(airtime().get(0)).endsWith("of 360.0");
    assertThat(store.sensor("a").subBands().get(2).dutyCyclePercent()).isEqualTo(10);
    store.add(Topics.RULES, null, 0);
    assertThat(airtime().get(0)).endsWith("of 36.0");
  }
}
