package io.chirpwatch.radio.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelizerTest {
  private static final double RATE_HZ = 2e6;
  private static final int SIZE = 4096;
  private static final int DECIMATION = 8;
  private static final int BLOCKS = 3;

  private Channelizer.Tap tap;
  private long first;

  /** Three blocks of a tap at 300 kHz, for a tone whose phase is 0 at the first block's start. */
  private float[][] tapped(long firstBlock, double toneHz) {
    first = firstBlock * (SIZE / 8 * 7);
    SampleArray samples = new SampleArray(RATE_HZ, first - SIZE, (BLOCKS + 2) * SIZE);
    for (int i = 0; i < samples.re().length; i++) {
      double angle = 2 * Math.PI * toneHz / RATE_HZ * (i - SIZE);
      samples.re()[i] = (float) Math.cos(angle);
      samples.im()[i] = (float) Math.sin(angle);
    }
    Channelizer channelizer = new Channelizer(samples, SIZE, 2);
    tap = channelizer.tap(300e3, 60e3, 80e3, DECIMATION);
    float[][] out = new float[2][BLOCKS * tap.count()];
    for (int block = 0; block < BLOCKS; block++) {
      tap.extractLess(
          0, 0, channelizer.load(firstBlock + block), out[0], out[1], block * tap.count());
    }
    return out;
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 5, -3, 1L << 45})
  void aToneKeepsItsAmplitudeAndPhaseAcrossBlocks(long firstBlock) {
    double toneHz = 271_234;
    float[][] out = tapped(firstBlock, toneHz);
    for (int i = 0; i < out[0].length; i++) {
      double turns = (toneHz - tap.centerHz()) / RATE_HZ * i * DECIMATION - tap.turnsAt(first);
      assertThat((double) out[0][i]).isCloseTo(Math.cos(2 * Math.PI * turns), within(1e-3));
      assertThat((double) out[1][i]).isCloseTo(Math.sin(2 * Math.PI * turns), within(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {400_100, 200_100, 550_100, -300_100})
  void neighboursAndAliasesAre60DbDown(double toneHz) {
    float[][] out = tapped(0, toneHz);
    int count = out[0].length;
    assertThat(Kernels.FASTEST.power(out[0], out[1], new float[count], count) / count)
        .isLessThan(1e-6f);
  }

  @Test
  void aKeptBlockIsNotSpoiltByOlderBlocksOrOtherSamples() {
    SampleArray samples = new SampleArray(RATE_HZ, 0, 8 * SIZE);
    Random random = new Random(2);
    for (int i = 0; i < samples.re().length; i++) {
      samples.re()[i] = (float) random.nextGaussian();
    }
    Channelizer channelizer = new Channelizer(samples, SIZE, 2);
    float[][] powers = new float[3][SIZE];
    channelizer.load(5).addPowerTo(powers[0]);
    channelizer.load(3).addPowerTo(powers[1]);
    channelizer.load(5, new SampleArray(RATE_HZ, 0, 8 * SIZE));
    Arrays.fill(samples.re(), 0);
    channelizer.load(5).addPowerTo(powers[2]);
    assertThat(powers[2]).isEqualTo(powers[0]).isNotEqualTo(powers[1]);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2.4, 2, 2.0001, 1.9999})
  void theResamplerReadsAToneBetweenItsSamples(double step) {
    double cycles = 0.11;
    float[] re = new float[800];
    float[] im = new float[800];
    for (int i = 0; i < re.length; i++) {
      re[i] = (float) Math.cos(2 * Math.PI * cycles * i);
      im[i] = (float) Math.sin(2 * Math.PI * cycles * i);
    }
    float[][] out = new float[2][300];
    for (double oversampling : new double[] {1, 4}) {
      Resampler.forOversampling(oversampling)
          .read(
              re,
              im,
              (long) (20.3 * Resampler.ONE),
              (long) (step * Resampler.ONE),
              300,
              out[0],
              out[1]);
      for (int i = 0; i < 300; i++) {
        double angle = 2 * Math.PI * cycles * (20.3 + step * i);
        assertThat((double) out[0][i]).isCloseTo(Math.cos(angle), within(1.5e-2));
        assertThat((double) out[1][i]).isCloseTo(Math.sin(angle), within(1.5e-2));
      }
    }
  }
}
