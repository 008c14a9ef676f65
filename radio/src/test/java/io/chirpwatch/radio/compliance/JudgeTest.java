package io.chirpwatch.radio.compliance;

import static io.chirpwatch.radio.compliance.Bench.START;
import static io.chirpwatch.radio.compliance.Verdict.FAIL;
import static io.chirpwatch.radio.compliance.Verdict.INCONCLUSIVE;
import static io.chirpwatch.radio.compliance.Verdict.PASS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JudgeTest {
  @Test
  void aSoundTransmitterPassesAndMatchesThePaper() {
    Judgement judgement = new Bench(1, 45).judge();
    assertThat(verdicts(judgement)).containsOnly(PASS);
    assertThat(judgement.findings()).isEmpty();
    assertThat(judgement.occupiedBandwidthHz()).isCloseTo(1.045 * 125e3, within(1.5e3));
    assertThat(judgement.spectrumDistanceDb()).isLessThan(1);
    // At 300 kHz out the paper's skirt is 22.7 dB under the mask; one frame's ripple takes a few.
    assertThat(judgement.maskMarginDb()).isBetween(17.7, 22.7);
  }

  @Test
  void aSpurBreaksTheMaskAtItsOwnLevelAndPlace() {
    Judgement judgement = new Bench(2, 38).spur(-400e3, -35).judge();
    assertThat(verdicts(judgement)).containsExactly(FAIL, FAIL, PASS);
    Finding mask = judgement.findings().get(0);
    assertThat(mask.measured()).isCloseTo(14 - 35, within(1.5));
    assertThat(mask.limit()).isCloseTo(-36, within(1e-6));
    assertThat(mask.unit()).isEqualTo("dBm/1kHz");
    assertThat(mask.offsetHz()).isCloseTo(-400e3, within(500.0));
    assertThat(mask.assumptions()).anyMatch(line -> line.contains("14 dBm"));
    assertThat(judgement.maskMarginDb()).isEqualTo(mask.limit() - mask.measured());
    Finding shape = judgement.findings().get(1);
    assertThat(shape.message())
        .matches("A spur of -3[45].\\d dBc, 400 kHz below the carrier, starts.*");
    assertThat(shape.measured()).isCloseTo(-35, within(0.3));

    Curves curves = mask.curves();
    int spur = (int) Math.round((-400e3 - curves.firstOffsetHz()) / curves.stepHz());
    int carrier = (int) Math.round(-curves.firstOffsetHz() / curves.stepHz());
    assertThat(curves.measured().get(spur)).isCloseTo(14 - 35, within(1.5f));
    assertThat(curves.limit().get(spur)).isEqualTo(-36);
    assertThat(curves.noise().get(spur)).isCloseTo(14 - 38 - 21, within(1.5f));
    assertThat(curves.ideal().get(carrier)).isCloseTo(14 - 21, within(1.5f));
    assertThat(curves.limit().get(carrier)).isNaN();
  }

  @ParameterizedTest
  @CsvSource({"-47, FAIL", "-53, PASS"})
  void theLimitOf50DbUnderTheCarrierDivides(double dbc, Verdict verdict) {
    assertThat(new Bench(3, 55).spur(-400e3, dbc).judge().mask().verdict()).isEqualTo(verdict);
  }

  @Test
  void aCarrierLeakBreaksOnlyTheShape() {
    Judgement judgement = new Bench(4, 38).spur(0, -16).judge();
    assertThat(verdicts(judgement)).containsExactly(PASS, FAIL, PASS);
    assertThat(judgement.findings().get(0).message()).startsWith("A carrier leak");
    assertThat(judgement.findings().get(0).measured()).isCloseTo(-16, within(1.0));
  }

  @ParameterizedTest
  @CsvSource({"-29, PASS, PASS", "-11, FAIL, FAIL"})
  void phaseNoiseRaisesTheSkirts(double dbc, Verdict mask, Verdict band) {
    Judgement judgement = new Bench(5, 38).phaseNoise(dbc).judge();
    assertThat(verdicts(judgement)).containsExactly(mask, FAIL, band);
    assertThat(judgement.shape().reason()).startsWith("A raised skirt");
  }

  @Test
  void aSpurThatChirpsWithTheFrameIsItsOwn() {
    Judgement judgement = new Bench(6, 40).copy(-400e3, -20, 0).judge();
    assertThat(verdicts(judgement)).startsWith(FAIL, FAIL);
    assertThat(judgement.shape().reason()).contains("that copies the frame, 400");
  }

  @Test
  void aSpurIsCaughtDespiteANeighbourAndAnEcho() {
    Bench bench = new Bench(7, 40).copy(0, -6, 3).neighbour(400e3, 0, 30_000).spur(-400e3, -35);
    assertThat(bench.judge().findings().get(0).offsetHz()).isCloseTo(-400e3, within(500.0));
  }

  static Stream<Named<UnaryOperator<Bench>>> innocents() {
    return Stream.of(
        named("echo", b -> b.copy(0, -3, 5)),
        named("long echo", b -> b.copy(0, -6, 40)),
        named("mirror image", b -> b.mirror(-20)),
        named("birdie", b -> b.tone(-450e3, -20, 0, b.end + START)),
        named("DC that moves with the frame", b -> b.spur(100e3, -15)),
        named("carrier that starts late", b -> b.tone(-450e3, -20, START + 6000, b.end)),
        named("carrier that starts early", b -> b.tone(-450e3, -20, START - 6000, b.end)),
        named("carrier that stops early", b -> b.tone(-450e3, -20, START, b.end - 6000)),
        named("carrier that stops late", b -> b.tone(-450e3, -20, START, b.end + 6000)),
        named(
            "two bursts at the edges",
            b ->
                b.tone(-450e3, -20, START, START + 30_000)
                    .tone(-450e3, -20, b.end - 30_000, b.end)),
        named("neighbour", b -> b.neighbour(-400e3, 0, 40_000)),
        named("neighbour at the very same time", b -> b.neighbour(-400e3, -10, 100)),
        named("next channel at the very same time", b -> b.neighbour(-200e3, 0, -100)),
        named("twin that half overlaps", b -> b.neighbour(70e3, 0, 100)),
        named("twin just beside", b -> b.neighbour(130e3, -12, 100)),
        named("strong twin with a fault", b -> b.neighbour(400e3, 6, 100).spur(-400e3, -25)),
        named("decoded twin", b -> b.neighbour(9e3, -9, 100).spur(-400e3, -35).othersDecoded()),
        named("overwhelming birdie", b -> b.tone(-450.1e3, 10, 0, b.end + START)),
        named("FSK at the very same time", b -> b.spur(-390e3, -20).spur(-410e3, -20)),
        named("collision", b -> b.neighbour(3e3, -6, 9000)),
        named("rounding that hides the noise", b -> b.converter(x -> Math.rint(x * 32) / 32)));
  }

  @ParameterizedTest
  @MethodSource("innocents")
  void neverBlamesTheTransmitterFor(UnaryOperator<Bench> circumstance) {
    assertThat(circumstance.apply(new Bench(8, 42)).judge().findings()).isEmpty();
  }

  @Test
  void anEchoAndAMirrorImageDoNotEvenCostThePass() {
    assertThat(verdicts(new Bench(9, 42).copy(0, -6, 3).mirror(-25).judge())).containsOnly(PASS);
  }

  @Test
  void clippingIsAnOverload() {
    Judgement judgement =
        new Bench(10, 50).converter(x -> Math.max(-1, Math.min(1, 15 * x))).judge();
    assertThat(verdicts(judgement)).containsOnly(INCONCLUSIVE);
    assertThat(judgement.findings()).extracting(Finding::rule).containsExactly(Rule.OVERLOAD);
  }

  @Test
  void soIsClippingAtATwelveBitRail() {
    Bench bench = new Bench(10, 50, 868.1e6, 868.1e6);
    Judgement judgement = bench.converter(x -> Math.max(-1 / 16.0, Math.min(1 / 16.0, x))).judge();
    assertThat(judgement.findings()).extracting(Finding::rule).containsExactly(Rule.OVERLOAD);
  }

  @ParameterizedTest
  @ValueSource(doubles = {868.105e6, 868.13e6})
  void aFaultNearTheCentreIsNotTakenForTheSensorsHarmonic(double carrierHz) {
    Judgement judgement = new Bench(18, 40, 868.1e6, carrierHz).spur(0, -10).judge();
    assertThat(judgement.findings()).extracting(Finding::rule).containsExactly(Rule.SHAPE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 16, 22})
  void noiseAboveTheMaskIsInconclusive(double snrDb) {
    Judgement judgement = new Bench(11, snrDb).judge();
    assertThat(judgement.mask().verdict()).isEqualTo(INCONCLUSIVE);
    assertThat(judgement.maskMarginDb()).isNull();
    assertThat(judgement.findings()).isEmpty();
  }

  @Test
  void aSpurWhoseStartWasNotRecordedNeitherFailsNorPasses() {
    Judgement judgement = new Bench(12, 40).spur(-400e3, -30).recordedFrom(START - 100).judge();
    assertThat(verdicts(judgement)).startsWith(INCONCLUSIVE, INCONCLUSIVE);
  }

  @ParameterizedTest
  @CsvSource({
    "868.5e6, 40, PASS",
    "868.56e6, 40, INCONCLUSIVE",
    "868.62e6, 40, FAIL",
    "868.62e6, -5, FAIL",
    "868.5e6, -5, INCONCLUSIVE"
  })
  void theSweepMustStayInASubBand(double carrierHz, double snrDb, Verdict verdict) {
    Judgement judgement = new Bench(13, snrDb, 868.2e6, carrierHz).judge();
    assertThat(judgement.band().verdict()).isEqualTo(verdict);
    assertThat(judgement.findings().isEmpty()).isEqualTo(verdict != FAIL);
  }

  @Test
  void aFlawlessTransmitterIsNotBlamedForThePowerThatWeAssume() {
    Judgement judgement = new Bench(14, 60, 869.3e6, 869.4625e6).judge();
    assertThat(judgement.findings()).isEmpty();
    assertThat(judgement.mask().reason()).contains("flawless", "27 dBm");
  }

  @Test
  void withNoMaskOnlyTheOtherRulesJudge() {
    Judgement kr =
        new Bench(15, 40, 922e6, 922.1e6)
            .spur(-400e3, -30)
            .judge(Rules.builtIn().plan("KR920", 922e6, Bench.RATE_HZ));
    assertThat(verdicts(kr)).containsExactly(INCONCLUSIVE, FAIL, INCONCLUSIVE);
    assertThat(kr.mask().reason()).contains("no mask for KR920");
    Judgement unknown = new Bench(16, 40).judge(Rules.builtIn().plan(null, null, Bench.RATE_HZ));
    assertThat(verdicts(unknown)).containsExactly(INCONCLUSIVE, PASS, INCONCLUSIVE);
  }

  @Test
  void aDecodedCollisionIsTakenOutBeforeJudging() {
    assertThat(verdicts(new Bench(19, 42).neighbour(50e3, 6, 40_000).judge()))
        .contains(INCONCLUSIVE);
    assertThat(verdicts(new Bench(19, 42).neighbour(50e3, 6, 40_000).othersDecoded().judge()))
        .containsOnly(PASS);
    Bench leaky = new Bench(19, 42).neighbour(3e3, 6, 40_000).spur(0, -18).othersDecoded();
    assertThat(leaky.judge().shape().reason()).startsWith("A carrier leak");
  }

  @Test
  void aMirrorImageIsNotBlamedForWhereItLies() {
    Judgement judgement = new Bench(20, 10, 868.4e6, 868.65e6).imageOfAnother().judge();
    assertThat(judgement.findings()).isEmpty();
    assertThat(judgement.band().reason()).contains("mirror image");
  }

  @Test
  void norIsWhatMayBeAnAlias() {
    assertThat(new Bench(21, 10, 867.72e6, 868.65e6).judge().findings()).isEmpty();
  }

  @Test
  void everyFindingHasFourCurvesAndTopsItsLimitWhereItSays() {
    List<Finding> findings = new ArrayList<>();
    findings.addAll(new Bench(22, 40).spur(0, -12).judge().findings());
    findings.addAll(new Bench(22, 40).phaseNoise(-11).judge().findings());
    findings.addAll(new Bench(22, 5, 868.2e6, 868.62e6).judge().findings());
    assertThat(findings).hasSize(5);
    for (Finding finding : findings) {
      Curves curves = finding.curves();
      assertThat(List.of(curves.measured(), curves.ideal(), curves.noise()))
          .allSatisfy(
              curve -> assertThat(curve).hasSameSizeAs(curves.limit()).noneMatch(v -> v.isNaN()));
      // A band finding names the edge of the sweep, where it has fallen off.
      double hz = finding.offsetHz() * (finding.rule() == Rule.BAND ? 0.85 : 1);
      int at = (int) Math.round((hz - curves.firstOffsetHz()) / curves.stepHz());
      assertThat(curves.measured().get(at))
          .as(finding.message())
          .isGreaterThan(curves.limit().get(at));
    }
  }

  @Test
  void theMarkedFaultLiesWhereItWasPut() {
    List<Finding> spur = new Bench(2, 38).spur(-400e3, -35).judge().findings();
    assertMarked(spur.get(0), Fault.Kind.EMISSION, -400e3, -400e3);
    assertMarked(spur.get(1), Fault.Kind.SPUR, -400e3, -400e3);
    Finding leak = new Bench(4, 38).spur(0, -16).judge().findings().get(0);
    assertMarked(leak, Fault.Kind.CARRIER_LEAK, 0, 0);
    Fault skirts = new Bench(22, 40).phaseNoise(-11).judge().findings().get(1).curves().fault();
    assertThat(skirts.kind()).isEqualTo(Fault.Kind.SKIRTS);
    assertThat(skirts.spans())
        .containsExactlyInAnyOrder(new Span(-500e3, -125e3), new Span(125e3, 500e3));

    // The sub-band ends at 868.6 MHz, and a sweep 62.5 kHz above its carrier.
    Finding band = new Bench(22, 5, 868.2e6, 868.62e6).judge().findings().get(0);
    assertMarked(band, Fault.Kind.OUT_OF_BAND, -20e3, 62.5e3);
    assertThat(band.curves().fault().subBand().highHz()).isCloseTo(-20e3, within(1e3));
  }

  private static void assertMarked(Finding finding, Fault.Kind kind, double lowHz, double highHz) {
    Fault fault = finding.curves().fault();
    assertThat(fault.kind()).isEqualTo(kind);
    assertThat(fault.spans()).hasSize(1);
    assertThat(fault.spans().get(0).lowHz()).isCloseTo(lowHz, within(5e3));
    assertThat(fault.spans().get(0).highHz()).isCloseTo(highHz, within(5e3));
  }

  @Test
  void theLevelAtTheSensorIsInDbmOnlyWithACalibration() {
    Finding plain = new Bench(23, 40).spur(0, -12).judge().findings().get(0);
    assertThat(plain.assumptions()).anyMatch(line -> line.contains("-20.0 dBFS"));
    assertThat(plain.toString()).doesNotContain("dBm");
    Finding calibrated = new Bench(23, 40).spur(0, -12).calibrated(-30).judge().findings().get(0);
    assertThat(calibrated.assumptions()).anyMatch(line -> line.contains("-50.0 dBm"));
  }

  @ParameterizedTest
  @CsvSource({
    // 150 kHz under 868 MHz, the newer edition allows -27 dBm and the older -30.
    "v3.1.1, 868.1e6, -250e3, -42.5, PASS",
    "v2.4.1, 868.1e6, -250e3, -42.5, INCONCLUSIVE",
    "v2.4.1, 868.1e6, -250e3, -39, FAIL",
    "fcc, 902.3e6, -500e3, -34, PASS",
    "fcc, 902.3e6, -500e3, -28, FAIL",
    "fcc, 915.1e6, -500e3, -28, INCONCLUSIVE"
  })
  void theRuleSetDecides(String set, double hz, double spurHz, double dbc, Verdict verdict) {
    ListeningPlan plan = Rules.builtIn().withRuleSet(set).plan(null, hz + 1e5, Bench.RATE_HZ);
    assertThat(new Bench(24, 50, hz + 1e5, hz).spur(spurHz, dbc).judge(plan).mask().verdict())
        .isEqualTo(verdict);
  }

  @Test
  void aLowerAssumedPowerLeavesRoomForASpur() {
    ListeningPlan plan = Rules.builtIn().withAssumedPowerDbm(0).plan(null, 868.2e6, Bench.RATE_HZ);
    assertThat(new Bench(25, 45).spur(-400e3, -42).judge(plan).mask().verdict()).isEqualTo(PASS);
  }

  @Test
  void aWronglyNamedRegionBlamesNobody() {
    ListeningPlan plan = Rules.builtIn().plan("EU868", 433.3e6, Bench.RATE_HZ);
    assertThat(new Bench(17, 40, 433.3e6, 433.175e6).judge(plan).findings()).isEmpty();
  }

  private static List<Verdict> verdicts(Judgement j) {
    return List.of(j.mask().verdict(), j.shape().verdict(), j.band().verdict());
  }
}
