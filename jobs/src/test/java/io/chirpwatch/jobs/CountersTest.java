package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sensor that counts its samples afresh, and keeps its stream's name and origin time. */
class CountersTest {
  private static final int TENTH = Scene.RATE / 10;
  private static final Scene SCENE = new Scene(2).frame(0.3, 7, "aaaaaa").frame(1.22, 7, "bbbbbb");

  private final List<IqBlock> blocks = SCENE.blocks("roof", "a", TENTH);
  @AutoClose private final Bench bench = new Bench();

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, true"})
  void itIsHeardAsIfItHadCountedOn(boolean ends, boolean restarts) throws Exception {
    blocks.get(11).setEndOfStream(ends);
    List<IqBlock> afresh = blocks.subList(12, 20);
    afresh.forEach(block -> block.setFirstSample(block.getFirstSample() - 12 * TENTH));

    for (IqBlock block : blocks) {
      bench.send(List.of(block));
      if (restarts) {
        bench.restart();
      }
    }
    bench.send(afresh);

    assertThat(bench.payloads()).containsExactly("aaaaaa", "bbbbbb");
    Frame second = bench.frames.get(1);
    assertThat(second.getTime())
        .isBetween(Scene.START.plusMillis(1219), Scene.START.plusMillis(1221));
    assertThat(bench.alerts).isEmpty();
    assertThat(bench.rejections).singleElement().asString().contains("counts afresh");
  }

  @Test
  void aCounterThatWrapsWithinABlockIsNoticedToo() throws Exception {
    int modulus = 10 * TENTH - 777;
    blocks.forEach(block -> block.setFirstSample(block.getFirstSample() % modulus));

    assertThat(bench.send(blocks).payloads()).containsExactly("aaaaaa", "bbbbbb");
    assertThat(bench.frames.get(1).getStartSample()).isBetween(304_990L, 305_010L);
  }

  @Test
  void oneBlockWithALowIndexMovesNothing() throws Exception {
    List<String> undisturbed = Bench.linesOf(blocks);
    blocks.add(9, Blocks.with(blocks.get(0), 0, blocks.get(8).getSamples()));

    assertThat(bench.send(blocks).lines()).isEqualTo(undisturbed);
    assertThat(bench.rejections).hasSize(1);
  }

  @Test
  void aRepeatInOtherBlocksIsStillARepeat() throws Exception {
    List<String> undisturbed = Bench.linesOf(blocks);

    bench.send(blocks.subList(0, 15)).send(SCENE.blocks("roof", "a", 9973));

    assertThat(bench.send(SCENE.blocks("roof", "a", 70_001)).lines()).isEqualTo(undisturbed);
    assertThat(bench.rejections).isEmpty();
  }
}
