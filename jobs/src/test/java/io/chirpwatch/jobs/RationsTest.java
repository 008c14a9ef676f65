package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.JsonLines;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Input that would cost far more than its size. Each run that is listened to gives a spectrum. */
class RationsTest {
  @AutoClose private final Bench bench = new Bench();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void endlessStreamsOrNamesRaiseFewGapsAndTakeNoneFromAnotherSensor(boolean names)
      throws Exception {
    for (int i = 0; i < 1000; i++) {
      String sensor = names ? "n" + i : "mast";
      bench.send(
          List.of(
              Scene.block(sensor, "s" + i, 0, new byte[2]),
              ended(Scene.block(sensor, "s" + i, 5, new byte[0]))));
    }
    bench.idle(LiveListenOperator.TICKS_AFTER_END_MARK);
    int raised = bench.alerts("gap").size();
    List<IqBlock> lossy = new Scene(2).blocks("roof", "a", Scene.RATE / 10);
    lossy.remove(3);

    assertThat(raised).isBetween(Rations.MOST_ALERTS, Rations.MOST_ALERTS + 10);
    assertThat(bench.rejections)
        .filteredOn(each -> each.reason().contains("raises gap"))
        .hasSize(1000 - raised);
    assertThat(bench.send(lossy).alerts("gap"))
        .last()
        .extracting(Alert::getSensor)
        .isEqualTo("roof");
  }

  @Test
  void shortStreamsAtAHugeRateAreRefusedUnheard() throws Exception {
    for (int i = 0; i < 3; i++) {
      IqBlock block = ended(Scene.block("mast", "s" + i, 0, new byte[600_000]));
      block.setRateHz(250e6);
      bench.send(List.of(block));
    }

    assertThat(bench.spectra).isEmpty();
    assertThat(bench.rejections)
        .extracting(Rejection::reason)
        .hasSize(3)
        .allMatch(why -> why.contains("short pieces"));
  }

  @Test
  void aStreamForEachSmallBlockUsesUpTheReserveAndNoMore() throws Exception {
    for (int i = 0; i < 200; i++) {
      IqBlock block = ended(Scene.block("mast", "s" + i, 0, new byte[8192]));
      block.setRateHz(2e6);
      bench.send(List.of(block));
    }
    int heard = bench.spectra.size();

    assertThat(heard).isBetween(30, 60);
    assertThat(bench.rejections).hasSize(200 - heard);

    Scene brief = new Scene(0.05).frame(0.005, 7, "aaaaaa");
    for (int i = 0; i < 5; i++) {
      bench.send(brief.blocks("roof", "s" + i, Scene.RATE));
    }
    assertThat(bench.payloads()).as("those that pay their way").hasSize(5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.0004, 0.02, 0.045, 0.1})
  void aShortRecordingGivesWhatItsReplayGives(double seconds) throws Exception {
    List<IqBlock> blocks = new Scene(seconds).frame(0.0002, 7, "aaaaaa").blocks("roof", "a", 4096);
    Results replayed = new Results();
    SensorMonitor replay = new SensorMonitor(Setup.defaults(), Span.ALL);
    blocks.forEach(block -> replay.accept(block, replayed));

    assertThat(bench.send(blocks).lines())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(replayed.frames(), replayed.spectra(), replayed.alerts())
                .flatMap(List::stream)
                .map(JsonLines::render)
                .toList());
    assertThat(bench.payloads().contains("aaaaaa")).isEqualTo(seconds > 0.04);
  }

  @Test
  void receiversThatTakeTurnsAreNotRebuiltForEveryBlock() throws Exception {
    List<IqBlock> blocks =
        new Scene(2).frame(1.5, 7, "aaaaaa").blocks("roof", "a", Scene.RATE / 200);
    int rebuilds = 0;
    bench.holdWithin(MemoryBound.SAMPLES, new MemoryBound(1));
    for (IqBlock block : blocks) {
      boolean wasAwake = bench.send(List.of(block)).isAwake("mast");
      bench.send(List.of(IqBlock.newBuilder(block).setSensor("mast").build()));
      rebuilds += !wasAwake && bench.isAwake("mast") ? 1 : 0;
    }

    assertThat(bench.linesOf("roof")).isEqualTo(Bench.linesOf(blocks));
    assertThat(rebuilds).isBetween(2, blocks.size() / 10);
  }

  private static IqBlock ended(IqBlock block) {
    block.setEndOfStream(true);
    return block;
  }
}
