package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
import io.chirpwatch.radio.dsp.Kernels;
import io.chirpwatch.radio.dsp.Resampler;
import io.chirpwatch.radio.dsp.Samples;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * One patch of air at two to four samples a chip, from which chips can be read at any timing. It is
 * conjugated for inverted frames, so that all frames look alike from here on. Blocks are computed
 * when first read. Times are in samples of the capture, counted from {@link #origin}.
 */
final class Baseband {
  private final Samples samples;
  private final Channelizer channelizer;
  private final Channelizer.Tap tap;
  private final Resampler chipFilter;
  private final int sign;
  private final double[] dc;
  private final List<ChirpTrain> unwanted;
  private final long firstBlock;
  private final int decimation;
  private final float[] re;
  private final float[] im;
  private final BitSet computed = new BitSet();
  private final float[] blockRe;
  private final float[] blockIm;

  Baseband(
      Samples samples,
      Channelizer channelizer,
      Channelizer.Tap tap,
      Resampler chipFilter,
      Patch patch,
      boolean inverted,
      double[] dc,
      List<ChirpTrain> unwanted) {
    this.samples = samples;
    this.channelizer = channelizer;
    this.tap = tap;
    this.chipFilter = chipFilter;
    this.sign = inverted ? -1 : 1;
    this.dc = dc;
    this.unwanted = unwanted;
    firstBlock = Math.floorDiv(patch.from(), channelizer.hop());
    decimation = channelizer.hop() / tap.count();
    int blocks = (int) (Math.floorDiv(patch.to() - 1, channelizer.hop()) + 1 - firstBlock);
    re = new float[blocks * tap.count()];
    im = new float[re.length];
    blockRe = new float[tap.count()];
    blockIm = new float[tap.count()];
  }

  long origin() {
    return firstBlock * channelizer.hop();
  }

  /** The frequency in the capture that is 0 Hz here. */
  double centerHz() {
    return tap.centerHz();
  }

  /** The phase that tuning has taken off the capture at a time, in turns. */
  double oscillatorTurns(double time) {
    return tap.turnsAt(origin()) + time * tap.centerHz() / samples.rateHz();
  }

  /** The bandwidth of the noise in the chips, in Hz. */
  double noiseBandwidthHz() {
    return chipFilter.noiseGain() * samples.rateHz() / decimation;
  }

  /** Whether the sensor recorded this span of time. */
  boolean isRecorded(double from, double to) {
    return from >= (double) (samples.start() - origin())
        && to <= (double) (samples.end() - origin());
  }

  /**
   * Reads chips through a filter as wide as the sweep. They are all zero if any lies outside the
   * patch.
   */
  void chips(double start, double samplesPerChip, int count, float[] toRe, float[] toIm) {
    long position = Math.round(start / decimation * Resampler.ONE);
    long step = Math.round(samplesPerChip / decimation * Resampler.ONE);
    long from = (position >> Resampler.FRACTION_BITS) - chipFilter.reach();
    long to = ((position + count * step) >> Resampler.FRACTION_BITS) + chipFilter.reach();
    if (from < 0 || to >= re.length || to <= from) {
      Arrays.fill(toRe, 0, count, 0);
      Arrays.fill(toIm, 0, count, 0);
      return;
    }
    for (int block = (int) from / tap.count(); block <= to / tap.count(); block++) {
      compute(block);
    }
    chipFilter.read(re, im, position, step, count, toRe, toIm, 0);
  }

  /** The factor by which a waveform best matches a span of time, by least squares. */
  double gainOf(ChirpTrain waveform, double from, double to) {
    Kernels kernels = Kernels.FASTEST;
    int count = tap.count();
    double match = 0;
    double energy = 0;
    int last = Math.min((int) (to / channelizer.hop()), re.length / count - 1);
    for (int block = Math.max(0, (int) (from / channelizer.hop())); block <= last; block++) {
      compute(block);
      render(waveform, block);
      match +=
          kernels.dot(re, block * count, blockRe, 0, count)
              + sign * kernels.dot(im, block * count, blockIm, 0, count);
      energy += kernels.power(blockRe, blockIm, blockRe, count);
    }
    return energy > 0 ? match / energy : 1;
  }

  private void compute(int block) {
    if (computed.get(block)) {
      return;
    }
    computed.set(block);
    int at = block * tap.count();
    long first = (firstBlock + block) * channelizer.hop();
    channelizer.load(firstBlock + block);
    if (first >= samples.start() && first < samples.end()) {
      channelizer.subtractConstant(dc[0], dc[1]);
    }
    tap.extract(re, im, at);
    for (ChirpTrain waveform : unwanted) {
      if (waveform.firstSample() < first + channelizer.hop() && waveform.endSample() > first) {
        render(waveform, block);
        for (int i = 0; i < blockRe.length; i++) {
          re[at + i] -= blockRe[i];
          im[at + i] -= blockIm[i];
        }
      }
    }
    for (int i = 0; sign < 0 && i < blockIm.length; i++) {
      im[at + i] = -im[at + i];
    }
  }

  /** Puts a waveform, as the tap would give it, in the block arrays. */
  private void render(ChirpTrain waveform, int block) {
    long first = (firstBlock + block) * channelizer.hop();
    waveform.render(
        first,
        decimation,
        tap.turnsAt(first),
        tap.centerHz() / samples.rateHz(),
        blockRe.length,
        blockRe,
        blockIm);
  }
}
