package io.chirpwatch.radio.compliance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.chirpwatch.radio.phy.Channel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListeningPlanTest {
  private final Rules rules = Rules.builtIn();

  @Test
  void listensOnTheRegionsChannelsInView() {
    ListeningPlan plan = rules.plan(null, 868.3e6, 600e3);
    assertThat(plan.channels())
        .containsExactly(
            new Channel(-200e3, 125e3),
            new Channel(0, 125e3),
            new Channel(0, 250e3),
            new Channel(200e3, 125e3));
    assertThat(plan.assumptions().get(0)).contains("EU868 is assumed", "868.3 MHz");
  }

  @ParameterizedTest
  @CsvSource({"866e6, EU868", "433.92e6, EU433", "923e6, US915", "870.4e6, EU868", "100e6,"})
  void theFirstRegionThatHoldsTheCentreIsAssumed(double centerHz, String region) {
    assertThat(rules.plan(null, centerHz, 2e6).regionName()).isEqualTo(region);
  }

  @Test
  void ofTooManyChannelsTheFirstListedAreKeptAndItSaysSo() {
    String file =
        """
        {"regions": [{"name": "EU868", "more_channels": [
          {"first_hz": 867000500, "step_hz": 1000, "count": 1000, "bandwidth_hz": 125000}]}]}""";

    ListeningPlan plan = Rules.parse(file.getBytes(UTF_8), "file").plan(null, 867.8e6, 2e6);

    assertThat(plan.channels()).hasSize(256).containsAll(rules.plan(null, 867.8e6, 2e6).channels());
    assertThat(plan.assumptions()).anyMatch(line -> line.contains("first 256 of the 1009"));
  }

  @Test
  void namesTheRegionsThatLostOnPrecedence() {
    assertThat(rules.plan(null, 923e6, 2e6).assumptions().get(0))
        .contains("AU915 or AS923 or KR920", "--region");
  }

  @Test
  void aNamedRegionWinsAndSaysThatItHasNoMask() {
    ListeningPlan plan = rules.plan("as923", 923.3e6, 500e3);
    assertThat(plan.channels())
        .containsExactly(new Channel(-100e3, 125e3), new Channel(100e3, 125e3));
    assertThat(plan.assumptions()).anyMatch(line -> line.contains("no mask for AS923"));
  }

  @Test
  void fallsBackToTheCentreWhenNoChannelIsInView() {
    ListeningPlan plan = rules.plan(null, 433.92e6, 250e3);
    assertThat(plan.regionName()).isEqualTo("EU433");
    assertThat(plan.channels())
        .containsExactly(new Channel(0, 62.5e3), new Channel(0, 125e3), new Channel(0, 250e3));
    assertThat(rules.plan(null, 433.92e6, 48e3).channels()).isEmpty();
  }

  @Test
  void noRegionAppliesWithoutACentre() {
    ListeningPlan plan = rules.plan("EU868", null, 2e6);
    assertThat(plan.regionName()).isNull();
    assertThat(plan.channels()).hasSize(4).allMatch(channel -> channel.offsetHz() == 0);
    assertThat(plan.assumptions().get(0)).contains("unknown");
  }

  @Test
  void anUnknownRegionListsTheKnownOnes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> rules.plan("EU686", null, 2e6))
        .withMessage(
            "unknown region 'EU686'; use one of EU868, EU433, US915, AU915, AS923, KR920, IN865");
  }
}
