package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
import io.chirpwatch.radio.dsp.Samples;
import java.util.List;
import java.util.function.Consumer;

/**
 * The part of the receiver that sees every sample: one channelizer, and a search for preambles on
 * each channel. It moves in steps on the absolute sample grid.
 */
final class Scanner {
  /**
   * Of the narrowest channel; the filters' edges, 0.12 of the bandwidth, are then 30 bins or more.
   */
  private static final int MIN_CHIPS_A_BLOCK = 256;

  private static final int BLOCKS_A_STEP = 16;

  private final Channelizer channelizer;
  private final List<ChannelScanner> channels;
  private long block;

  Scanner(Samples samples, List<Channel> plan, Consumer<Candidate> out) {
    double rateHz = samples.rateHz();
    double narrowestHz = plan.stream().mapToDouble(Channel::bandwidthHz).min().orElse(rateHz);
    channelizer = new Channelizer(samples, Tuner.fftSize(MIN_CHIPS_A_BLOCK * rateHz / narrowestHz));
    block = Math.floorDiv(samples.start(), stepSamples()) * BLOCKS_A_STEP;
    PreambleDetector.Scratch scratch = new PreambleDetector.Scratch();
    long first = position();
    channels =
        plan.stream()
            .map(
                channel ->
                    new ChannelScanner(
                        channel, rateHz, channelizer, first, BLOCKS_A_STEP, scratch, out))
            .toList();
  }

  /** Everything before this sample has been searched. */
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
      channelizer.load(block++);
      // Most sensors add a constant, which would drown weak frames on a channel that crosses it.
      channelizer.subtractMean();
      channels.forEach(ChannelScanner::take);
    }
    channels.forEach(ChannelScanner::scan);
  }

  /** Reports the preambles that were still going on. */
  void flush() {
    channels.forEach(ChannelScanner::flush);
  }

  /** The stretches of air in which candidates may yet be found. */
  List<Patch> unsearched() {
    return channels.stream().map(ChannelScanner::unsearched).toList();
  }
}
