package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.radio.phy.CodingRate;
import io.chirpwatch.radio.phy.Crc;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Rejection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** At 500 kS/s a chip is 4 samples, and an SF8 symbol 1,024. */
class ReportedTest {
  private final Reported reported = new Reported(500e3, 10_000, List.of());

  private static Reception frame(long start, double offsetHz, int sf) {
    return new Reception(
        start,
        start + 40_000,
        offsetHz,
        125e3,
        sf,
        false,
        8,
        0x34,
        CodingRate.CR_4_5,
        false,
        false,
        null,
        Crc.BAD,
        0,
        -40,
        null,
        List.of(),
        Rejection.BAD_CRC);
  }

  @ParameterizedTest
  @CsvSource({
    "50000, 0, 8, false",
    "50005, 300, 8, false",
    "48976, 0, 8, false",
    "50100, 0, 8, true",
    "50000, 4000, 8, true",
    "50000, 0, 9, true",
    "60240, 0, 8, true"
  })
  void knowsAnotherEstimateOfAFrameFromAFrameThatCollides(
      long start, double offsetHz, int sf, boolean isNew) {
    reported.add(frame(50_000, 0, 8));
    assertThat(reported.add(frame(start, offsetHz, sf))).isEqualTo(isNew);
  }

  @Test
  void theMarkStandsForTheFramesBeforeIt() {
    assertThat(reported.add(frame(9_999, 0, 8))).isFalse();
    assertThat(reported.add(frame(10_000, 0, 8))).isTrue();

    reported.moveMarkTo(50_001);
    reported.moveMarkTo(0);

    assertThat(reported.sightings()).isEmpty();
    assertThat(reported.add(frame(10_000, 0, 8))).isFalse();
  }
}
