package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Severity;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Duty cycle and dwell. In 868.0-868.6 MHz a device has 36 s an hour: 18 frames of 2 s. */
class AirtimeTest {
  private static final IntFunction<String> SAME_BYTES = n -> "4004030201000100010a0b0c0d0e";

  @Test
  void theAllowanceMayBeUsedUpButNotPassed() throws Exception {
    assertFinds(new Traffic("roof").frames(0, 18, 60));
    assertFinds(new Traffic("roof").frames(0, 25, 60), "50.0 s, 7 frames");

    Alert alert = DeviceBench.replay(new Traffic("roof").frames(0, 25, 60)).get(0);
    assertThat(alert.getRule()).isEqualTo("duty-cycle");
    assertThat(alert.getDevice()).isEqualTo(Traffic.DEVICE);
    assertThat(alert.getFrameId()).isEqualTo("roof18");
    assertThat(alert.getSeverity()).isEqualTo(Severity.CRITICAL);
    assertThat(alert.getLimit()).isEqualTo(36);
    assertThat(alert.getLastTime()).isEqualTo(Scene.START.plusSeconds(24 * 60));
    assertThat(alert.getMessage()).contains("50.0 s", "868-868.6 MHz");
  }

  @Test
  void theHourSlides() throws Exception {
    assertFinds(new Traffic("roof").frames(0, 200, 200));
    // Ten frames on each side of a full hour of the clock.
    assertFinds(new Traffic("roof").frames(50, 70, 60), "40.0 s, 2 frames");
  }

  @Test
  void eachSubBandHasItsOwnAllowance() throws Exception {
    List<Hearing> first = new Traffic("roof").frames(0, 15, 60);

    assertFinds(join(first, new Traffic("roof").on("EU868", 867.1e6).frames(15, 30, 60)));
    assertFinds(
        join(first, new Traffic("roof").on("EU868", 868.5e6).frames(15, 30, 60)),
        "60.0 s, 12 frames");
  }

  @Test
  void anAliasIsNotHeldToTheSubBandThatItFallsIn() throws Exception {
    // 869.525 MHz, where 10% is allowed, folds to 867.525 MHz, where 1% is.
    Traffic roof = new Traffic("roof").on("EU868", 867.525e6);

    assertFinds(roof.tunedTo(868.5e6, 2e6).frames(0, 25, 60));
    assertFinds(roof.tunedTo(868.3e6, 2e6).frames(0, 25, 60), "50.0 s, 7 frames");
    // Both edges of this view lie in one sub-band.
    assertFinds(roof.tunedTo(867.405e6, 250e3).frames(0, 25, 60), "50.0 s, 7 frames");
  }

  @Test
  void aMirrorImageIsNotHeldToTheSubBandThatItFallsIn() throws Exception {
    // The image of 868.1 MHz, where 1% is allowed, is at 868.9 MHz, where 0.1% is.
    Traffic image = new Traffic("roof").mirrored();

    assertFinds(image.on("EU868", 868.9e6).tunedTo(868.5e6, 2e6).frames(0, 5, 60));
    assertFinds(
        image.on("EU868", 868.5e6).tunedTo(868.3e6, 2e6).frames(0, 25, 60), "50.0 s, 7 frames");
  }

  @Test
  void aDownlinkIsNotTheAddressedDevicesAirtime() throws Exception {
    assertFinds(
        join(
            new Traffic("roof").frames(0, 15, 60),
            new Traffic("roof").aheadBy(5).downlinks().frames(0, 30, 60)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, -4, 9})
  void whatTwoSensorsHearCountsOnceAndWhatEitherHearsCounts(double aheadS) throws Exception {
    Traffic roof = new Traffic("roof");
    Traffic mast = new Traffic("mast").aheadBy(aheadS);

    assertFinds(mix(roof.frames(0, 18, 60), mast.frames(0, 18, 60)));
    assertFinds(mix(roof.frames(0, 25, 60), mast.frames(0, 25, 60)), "50.0 s, 7 frames");
    assertFinds(join(roof.frames(0, 15, 60), mast.frames(10, 25, 60)), "50.0 s, 7 frames");
    // The sensor with the earlier half has a backlog.
    assertFinds(join(mast.frames(12, 25, 60), roof.frames(0, 12, 60)), "50.0 s, 7 frames");
  }

  @Test
  void aRetransmissionCountsAgain() throws Exception {
    Traffic roof = new Traffic("roof").payloads(SAME_BYTES);
    Traffic mast = new Traffic("mast").payloads(SAME_BYTES).aheadBy(2.2);

    assertFinds(mix(roof.frames(0, 18, 3), mast.frames(0, 18, 3)));
    assertFinds(mix(roof.frames(0, 25, 3), mast.frames(0, 25, 3)), "50.0 s, 7 frames");
  }

  @Test
  void aFileSentTwiceCountsOnce() throws Exception {
    // The same stream, a new one, and one that is timed from when it was sent.
    for (Traffic again :
        List.of(
            new Traffic("roof"),
            new Traffic("roof").stream("b"),
            new Traffic("roof").stream("b").aheadBy(200))) {
      assertFinds(join(new Traffic("roof").frames(0, 15, 4), again.frames(0, 15, 4)));
      assertFinds(
          join(new Traffic("roof").frames(0, 25, 4), again.frames(0, 25, 4)), "50.0 s, 7 frames");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1.77e9, -10_800, -7200, -3600, -900, 45, 1800, 3600, 2.3e9})
  void aWrongClockGetsNoDeviceBlamed(double aheadS) throws Exception {
    // The device uses 95% of its allowance for hours. Each sensor misses some of its frames.
    List<Hearing> roof = new Traffic("roof").frames(0, 80, 211);
    List<Hearing> mast = new Traffic("mast").aheadBy(aheadS).frames(0, 80, 211);
    List<Hearing> both = mix(roof, mast);
    both.removeAll(List.of(roof.get(9), roof.get(30), mast.get(12), mast.get(50)));

    assertFinds(both);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1970-01-01T00:00:00Z", "2099-01-01T00:00:00Z"})
  void aWildClockChangesNothingOfAnotherSensorsAlert(Instant clock) throws Exception {
    List<Hearing> roof = new Traffic("roof").frames(0, 25, 60);
    try (DeviceBench alone = new DeviceBench();
        DeviceBench beside = new DeviceBench()) {
      alone.send(roof);
      beside.send(mix(new Traffic("mast").from(clock).frames(0, 25, 60), roof));

      assertThat(beside.records).containsAll(alone.records);
      assertThat(beside.alerts()).containsAll(alone.alerts());
    }
  }

  @Test
  void recordingsWithNoDateAreNotAddedUp() throws Exception {
    assertFinds(
        join(
            new Traffic("monday").from(Instant.EPOCH).frames(0, 15, 60),
            new Traffic("friday").from(Instant.EPOCH).frames(15, 30, 60)));
    assertFinds(new Traffic("monday").from(Instant.EPOCH).frames(0, 19, 60), "38.0 s, 1 frames");
  }

  @Test
  void aSecondSensorAddsNothingToADeviceThatOffendsForHours() throws Exception {
    Traffic mast = new Traffic("mast").aheadBy(-1);

    assertFinds(
        mix(new Traffic("roof").frames(0, 200, 100), mast.frames(0, 200, 100)),
        "72.0 s, 182 frames");
  }

  @Test
  void aReplayDoesNotDependOnTheOrderOfItsFrames() throws Exception {
    List<List<Alert>> results = new ArrayList<>();
    for (int seed = 0; seed < 5; seed++) {
      List<Hearing> all =
          join(
              new Traffic("roof").faulty().lasting(12, 2).frames(0, 30, 60),
              join(
                  new Traffic("mast").faulty().lasting(12, 2).frames(10, 40, 60),
                  new Traffic("mast").faulty().frames(200, 210, 60)));
      Collections.shuffle(all, new Random(seed));
      results.add(DeviceBench.replay(all));
    }

    assertThat(results.get(0))
        .extracting(alert -> alert.getRule() + alert.getCount() + (alert.getCurves() != null))
        .containsExactlyInAnyOrder("mask40true", "duty-cycle22false", "mask10true");
    assertThat(results).containsOnly(results.get(0));
  }

  @Test
  void aTracksMemoryIsBounded() {
    List<Saved.Track> tracks = new ArrayList<>();
    Hearing hearing = new Traffic("roof").frames(0, 1, 1).get(0);
    for (int stream = 0; stream < 3; stream++) {
      List<Saved.Burst> bursts = new ArrayList<>();
      for (int i = 0; i < Airtime.MAX_BURSTS / 2 - stream; i++) {
        bursts.add(new Saved.Burst(hearing.startUs() + i, 1, i, 0));
      }
      tracks.add(new Saved.Track(stream, true, "other", bursts));
    }

    new Airtime(tracks).add(hearing, hearing.allowance(), 0);

    assertThat(tracks).extracting(Saved.Track::stream).containsExactly(0L, 1L);
  }

  @Test
  void dwellAllowsLoRaWansLongestFramesAndNoLonger() throws Exception {
    Traffic us = new Traffic("roof").on("US915", 903.9e6);

    // The longest at SF8, with one symbol too many counted in its preamble.
    assertFinds(us.lasting(8, 0.399872 + 0.002048).frames(0, 200, 1));
    assertFinds(us.lasting(10, 0.411648).frames(0, 3, 1), "0.411648 s, 3 frames");
    assertThat(DeviceBench.replay(us.frames(0, 1, 1)))
        .extracting(Alert::getRule, Alert::getLimit)
        .containsExactly(tuple("dwell", 0.4));
  }

  /** Live, in this order, and in a replay. */
  private static void assertFinds(List<Hearing> hearings, String... expected) throws Exception {
    try (DeviceBench live = new DeviceBench()) {
      for (List<Alert> alerts :
          List.of(live.send(hearings).alerts(), DeviceBench.replay(hearings))) {
        assertThat(alerts)
            .extracting(alert -> alert.getMeasured() + " s, " + alert.getCount() + " frames")
            .containsExactly(expected);
      }
    }
  }

  private static List<Hearing> join(List<Hearing> first, List<Hearing> second) {
    return new ArrayList<>(Stream.concat(first.stream(), second.stream()).toList());
  }

  private static List<Hearing> mix(List<Hearing> a, List<Hearing> b) {
    return new ArrayList<>(
        IntStream.range(0, a.size()).boxed().flatMap(i -> Stream.of(a.get(i), b.get(i))).toList());
  }
}
