package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
import io.chirpwatch.radio.dsp.Samples;
import java.util.List;
import java.util.function.Consumer;

/**
 * The part of the receiver that sees every sample: one channelizer, a search for preambles on each
 * channel, and the waterfall of the whole view. It moves in steps on the absolute sample grid.
 */
final class Scanner {
  private static final int BLOCKS_A_STEP = 16;

  /** Blocks suit this bandwidth at least, so that the waterfall is fine enough with any plan. */
  private static final double USUAL_BANDWIDTH_HZ = 125e3;

  private static final int MIN_BLOCK = 64;

  /** Spectra are kept this long, in which most frames are read, and up to so many samples. */
  private static final double KEPT_S = 0.75;

  private static final double MAX_KEPT_SAMPLES = 4e6;

  private final Channelizer channelizer;
  private final List<ChannelScanner> channels;
  private final Waterfall waterfall;
  private long block;

  Scanner(
      Samples samples,
      List<Channel> plan,
      PreambleDetector.Scratch scratch,
      Consumer<Candidate> out) {
    double rateHz = samples.rateHz();

    int size = Math.max(MIN_BLOCK, Tuner.blockSize(rateHz / narrowestHz(plan)));
    int kept = 1 + (int) (Math.min(KEPT_S * rateHz, MAX_KEPT_SAMPLES) / size);
    channelizer = new Channelizer(samples, size, kept);
    block = Math.floorDiv(samples.start(), stepSamples()) * BLOCKS_A_STEP;
    long first = position();
    channels =
        plan.stream()
            .map(channel -> new ChannelScanner(channel, rateHz, channelizer, first, scratch, out))
            .toList();
    waterfall = new Waterfall(samples, channelizer, block);
  }

  /** The narrowest bandwidth that the scanner's blocks suit. */
  static double narrowestHz(List<Channel> plan) {
    return plan.stream().mapToDouble(Channel::bandwidthHz).reduce(USUAL_BANDWIDTH_HZ, Math::min);
  }

  Channelizer channelizer() {
    return channelizer;
  }

  Waterfall waterfall() {
    return waterfall;
  }

  /** Everything before this sample has been scanned. */
  long position() {
    return block * channelizer.hop();
  }

  long stepSamples() {
    return (long) BLOCKS_A_STEP * channelizer.hop();
  }

  /** The next step reads up to this sample. */
  long nextStepEnd() {
    return position() + stepSamples() + channelizer.margin();
  }

  void step() {
    for (int i = 0; i < BLOCKS_A_STEP; i++) {
      Channelizer.Block loaded = channelizer.load(block++);
      waterfall.take(loaded);
      for (ChannelScanner channel : channels) {
        channel.take(loaded);
      }
    }
  }

  /** Reports the preambles that were still going on. */
  void finish() {
    channels.forEach(ChannelScanner::finish);
  }

  /** The stretches of air in which candidates may yet be found. */
  List<Patch> unsearched() {
    return channels.stream().map(ChannelScanner::unsearched).toList();
  }
}
