package io.chirpwatch.radio.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OccupancyTest {
  private static final double RATE_HZ = 1e6;
  private static final double WIDTH_HZ = 125e3;

  @ParameterizedTest
  @CsvSource({"0.3, 0", "0.3, 30", "0.05, 10", "0.85, 3", "1, 10", "0, 0"})
  void anFskBurstFillsItsOwnBandForItsOwnTime(double share, double snrDb) {
    Random random = new Random(1);
    SampleArray samples = new SampleArray(RATE_HZ, 0, (int) RATE_HZ);
    double amplitude = 0.01 * Math.sqrt(2 * WIDTH_HZ / RATE_HZ * Math.pow(10, snrDb / 10));
    double angle = 0;
    double deviationHz = 0;
    for (int i = 0; i < samples.re().length; i++) {
      deviationHz = i % 100 == 0 ? (random.nextBoolean() ? 10e3 : -10e3) : deviationHz;
      angle += 2 * Math.PI * (300e3 + deviationHz) / RATE_HZ;
      double on = i < share * RATE_HZ ? amplitude : 0;
      // The sensor's own constant lies in the middle band.
      samples.re()[i] = (float) (0.01 * random.nextGaussian() + on * Math.cos(angle) + 0.05);
      samples.im()[i] = (float) (0.01 * random.nextGaussian() + on * Math.sin(angle));
    }
    List<Occupancy.Band> bands =
        List.of(
            new Occupancy.Band(300e3, WIDTH_HZ),
            new Occupancy.Band(0, WIDTH_HZ),
            new Occupancy.Band(-300e3, WIDTH_HZ));
    List<SpectrumWindow> windows = new ArrayList<>();
    new SpectrumWindows(samples, 1024, (long) RATE_HZ, Long.MIN_VALUE, bands).finish(windows::add);

    assertThat((double) windows.get(0).busy(0)).isCloseTo(share, within(0.01));
    assertThat(windows.get(0).busy(1)).isZero();
    assertThat(windows.get(0).busy(2)).isZero();
  }
}
