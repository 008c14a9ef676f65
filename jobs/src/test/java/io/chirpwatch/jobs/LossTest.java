package io.chirpwatch.jobs;

import static io.chirpwatch.jobs.LiveListenOperator.TICKS_UNTIL_RETIRED;
import static io.chirpwatch.jobs.LiveListenOperator.TICKS_UNTIL_SILENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.IqBlock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams that lose many blocks, or have blocks with wrong fields. */
class LossTest {
  private static final int TENTH = Scene.RATE / 10;
  private static final Scene SCENE = new Scene(2).frame(0.1, 7, "aaaaaa").frame(1.6, 7, "bbbbbb");

  private final List<IqBlock> blocks = SCENE.blocks("roof", "a", TENTH);
  @AutoClose private final Bench bench = new Bench();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void gapsAreBoundedYetCountEveryLostSample(boolean restarts) throws Exception {
    // For 20 s, 100 samples of each 1,000 come.
    for (int i = 0; i < 5000; i++) {
      bench.send(List.of(Scene.block("roof", "a", 1000L * i, new byte[200])));
      if (restarts && i % 1300 == 0) {
        bench.idle(TICKS_UNTIL_SILENT).restart();
      }
    }
    bench.send(blocks.stream().map(block -> moved(block, 5_000_000)).toList());

    List<Alert> gaps = bench.alerts("gap");
    assertThat(gaps).hasSizeBetween(2 * Gaps.RAISED_SINGLY + 2, 2 * Gaps.RAISED_SINGLY + 5);
    assertThat(gaps).extracting(Alert::getId).doesNotHaveDuplicates();
    assertThat(gaps.stream().mapToLong(Alert::getCount).sum()).isEqualTo(5000);
    assertThat(gaps.stream().mapToDouble(Alert::getMeasured).sum()).isEqualTo(5000 * 900);
    assertThat(bench.payloads()).containsExactly("aaaaaa", "bbbbbb");
  }

  @ParameterizedTest
  @ValueSource(ints = {TICKS_UNTIL_SILENT, TICKS_UNTIL_RETIRED})
  void wrongIndicesBeforeAPauseCostOnlyTheirOwnBlocks(int pauseS) throws Exception {
    blocks.set(6, moved(blocks.get(6), 1L << 40));
    blocks.set(7, moved(blocks.get(7), 1L << 30));

    bench.send(blocks.subList(0, 8)).idle(pauseS).restart();
    bench.send(blocks.subList(8, 20));

    assertThat(bench.payloads()).containsExactly("aaaaaa", "bbbbbb");
    assertThat(bench.rejections).singleElement().asString().contains("far ahead");
    assertThat(bench.alerts("gap")).last().extracting(Alert::getMeasured).isEqualTo(2.0 * TENTH);
  }

  @Test
  void aWrongIndexDoesNotUseUpThePatienceForReordering() throws Exception {
    List<String> undisturbed = Bench.linesOf(blocks);
    Collections.swap(blocks, 15, 17);
    blocks.add(3, moved(blocks.get(3), 1L << 40));

    assertThat(bench.send(blocks).lines()).isEqualTo(undisturbed);
    assertThat(bench.rejections).singleElement().asString().contains("end mark");
  }

  @Test
  void aLongLossThatMuchHasFollowedIsNotTakenBack() throws Exception {
    List<IqBlock> later = blocks.stream().map(block -> moved(block, 60 * Scene.RATE)).toList();

    bench.send(blocks.subList(0, 5)).send(later.subList(0, 12)).idle(TICKS_UNTIL_SILENT);
    bench.send(blocks.subList(5, 6)).send(later);

    assertThat(bench.payloads()).containsExactly("aaaaaa", "aaaaaa", "bbbbbb");
    assertThat(bench.rejections).singleElement().asString().contains("too late");
  }

  @Test
  void oneBlockWithAWrongRateDoesNotDisplaceItsStreamForGood() throws Exception {
    List<IqBlock> stream =
        new ArrayList<>(new Scene(5).frame(4.2, 7, "cccccc").blocks("roof", "a", TENTH));
    stream.get(3).setRateHz(2e6);

    bench.send(stream.subList(0, 20)).restart();
    bench.send(stream.subList(20, 50));

    assertThat(bench.payloads()).containsExactly("cccccc");
    assertThat(bench.alerts("gap")).extracting(Alert::getMeasured).containsExactly(31.0 * TENTH);
  }

  private static IqBlock moved(IqBlock block, long samples) {
    IqBlock moved = Blocks.with(block, block.getFirstSample() + samples, block.getSamples());
    moved.setEndOfStream(block.getEndOfStream());
    return moved;
  }
}
