package io.chirpwatch.jobs;

import static io.chirpwatch.jobs.LiveListenOperator.TICKS_UNTIL_RETIRED;
import static io.chirpwatch.jobs.LiveListenOperator.TICKS_UNTIL_SILENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Position;
import io.chirpwatch.schemas.Spectrum;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListenOperatorTest {
  private static final String UPLINK = "4004030201000100010a0b0c0d0e";
  private static final int TENTH = Scene.RATE / 10;

  /** The second frame is on the air from 1.05 s to 1.3 s. The third clips. */
  private static final Scene SCENE =
      new Scene(3).frame(0.21, 7, UPLINK).frame(1.05, 10, "bbbbbb").frame(2.4, 8, "cccccc", 3);

  private static List<String> undisturbed;

  private final List<IqBlock> blocks = SCENE.blocks("roof", "a", TENTH);
  @AutoClose private final Bench bench = new Bench();

  @BeforeAll
  static void runUndisturbed() throws Exception {
    undisturbed = Bench.linesOf(SCENE.blocks("roof", "a", TENTH));
  }

  @Test
  void reportsFramesSpectraAndAlertsInTheSensorsOwnTerms() throws Exception {
    Position position = new Position(44.5, 11.3, null);
    blocks.forEach(block -> block.setFullScaleDbm(-30.0));
    blocks.forEach(block -> block.setPosition(position));

    bench.send(blocks);

    assertThat(bench.payloads()).containsExactly(UPLINK, "bbbbbb", "cccccc");
    Frame first = bench.frames.get(0);
    assertThat(first.getTime()).isBetween(Scene.START.plusMillis(209), Scene.START.plusMillis(211));
    assertThat(first.getFrequencyHz()).isCloseTo(868_101_500, within(50.0));
    assertThat(first.getPowerDbm()).isCloseTo(-50, within(0.5));
    assertThat(first.getDevice()).isEqualTo("01020304");
    assertThat(first.getRegion()).isEqualTo("EU868");
    assertThat(bench.alerts).extracting(Alert::getRule).containsExactly("overload");
    assertThat(bench.alerts.get(0).getPowerDbm())
        .isEqualTo(bench.frames.get(2).getPowerDbm())
        .isNotNull();
    assertThat(bench.spectra).extracting(Spectrum::getFullScaleDbm).containsOnly(-30.0);
    assertThat(bench.spectra).extracting(Spectrum::getDurationS).containsExactly(1.0, 1.0, 1.0);
    Spectrum spectrum = bench.spectra.get(0);
    assertThat(spectrum.getPosition()).isEqualTo(position);
    assertThat(spectrum.getFirstBinHz()).isEqualTo(868.1e6 - 125e3);
    // The scene's noise and the quantizer's, 2 (0.01^2 + 128^-2 / 12), spread over 250 kHz.
    assertThat(spectrum.getMeanDbfsPerHz().get(50)).isCloseTo(-90.75f, within(1f));
  }

  @Test
  void withoutACalibrationNoLevelIsInDbm() {
    assertThat(undisturbed)
        .allMatch(line -> line.contains("_dbm\":null"))
        .noneMatch(line -> line.matches(".*_dbm\":[^n].*"));
  }

  @ParameterizedTest
  @ValueSource(ints = {997, 65_536, 10_000_000})
  void theBlockSizeChangesNothing(int samples) throws Exception {
    assertThat(bench.send(SCENE.blocks("roof", "b", samples)).lines()).isEqualTo(undisturbed);
  }

  @Test
  void aRestartAfterEveryBlockChangesNothing() throws Exception {
    Collections.swap(blocks, 11, 13);
    for (IqBlock block : blocks) {
      bench.send(List.of(block)).restart();
    }
    assertThat(bench.send(blocks).lines()).isEqualTo(undisturbed);
    assertThat(bench.rejections).isEmpty();
  }

  @Test
  void repeatsAndReorderingChangeNothing() throws Exception {
    Collections.swap(blocks, 0, 2);
    Collections.swap(blocks, 28, 29);
    blocks.addAll(15, List.copyOf(blocks.subList(8, 12)));

    assertThat(bench.send(blocks).send(blocks).lines()).isEqualTo(undisturbed);
    assertThat(bench.rejections).isEmpty();
  }

  @Test
  void aLostBlockRaisesGapAndTheFramesAroundItDecode() throws Exception {
    IqBlock lost = blocks.remove(7);

    bench.send(blocks.subList(0, 25)).send(List.of(lost)).send(blocks.subList(25, 29));

    assertThat(bench.payloads()).containsExactly(UPLINK, "bbbbbb", "cccccc");
    Alert gap = bench.alerts.get(0);
    assertThat(gap.getRule()).isEqualTo("gap");
    assertThat(gap.getMeasured()).isEqualTo(TENTH);
    assertThat(gap.getTime()).isEqualTo(Scene.START.plusMillis(700));
    assertThat(bench.rejections).singleElement().asString().contains("too late");
  }

  @Test
  void aFrameThatIsBrokenOffSaysByWhat() throws Exception {
    Scene scene = new Scene(3).frame(0.2, 10, "aa".repeat(40)).frame(2.7, 10, "bb".repeat(40));
    List<IqBlock> broken = scene.blocks("roof", "a", TENTH);
    broken.subList(5, 9).clear();

    assertThat(bench.send(broken).frames)
        .extracting(Frame::getRejection)
        .containsExactly("gap", "cut-off");
  }

  @Test
  void aGapJustBeforeTheEndMarkIsSoonGivenUp() throws Exception {
    blocks.remove(22);

    bench.send(blocks).idle(LiveListenOperator.TICKS_AFTER_END_MARK);

    assertThat(bench.payloads()).containsExactly(UPLINK, "bbbbbb", "cccccc");
  }

  @Test
  void aQuietSensorsLastFrameComesOutOnce() throws Exception {
    List<IqBlock> fine = SCENE.blocks("roof", "a", TENTH / 10);
    bench.send(fine.subList(0, 27)).idle(TICKS_UNTIL_SILENT - 1);
    assertThat(bench.frames).isEmpty();

    assertThat(bench.idle(1).payloads()).containsExactly(UPLINK);

    bench.restart();
    bench.idle(TICKS_UNTIL_SILENT).send(fine.subList(27, fine.size()));
    assertThat(bench.payloads()).containsExactly(UPLINK, "bbbbbb", "cccccc");
  }

  @Test
  void aPauseMidFrameChangesNothing() throws Exception {
    bench.send(blocks.subList(0, 12)).idle(60).send(blocks.subList(12, 30));

    assertThat(bench.lines())
        .filteredOn(line -> !line.contains("\"silent\""))
        .isEqualTo(undisturbed);
  }

  @Test
  void aPauseDoesNotGiveUpOnAFrameThatALaterOneWillUncover() throws Exception {
    Scene collision =
        new Scene(1)
            .frame(0.1, 7, "aa".repeat(40), 0.02)
            .frame(0.14, 9, "0123456789".repeat(12), 0.6);
    List<IqBlock> all = collision.blocks("roof", "a", TENTH);

    bench.send(all.subList(0, 3)).idle(TICKS_UNTIL_SILENT).send(all.subList(3, 10));

    assertThat(bench.payloads())
        .containsExactlyInAnyOrder("aa".repeat(40), "0123456789".repeat(12));
  }

  @Test
  void whenAllHoldTooMuchTheLargestGivesWayAndListensOn() throws Exception {
    MemoryBound bound = new MemoryBound(4L * Scene.RATE);
    try (Bench neighbour = new Bench().holdWithin(bound)) {
      // Each of these waits for a beginning that never comes. None is near the bound by itself.
      for (int i = 0; i < 3; i++) {
        neighbour.send(SCENE.blocks("mast" + i, "a", TENTH).subList(1, 8));
      }
      bench.holdWithin(bound).send(blocks.subList(0, 3));
      assertThat(bench.rejections).isEmpty();
      assertThat(neighbour.rejections).singleElement().asString().contains("heap");

      neighbour.send(SCENE.blocks(neighbour.rejections.get(0).sensor(), "a", TENTH).subList(8, 30));
      assertThat(neighbour.payloads()).contains(UPLINK, "cccccc");
    }
    assertThat(bench.send(blocks).lines()).isEqualTo(undisturbed);
  }

  @Test
  void anOutageOfTheJobIsNotTheSensorsSilence() throws Exception {
    bench.send(blocks.subList(0, 12)).restart();
    bench.stall(86_400);

    assertThat(bench.send(blocks.subList(12, 30)).lines()).isEqualTo(undisturbed);
  }

  @Test
  void stateAndTimersReturnToZero() throws Exception {
    bench.send(blocks).send(SCENE.blocks("mast", "a", TENTH).subList(0, 15)).restart();
    assertThat(bench.stateEntries()).isEqualTo(2);
    assertThat(bench.timers()).isEqualTo(2);

    bench.idle(TICKS_UNTIL_RETIRED);
    assertThat(bench.restart()).as("the silent one's place").isLessThan(50_000);
    assertThat(bench.stateEntries()).isEqualTo(1);

    bench.stall((int) LiveListenOperator.LONGEST_SILENCE.toSeconds());
    bench.idle(TICKS_UNTIL_SILENT + 1).restart();

    assertThat(bench.stateEntries()).isZero();
    assertThat(bench.timers()).isZero();
    assertThat(bench.spectra).last().extracting(Spectrum::getDurationS).isEqualTo(0.5);
  }

  @Test
  void stateDoesNotGrowWithTheStream() throws Exception {
    List<IqBlock> noise = new Scene(20).blocks("roof", "a", TENTH);

    long early = bench.send(noise.subList(0, 55)).restart();
    long late = bench.send(noise.subList(55, 195)).restart();

    assertThat(late).isLessThan(early + 4 * TENTH).isLessThan(2L * Scene.RATE * 4);
  }

  @Test
  void aNewStreamFlushesTheOldAndStartsAfresh() throws Exception {
    List<IqBlock> retuned = SCENE.blocks("roof", "b", TENTH);
    retuned.forEach(block -> block.setCenterHz(868.3e6));

    bench.send(blocks.subList(0, 3)).send(retuned.subList(0, 10));
    bench.send(blocks.subList(2, 4)).send(retuned.subList(10, 30));

    assertThat(bench.payloads()).containsExactly(UPLINK, UPLINK, "bbbbbb", "cccccc");
    assertThat(bench.frames.get(1).getFrequencyHz()).isCloseTo(868_301_500, within(50.0));
    assertThat(bench.frames).extracting(Frame::getId).doesNotHaveDuplicates();
    assertThat(bench.rejections)
        .extracting(Rejection::place)
        .containsExactly("sample 75000 of stream a");
  }

  @Test
  void aStreamThatWasPushedAsideGoesOnOnceTheOtherEnds() throws Exception {
    bench.send(blocks.subList(0, 8)).send(new Scene(0.1).blocks("roof", "b", TENTH));

    assertThat(bench.send(blocks.subList(8, 30)).payloads())
        .containsExactly(UPLINK, "bbbbbb", "cccccc");
  }

  @Test
  void aWildClockOrIndexDisturbsNoOtherSensor() throws Exception {
    List<IqBlock> mixed = new ArrayList<>();
    List<IqBlock> wild = SCENE.blocks("mast", "a", TENTH);
    for (int i = 0; i < blocks.size(); i++) {
      wild.get(i).setOriginTime(Instant.parse("2099-01-01T00:00:00Z"));
      wild.get(i).setFirstSample(wild.get(i).getFirstSample() + (1L << 40));
      mixed.addAll(List.of(wild.get(i), blocks.get(i)));
    }

    assertThat(bench.send(mixed).lines())
        .filteredOn(line -> line.contains("\"roof\""))
        .isEqualTo(undisturbed);
    assertThat(bench.frames).filteredOn(frame -> frame.getStartSample() > 1L << 40).hasSize(3);
    assertThat(bench.alerts).extracting(Alert::getRule).doesNotContain("gap");
  }

  @Test
  void overloadComesOnceInTenSeconds() throws Exception {
    Scene clipping = new Scene(12);
    for (double atS = 0.5; atS < 12; atS++) {
      clipping.frame(atS, 7, "0102", 3);
    }

    bench.send(clipping.blocks("roof", "a", TENTH));

    assertThat(bench.frames).hasSize(12);
    assertThat(bench.alerts).extracting(Alert::getRule).containsExactly("overload", "overload");
  }
}
