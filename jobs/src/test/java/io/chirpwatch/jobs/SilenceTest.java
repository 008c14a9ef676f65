package io.chirpwatch.jobs;

import static io.chirpwatch.jobs.LiveListenOperator.TICKS_UNTIL_RETIRED;
import static io.chirpwatch.jobs.LiveListenOperator.TICKS_UNTIL_SILENT;
import static io.chirpwatch.schemas.AlertState.CLEARED;
import static io.chirpwatch.schemas.AlertState.OPEN;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.Backlog.Offsets;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SilenceTest {
  private static final Scene SCENE = new Scene(2).frame(1.5, 7, "aaaaaa");

  private final List<IqBlock> blocks = SCENE.blocks("roof", "a", Scene.RATE / 10);
  @AutoClose private final Bench bench = new Bench();

  @ParameterizedTest
  @ValueSource(strings = {"0001-01-01T00:00:00Z", "1970-01-01T00:00:00Z", "9998-12-31T23:59:50Z"})
  void itOpensOnceAndClearsUnderTheSameIdWhateverTheSensorsClock(Instant origin) throws Exception {
    blocks.forEach(block -> block.setOriginTime(origin));
    assertThat(bench.send(blocks.subList(0, 8)).idle(TICKS_UNTIL_SILENT - 1).alerts).isEmpty();

    bench.idle(1).restart();
    bench.idle(70).send(blocks.subList(8, 20)).idle(100);

    assertThat(bench.alerts).extracting(Alert::getState).containsExactly(OPEN, CLEARED);
    assertThat(bench.alerts).extracting(Alert::getMeasured).containsExactly(30.0, 100.0);
    Alert cleared = Codec.ALERTS.decode(Codec.ALERTS.encode(bench.alerts("silent").get(1)));
    assertThat(cleared.getId()).isEqualTo(bench.alerts.get(0).getId());
    assertThat(cleared.getTime()).isEqualTo(origin.plusMillis(800));
    assertThat(cleared.getClearedTime()).isEqualTo(origin.plusMillis(100_800));
    assertThat(bench.payloads()).containsExactly("aaaaaa");
  }

  @Test
  void aStreamThatResumesLongAfterClearsItAndRaisesGap() throws Exception {
    bench.send(blocks.subList(0, 6)).idle(TICKS_UNTIL_RETIRED).restart();
    bench.idle(TICKS_UNTIL_RETIRED + 5).restart();

    bench.send(blocks.subList(8, 20));

    assertThat(bench.alerts("silent")).extracting(Alert::getState).containsExactly(OPEN, CLEARED);
    assertThat(bench.alerts("gap")).extracting(Alert::getMeasured).containsExactly(50_000.0);
    assertThat(bench.payloads()).containsExactly("aaaaaa");
  }

  @Test
  void aNewStreamClearsItAndALaterSilenceIsAnotherAlert() throws Exception {
    bench.send(blocks.subList(0, 1)).idle(TICKS_UNTIL_RETIRED + 1);
    bench.send(SCENE.blocks("roof", "b", Scene.RATE / 10).subList(0, 1)).idle(TICKS_UNTIL_SILENT);

    assertThat(bench.alerts).extracting(Alert::getState).containsExactly(OPEN, CLEARED, OPEN);
    assertThat(bench.alerts.get(2).getId()).isNotEqualTo(bench.alerts.get(0).getId());
  }

  @Test
  void itIsGivenUpAfterAMonth() throws Exception {
    bench.send(blocks.subList(0, 1)).idle(TICKS_UNTIL_SILENT).stall(31 * 86_400);

    assertThat(bench.alerts).extracting(Alert::getState).containsExactly(OPEN, CLEARED);
    assertThat(bench.alerts.get(1).getMessage()).contains("still silent");
  }

  @Test
  void aSensorThatSendsLongBlocksIsWaitedFor() throws Exception {
    IqBlock minute = Scene.block("roof", "a", 0, new byte[2 * 60_000]);
    minute.setRateHz(1e3);

    assertThat(bench.send(List.of(minute)).idle(119).alerts("silent")).isEmpty();
    assertThat(bench.idle(1).alerts("silent")).hasSize(1);
  }

  @Test
  void anOutageOfTheJobRaisesNothing() throws Exception {
    bench.send(blocks.subList(0, 8)).idle(TICKS_UNTIL_SILENT - 1).stall(3600);
    bench.idle(5).restart();
    bench.stall(3600);

    assertThat(bench.idle(20).alerts).isEmpty();
  }

  @Test
  void anOutageOfTheBrokerRaisesNothingUntilSensorsHaveHadTimeToReturn() throws Exception {
    Offsets upToDate = bench.offsets;
    bench.send(blocks.subList(0, 8)).idle(TICKS_UNTIL_SILENT - 2).offsets = null;
    bench.idle(2 * TICKS_UNTIL_RETIRED).offsets = upToDate;

    assertThat(bench.idle(10).lines()).isEmpty();
    assertThat(bench.idle(1).alerts("silent")).hasSize(1);
  }

  @Test
  void aBacklogRaisesNothingUntilItIsReadEvenIfTheJobNeverCatchesUp() throws Exception {
    bench.send(blocks.subList(0, 8));
    for (long second = 0; second < 300; second++) {
      assertThat(bench.alerts.isEmpty() || second > 130).isTrue();
      bench.offsets = new Offsets(Map.of(0, 9L, 1, 100 + second), Map.of(0, 9L, 1, second));
      bench.idle(1);
    }
    assertThat(bench.alerts("silent")).hasSize(1);
  }

  @Test
  void aPartitionThatWaitsItsTurnBehindAnotherIsNotTakenForRead() throws Exception {
    bench.send(blocks.subList(0, 8));
    // Partition 1 is 40 s behind throughout, and partition 0 has yet to get a turn.
    for (long second = 0; second < 170; second++) {
      bench.offsets = new Offsets(Map.of(0, 20L, 1, 40 + second), Map.of(0, 9L, 1, second));
      bench.idle(1);
    }

    assertThat(bench.alerts).isEmpty();
  }

  @Test
  void offsetsThatAnEarlierRunCommittedAreNotBelieved() throws Exception {
    bench.send(blocks.subList(0, 8)).restart();

    assertThat(bench.crawl(60).alerts).isEmpty();
    assertThat(bench.idle(5).alerts("silent")).hasSize(1);
  }

  @Test
  void aBacklogThatIsOnlyATransactionsMarkerDelaysItLittle() throws Exception {
    bench.offsets = new Offsets(Map.of(0, 10L), Map.of(0, 9L));

    assertThat(bench.send(blocks.subList(0, 8)).idle(60).alerts("silent")).hasSize(1);
  }
}
