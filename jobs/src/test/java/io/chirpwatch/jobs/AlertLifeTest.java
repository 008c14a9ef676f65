package io.chirpwatch.jobs;

import static io.chirpwatch.schemas.AlertState.CLEARED;
import static io.chirpwatch.schemas.AlertState.OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.chirpwatch.jobs.Messages.Ending;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.schemas.Alert;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** How alerts about transmitters open, count and clear. */
class AlertLifeTest {
  private final Traffic roof = new Traffic("roof").faulty();
  private DeviceBench bench;

  @BeforeEach
  void start() throws Exception {
    bench = new DeviceBench();
  }

  @AfterEach
  void stop() throws Exception {
    bench.close();
  }

  @Test
  void liveThereIsOneOpeningAFewUpdatesAndAClearingAndThenNoState() throws Exception {
    for (Hearing hearing : roof.frames(0, 25, 10)) {
      bench.send(List.of(hearing)).tick(1).restart();
    }
    bench.tick(Device.TICKS_UNTIL_FORGOTTEN);

    assertThat(bench.records)
        .extracting(Alert::getState, Alert::getCount)
        .containsExactly(
            tuple(OPEN, 1L),
            tuple(OPEN, 2L),
            tuple(OPEN, 7L),
            tuple(OPEN, 25L),
            tuple(CLEARED, 25L));
    assertThat(bench.records).extracting(Alert::getId).containsOnly(bench.records.get(0).getId());
    Alert last = bench.records.get(4);
    assertThat(last.getFrameId()).isEqualTo("roof0");
    assertThat(last.getCurves()).isNotNull();
    assertThat(last.getClearedTime()).isEqualTo(Scene.START.plusSeconds(240 + 3600));
    assertThat(bench.stateAndTimers()).isZero();
  }

  @Test
  void aReplayWritesOneLineWhichIsClearedIfTheRecordingGoesOnForAnHour() throws Exception {
    long lastUs = Micros.of(Scene.START.plusSeconds(240));

    assertThat(
            DeviceBench.replay(
                roof.frames(0, 25, 10),
                new Ending("roof", lastUs + Micros.HOUR - 1),
                new Ending("mast", Long.MAX_VALUE)))
        .extracting(Alert::getState, Alert::getCount, Alert::getClearedTime)
        .containsExactly(tuple(OPEN, 25L, null));
    assertThat(
            DeviceBench.replay(
                roof.frames(0, 25, 10),
                new Ending("roof", lastUs + Micros.HOUR + 1),
                new Ending("roof", lastUs)))
        .extracting(Alert::getState)
        .containsExactly(CLEARED);
  }

  @Test
  void aLaterFrameClearsItAndALaterOffenceOpensAnother() throws Exception {
    bench.send(roof.frames(0, 3, 60)).send(new Traffic("mast").frames(100, 101, 60));
    assertThat(bench.records).extracting(Alert::getState).containsExactly(OPEN);

    bench.send(new Traffic("roof").frames(63, 64, 60)).send(roof.frames(64, 65, 60));

    assertThat(bench.records)
        .extracting(Alert::getFrameId, Alert::getState, Alert::getCount)
        .containsExactly(
            tuple("roof0", OPEN, 1L), tuple("roof0", CLEARED, 3L), tuple("roof64", OPEN, 1L));
  }

  @Test
  void aBacklogJoinsTheAlertThatItBelongsTo() throws Exception {
    Traffic mast = new Traffic("mast").faulty();
    bench.send(roof.frames(0, 5, 60)).tick(Device.TICKS_UNTIL_CLEARED + 1);

    assertThat(bench.send(mast.frames(0, 5, 60)).alerts())
        .extracting(Alert::getState, Alert::getCount, Alert::getSensors)
        .containsExactly(tuple(CLEARED, 5L, List.of("mast", "roof")));
    assertThat(bench.send(mast.frames(5, 8, 60)).alerts())
        .extracting(Alert::getState, Alert::getCount)
        .containsExactly(tuple(OPEN, 8L));
  }

  @Test
  void anOutageOfTheJobClearsAndForgetsNothing() throws Exception {
    bench.send(new Traffic("roof").faulty().lasting(12, 2).frames(0, 12, 60)).restart();
    bench.stall(86_400_000);

    assertThat(bench.send(new Traffic("roof").frames(12, 20, 60)).alerts())
        .extracting(Alert::getRule, Alert::getState, Alert::getCount)
        .containsExactly(tuple("mask", OPEN, 12L), tuple("duty-cycle", OPEN, 2L));
  }

  @Test
  void framesThatNameNoSenderAreGroupedByWhatTheyLookLikeAndBlameNobody() throws Exception {
    bench.send(roof.payloads(n -> "ff%02x".formatted(n)).frames(0, 25, 10));
    bench.send(roof.on("EU868", 868.3e6).frames(25, 27, 10));
    bench.send(roof.downlinks().frames(27, 30, 10));

    assertThat(bench.alerts())
        .extracting(Alert::getDevice, Alert::getCount)
        .containsExactly(tuple(null, 25L), tuple(null, 2L), tuple(null, 3L));
  }

  @Test
  void endlessAddressesFillNoMemoryAndHideNoGreedyDevice() throws Exception {
    Traffic strangers =
        new Traffic("mast").lasting(7, 0.05).payloads("40%08x000100010a0b0c0d0e"::formatted);
    bench.send(new Traffic("roof").frames(0, 10, 60));

    long early = bench.send(strangers.frames(0, 100, 1)).restart();
    long late = bench.send(strangers.frames(100, 2000, 1)).restart();

    assertThat(late).isEqualTo(early);
    assertThat(bench.send(new Traffic("roof").frames(10, 19, 60)).records)
        .extracting(Alert::getDevice)
        .containsExactly(Traffic.DEVICE);
  }

  @Test
  void anAlertThatIsCrowdedOutIsClearedFirst() throws Exception {
    bench.send(roof.payloads("40%08x000100010a0b0c0d0e"::formatted).frames(0, 100, 1));

    assertThat(bench.alerts())
        .hasSize(100)
        .filteredOn(alert -> alert.getState() == OPEN)
        .hasSize(LiveDevices.SHELF_SIZE);
  }

  @Test
  void anEndlessRunOfOffencesIsCountedInBoundedMemory() throws Exception {
    int frames = 2 * Incident.MAX_PAYLOADS;
    List<Hearing> all = roof.on(null, 868.1e6).frames(0, frames, 1);

    long early = bench.send(all.subList(0, frames / 2)).restart();
    long late = bench.send(all.subList(frames / 2, frames)).send(all).restart();

    assertThat(late).isLessThanOrEqualTo(early);
    assertThat(bench.alerts()).extracting(Alert::getCount).containsExactly((long) frames);
  }
}
