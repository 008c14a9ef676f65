package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules that change under a running operator. The app module does it through a broker. */
class RuleChangeTest {
  /** Its one channel is not the scene's. */
  private static final String ELSEWHERE =
      """
      {"base": "none", "regions": [{"name": "Lab", "from_hz": 868e6, "to_hz": 869e6,
        "channels": [{"use": "tests", "first_hz": 868.19e6, "bandwidth_hz": 62500}]}]}""";

  /** The second frame is on the air from 1.05 s to 1.3 s. */
  private final List<IqBlock> blocks =
      new Scene(3)
          .frame(0.21, 7, "aaaaaa")
          .frame(1.05, 10, "bbbbbb")
          .frame(2.6, 8, "cccccc")
          .blocks("roof", "a", Scene.RATE / 10);

  @AutoClose private final Bench bench = new Bench();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFrameInFlightOutlivesItsChannel(boolean restarts) throws Exception {
    bench.send(blocks.subList(0, 12)).publish(ELSEWHERE);
    if (restarts) {
      bench.restart();
    }
    bench.send(blocks.subList(12, 22)).publish(null).send(blocks.subList(22, 30));

    assertThat(bench.frames)
        .extracting(frame -> frame.getPayload() + " " + frame.getRegion())
        .containsExactly("aaaaaa EU868", "bbbbbb Lab", "cccccc EU868");
    assertThat(bench.spectra).hasSize(3);
  }

  @Test
  void occupancyFollowsAPlanThatGainsChannels() throws Exception {
    String three = ELSEWHERE.replace("868.19e6", "868.01e6, \"step_hz\": 90e3, \"count\": 3");
    bench.send(blocks.subList(0, 12)).publish(three).send(blocks.subList(12, 30));

    assertThat(bench.rejections).isEmpty();
    assertThat(bench.spectra).hasSize(3);
    assertThat(bench.spectra.get(1).getChannelOccupancy())
        .extracting(channel -> channel.getFrequencyHz())
        .containsExactly(868.01e6, 868.1e6, 868.19e6);
    assertThat(bench.spectra.get(1).getChannelOccupancy().get(1).getBusy()).isPositive();
  }

  @Test
  void aBadUpdateIsRefusedAndTheLastGoodOneStays() throws Exception {
    bench.publish(ELSEWHERE.replace("868.19e6", "868.1e6").replace("62500", "125000"));
    bench.publish("{\"detector\": \"loud\"}").publish("").publish("[".repeat(100_000)).restart();

    assertThat(bench.send(blocks).frames)
        .extracting(Frame::getRegion)
        .containsOnly("Lab")
        .hasSize(3);
    assertThat(bench.rejections).extracting(Rejection::sensor).containsOnly("(rules)").hasSize(3);
    assertThat(bench.rejections.get(0).reason()).contains("detector", "stay as they were");
  }

  @Test
  void rulesThatLackTheJobsRegionAreRefused() {
    RuleUpdates updates = new RuleUpdates(Setup.defaults().withRegion("EU868"));

    assertThat(updates.read(Bench.ruleRecord(ELSEWHERE)).refusal().reason()).contains("EU868");
  }
}
