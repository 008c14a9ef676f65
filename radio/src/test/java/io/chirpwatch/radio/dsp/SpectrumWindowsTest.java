package io.chirpwatch.radio.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumWindowsTest {
  private static final double RATE_HZ = 256e3;
  private static final int BINS = 256;

  @Test
  void noiseOfKnownDensityReadsRightInEveryBin() {
    SpectrumWindow window = windows(noise(0, 1_000_000, 0.01), 1_000_000).get(0);
    for (float level : window.meanDbfs()) {
      assertThat((double) level).isCloseTo(-20 - 10 * Math.log10(BINS), within(0.3));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-100e3, 0, 37.4e3})
  void aTonesBinsSumToItsPowerAtItsFrequency(double hz) {
    SampleArray samples = new SampleArray(RATE_HZ, 0, 5000);
    addTone(samples, hz, 0.1, 0, 5000);
    SpectrumWindow window = windows(samples, 5000).get(0);
    int bin = (int) Math.round((hz - window.firstOffsetHz()) / window.binHz());
    float[] mean = window.meanDbfs();
    double power = 0;
    for (int i = bin - 2; i <= bin + 2; i++) {
      power += Math.pow(10, mean[i] / 10);
    }
    assertThat(power).isCloseTo(0.01, within(1e-5));
    assertThat(mean[bin + 40]).isLessThan(-110);
  }

  @Test
  void aBurstShowsInFullInThePeakAndDilutedInTheMean() {
    SampleArray samples = new SampleArray(RATE_HZ, 0, 100 * BINS);
    addTone(samples, 10e3, 0.5, 20 * BINS, 30 * BINS);
    SpectrumWindow window = windows(samples, 100 * BINS).get(0);
    int bin = BINS / 2 + 10;
    // The Hann window spreads a tone over 1.5 bins.
    assertThat((double) window.peakDbfs()[bin]).isCloseTo(10 * Math.log10(0.25 / 1.5), within(.01));
    assertThat(window.peakDbfs()[bin] - window.meanDbfs()[bin]).isCloseTo(10, within(0.01f));
  }

  @Test
  void windowsSitOnTheAbsoluteGridAndPartialOnesGiveTheirRealSpan() {
    long grid = 5_000_000_000L;
    SampleArray samples = new SampleArray(RATE_HZ, grid - 300, 1310);
    addTone(samples, 10e3, 0.1, 0, 1310);
    List<SpectrumWindow> windows = windows(samples, 1000);
    assertThat(windows)
        .extracting(w -> w.startSample() - grid, w -> w.endSample() - grid)
        .containsExactly(tuple(-300L, 0L), tuple(0L, 1000L), tuple(1000L, 1010L));
    for (SpectrumWindow window : windows) {
      double power = 0;
      for (float level : window.meanDbfs()) {
        power += Math.pow(10, level / 10);
      }
      assertThat(power).isCloseTo(0.01, within(1e-5));
    }
  }

  @ParameterizedTest
  @CsvSource({"997, false", "97, true", "65536, true"})
  void neitherBlockSizeNorRestartsChangeAnything(int block, boolean restart) {
    SampleArray all = noise(1234, 20_000, 0.3);
    Held held = new Held(all);
    List<SpectrumWindow> out = new ArrayList<>();
    SpectrumWindows windows = new SpectrumWindows(held, BINS, 3000, Long.MIN_VALUE, List.of());
    while (held.end < all.end()) {
      held.end = Math.min(all.end(), held.end + block);
      windows.advance(out::add);
      held.start = windows.neededFrom();
      windows =
          restart ? new SpectrumWindows(held, BINS, 3000, windows.cursor(), List.of()) : windows;
    }
    windows.finish(out::add);
    assertThat(out).hasSize(8).usingRecursiveComparison().isEqualTo(windows(all, 3000));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    // With amplitude A, one of I and Q is beyond 1 for 4 acos(1 / A) / pi of the time.
    "clipped, 1.2, 1, 0.7457",
    "clipped at 126 of 128, 1.2, 0.984375, 0.7752",
    "touching full scale, 1, 1, 0",
    "floats beyond full scale, 1.2, 99, 0",
  })
  void countsOnlySamplesOnARail(String name, double amplitude, float rail, double fraction) {
    SampleArray samples = new SampleArray(RATE_HZ, 0, 50_000);
    addTone(samples, 10_007, amplitude, 0, 50_000);
    for (int i = 0; i < 50_000; i++) {
      samples.re()[i] = Math.max(-rail, Math.min(rail, samples.re()[i]));
      samples.im()[i] = Math.max(-rail, Math.min(rail, samples.im()[i]));
    }
    assertThat(windows(samples, 50_000).get(0).clippedFraction())
        .as(name)
        .isCloseTo(fraction, within(fraction / 100));
  }

  @Test
  void silenceReadsFinite() {
    SpectrumWindow window = windows(new SampleArray(RATE_HZ, 0, 1000), 1000).get(0);
    assertThat(window.meanDbfs()).containsOnly(-300);
  }

  private static List<SpectrumWindow> windows(Samples samples, long length) {
    List<SpectrumWindow> out = new ArrayList<>();
    new SpectrumWindows(samples, BINS, length, Long.MIN_VALUE, List.of()).finish(out::add);
    return out;
  }

  private static SampleArray noise(long start, int count, double power) {
    SampleArray samples = new SampleArray(RATE_HZ, start, count);
    Random random = new Random(1);
    for (int i = 0; i < count; i++) {
      samples.re()[i] = (float) (random.nextGaussian() * Math.sqrt(power / 2));
      samples.im()[i] = (float) (random.nextGaussian() * Math.sqrt(power / 2));
    }
    return samples;
  }

  private static void addTone(SampleArray samples, double hz, double amplitude, int from, int to) {
    for (int i = from; i < to; i++) {
      samples.re()[i] += (float) (amplitude * Math.cos(2 * Math.PI * hz * i / RATE_HZ));
      samples.im()[i] += (float) (amplitude * Math.sin(2 * Math.PI * hz * i / RATE_HZ));
    }
  }

  /** The part of a run that has arrived and not been dropped; any other read fails. */
  private static final class Held implements Samples {
    private final Samples all;
    private long start;
    private long end;

    Held(Samples all) {
      this.all = all;
      start = all.start();
      end = start;
    }

    @Override
    public double rateHz() {
      return all.rateHz();
    }

    @Override
    public long start() {
      return start;
    }

    @Override
    public long end() {
      return end;
    }

    @Override
    public void read(long first, int count, float[] re, float[] im) {
      assertThat(first).isBetween(start, end - count);
      all.read(first, count, re, im);
    }
  }
}
