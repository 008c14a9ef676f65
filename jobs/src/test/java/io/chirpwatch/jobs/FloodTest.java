package io.chirpwatch.jobs;

import static io.chirpwatch.jobs.LiveListenOperator.MAX_SILENT_NEWCOMERS;
import static io.chirpwatch.jobs.LiveListenOperator.TICKS_UNTIL_SILENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.IqBlock;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Input that never ends, beside a sound sensor. {@link AlertLifeTest} has endless devices. */
class FloodTest {
  private static final int TENTH = Scene.RATE / 10;

  /** Its frame is on the air from 1.05 s to 1.3 s. */
  private static final List<IqBlock> SOUND =
      new Scene(2).frame(1.05, 10, "bbbbbb").blocks("roof", "a", TENTH);

  private static List<String> undisturbed;

  @AutoClose private final Bench bench = new Bench();

  @BeforeAll
  static void runUndisturbed() throws Exception {
    undisturbed = Bench.linesOf(SOUND);
    assertThat(undisturbed).anyMatch(line -> line.contains("bbbbbb"));
  }

  @Test
  void endlessNamesFillNoMemoryAndLetASoundSensorIn() throws Exception {
    long early = bench.send(names(10_000, 2000, 100)).restart();
    bench.idle(1);
    for (int i = 0; i < SOUND.size(); i++) {
      // More names than newcomers are kept come between two blocks, once it is established.
      bench.send(SOUND.subList(i, i + 1)).send(names(20_000 + 2000 * i, i < 6 ? 500 : 2000, 100));
    }

    assertThat(bench.linesOf("roof")).isEqualTo(undisturbed);
    assertThat(bench.watched()).hasSize(Roster.MAX_NEWCOMERS + 1);
    assertThat(bench.timers()).isEqualTo(Roster.MAX_NEWCOMERS + 1);
    assertThat(bench.restart()).isLessThan(early + early / 20);
    assertThat(bench.rejections)
        .extracting(Rejection::reason)
        .isNotEmpty()
        .allMatch(why -> why.contains("too many sensors"));
    assertThat(bench.idle(2 * TICKS_UNTIL_SILENT).alerts).hasSize(MAX_SILENT_NEWCOMERS);
  }

  @Test
  void aFloodOfLastingNamesDropsNeitherASensorThatSendsNorAnOpenAlertUnannounced()
      throws Exception {
    bench.send(List.of(Scene.block("mast", "a", 0, new byte[SensorMonitor.ESTABLISHING_BYTES])));
    bench.idle(TICKS_UNTIL_SILENT).send(SOUND.subList(0, 12));
    for (int wave = 0; wave < 6; wave++) {
      for (int second = 0; second < 4; second++) {
        bench.send(names(1000 * wave, 1000, 1)).idle(1);
      }
    }

    assertThat(bench.watched()).hasSize(Roster.MAX_ESTABLISHED);
    assertThat(bench.timers()).isEqualTo(Roster.MAX_ESTABLISHED);
    assertThat(bench.send(SOUND.subList(12, 20)).linesOf("roof")).isEqualTo(undisturbed);
    assertThat(bench.alerts)
        .extracting(Alert::getState)
        .containsExactly(AlertState.OPEN, AlertState.CLEARED);
  }

  @Test
  void namesWithManySamplesGiveWayBeforeALargerSoundSensor() throws Exception {
    bench.holdWithin(new MemoryBound(2 << 20));
    List<IqBlock> aged = new Scene(6).frame(5.05, 10, "bbbbbb").blocks("roof", "a", TENTH);

    bench.send(aged.subList(0, 52)).send(names(0, 40, 50_000)).send(aged.subList(52, 60));

    assertThat(bench.payloads()).containsExactly("bbbbbb");
    assertThat(bench.rejections).extracting(Rejection::sensor).isNotEmpty().doesNotContain("roof");
  }

  @Test
  void receiversThatDoNotFitTakeTurnsAndLoseNothing() throws Exception {
    bench.holdWithin(MemoryBound.SAMPLES, new MemoryBound(1));
    for (IqBlock block : SOUND) {
      IqBlock twin = IqBlock.newBuilder(block).setSensor("mast").build();
      bench.send(List.of(block, twin));
      assertThat(bench.watched()).filteredOn(each -> each.workingBytes > 0).hasSizeLessThan(2);
    }

    assertThat(bench.linesOf("roof")).isEqualTo(undisturbed);
  }

  @Test
  void aThousandSensorsThatStartAtOnceAreAllKept() throws Exception {
    for (int second = 0; second < 5; second++) {
      for (IqBlock block : names(0, 1000, 10)) {
        block.setFirstSample(10L * second);
        bench.send(List.of(block));
      }
      bench.idle(1);
    }
    bench.send(names(1000, 2000, 10)).idle(TICKS_UNTIL_SILENT);

    assertThat(bench.alerts).filteredOn(alert -> alert.getSensor().length() <= 4).hasSize(1000);
  }

  @Test
  void endlessStreamsFillNoMemory() throws Exception {
    long early = bench.send(streams(1000, 100)).restart();

    assertThat(bench.send(streams(2000, 5000)).restart()).isLessThan(early + 100);
    assertThat(bench.timers()).isEqualTo(1);
  }

  @Test
  void tinyBlocksAreCountedForTheRoomThatTheyTake() throws Exception {
    for (int i = 0; i < 140_000; i++) {
      IqBlock block = Scene.block("mast", "a", i, new byte[2]);
      block.setRateHz(250e6);
      bench.send(List.of(block));
    }

    assertThat(bench.rejections).first().asString().contains("so small");
  }

  @Test
  void anEndlessPreambleFillsNoMemory() throws Exception {
    // 128 whole symbols, so that the preamble goes on unbroken from block to block.
    int length = 128 * 256;
    Transmitter endless = new Transmitter(7, 125e3).preambleSymbols(300);
    IqBlock chirps = new Scene(0.3).frame(0, endless, "aa", 0.1).blocks("roof", "a", length).get(1);
    long largest = 0;
    for (int i = 0; i < 150; i++) {
      bench.send(List.of(Blocks.with(chirps, (long) i * length, chirps.getSamples())));
      largest = Math.max(largest, bench.watched().iterator().next().heldBytes);
    }

    // Twenty seconds have come. The receiver goes back four for a preamble's start.
    assertThat(largest).isBetween(2L * Scene.RATE * 3, 2L * Scene.RATE * 6);
    assertThat(bench.restart()).isLessThan(2L * Scene.RATE * 6);
  }

  private static List<IqBlock> names(int first, int count, int samples) {
    return IntStream.range(first, first + count)
        .mapToObj(i -> Scene.block("n" + i, "a", 0, new byte[2 * samples]))
        .toList();
  }

  private static List<IqBlock> streams(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(i -> Scene.block("mast", "s" + i, 0, new byte[200]))
        .toList();
  }
}
