package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
import io.chirpwatch.radio.dsp.Kernels;
import io.chirpwatch.radio.dsp.Resampler;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One patch of air, filtered to the sweep's width, at two to four samples a chip, from which chips
 * can be read at any timing. It is conjugated for inverted frames, so that all frames look alike
 * from here on. Blocks are computed when first read, into the {@link Arena}, so it lasts for one
 * task. Times are in samples of the capture, counted from {@link #origin}.
 */
final class Baseband {
  /** Samples are matched against a waveform in pieces of this many. */
  private static final int PIECE = 2048;

  private final Residue samples;
  private final Channelizer channelizer;
  private final Channelizer.Tap tap;
  private final Resampler interpolator;
  private final boolean inverted;
  private final double[] dc;
  private final long firstBlock;
  private final int decimation;
  private final BitSet computed = new BitSet();
  private final Arena.Room room;

  Baseband(
      Residue samples,
      Channelizer channelizer,
      Channelizer.Tap tap,
      Resampler interpolator,
      Patch patch,
      boolean inverted,
      double[] dc) {
    this.samples = samples;
    this.channelizer = channelizer;
    this.tap = tap;
    this.interpolator = interpolator;
    this.inverted = inverted;
    this.dc = dc;
    firstBlock = Math.floorDiv(patch.from(), channelizer.hop());
    decimation = channelizer.hop() / tap.count();
    int blocks = (int) (Math.floorDiv(patch.to() - 1, channelizer.hop()) + 1 - firstBlock);
    room = Arena.take(blocks * tap.count());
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
    return tap.noiseBandwidthHz();
  }

  /** Whether the sensor recorded this span of time. */
  boolean isRecorded(double from, double to) {
    return from >= (double) (samples.start() - origin())
        && to <= (double) (samples.end() - origin());
  }

  /** Reads chips. They are all zero if any lies outside the patch. */
  void chips(double start, double samplesPerChip, int count, float[] toRe, float[] toIm) {
    long position = Math.round(start / decimation * Resampler.ONE);
    long step = Math.round(samplesPerChip / decimation * Resampler.ONE);
    long from = (position >> Resampler.FRACTION_BITS) - interpolator.reach();
    long to = ((position + count * step) >> Resampler.FRACTION_BITS) + interpolator.reach();
    if (from < 0 || to >= room.count() || to <= from) {
      Arrays.fill(toRe, 0, count, 0);
      Arrays.fill(toIm, 0, count, 0);
      return;
    }
    for (int block = (int) from / tap.count(); block <= to / tap.count(); block++) {
      compute(block);
    }
    interpolator.read(
        room.re(), room.im(), room.from() * Resampler.ONE + position, step, count, toRe, toIm);
  }

  /**
   * The factor by which a waveform best matches a span of the unfiltered samples, by least squares.
   */
  double gainOf(ChirpTrain waveform, double from, double to) {
    Kernels kernels = Kernels.FASTEST;
    float[][] heard = new float[2][PIECE];
    float[][] ideal = new float[2][PIECE];
    double match = 0;
    double energy = 0;
    long stop = Math.min(origin() + (long) to, samples.end());
    for (long first = Math.max(origin() + (long) from, samples.start());
        first < stop;
        first += PIECE) {
      int count = (int) Math.min(PIECE, stop - first);
      samples.read(first, count, heard[0], heard[1]);
      waveform.render(first, count, ideal[0], ideal[1]);
      for (int axis = 0; axis < 2; axis++) {
        match += kernels.dot(heard[axis], 0, ideal[axis], 0, count);
        energy += kernels.dot(ideal[axis], 0, ideal[axis], 0, count);
      }
    }
    return energy > 0 ? match / energy : 1;
  }

  private void compute(int block) {
    if (computed.get(block)) {
      return;
    }
    computed.set(block);
    int at = room.from() + block * tap.count();
    float[] im = room.im();
    long index = firstBlock + block;
    long first = index * channelizer.hop();
    boolean changed =
        samples.differs(
            first - channelizer.margin(), first + channelizer.hop() + channelizer.margin());
    boolean recorded = first >= samples.start() && first < samples.end();
    tap.extractLess(
        recorded ? (float) dc[0] : 0,
        recorded ? (float) dc[1] : 0,
        changed ? channelizer.load(index, samples) : channelizer.load(index),
        room.re(),
        im,
        at);
    for (int i = at; inverted && i < at + tap.count(); i++) {
      im[i] = -im[i];
    }
  }
}
