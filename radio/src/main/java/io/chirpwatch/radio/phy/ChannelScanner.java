package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
import io.chirpwatch.radio.dsp.Resampler;
import java.math.BigInteger;
import java.util.function.Consumer;

/**
 * Watches one channel: takes it from the shared channelizer, brings it to the chip rate, and
 * searches it for preambles. Chip n lies at n × samples per chip, counted from sample 0.
 */
final class ChannelScanner {
  /**
   * Lower SFs decode only where they also stand out of the noise, so the {@link Survey} finds them.
   */
  private static final int LOWEST_SF = 7;

  private static final double MIN_OVERSAMPLING = 1.5;

  /** Enough for detection, even where the capture leaves less room around the band. */
  private static final Resampler INTERPOLATOR = Resampler.forOversampling(MIN_OVERSAMPLING);

  /** The interpolator needs so many of a block's outputs again with the next block. */
  private static final int CARRIED = 2 * INTERPOLATOR.reach();

  private final Channel channel;
  private final double rateHz;
  private final Channelizer.Tap tap;
  private final int decimation;

  /** Samples of the tap to a chip, as a resampler position. */
  private final long step;

  private final PreambleSearch search;
  private final float[] tappedRe;
  private final float[] tappedIm;
  private final float[] chipsRe;
  private final float[] chipsIm;

  /** The number of the tap's next output. */
  private long tapped;

  /** Makes a scanner that starts at {@code firstSample}, where a block begins. */
  ChannelScanner(
      Channel channel,
      double rateHz,
      Channelizer channelizer,
      long firstSample,
      PreambleDetector.Scratch scratch,
      Consumer<Candidate> out) {
    this.channel = channel;
    this.rateHz = rateHz;
    double bandwidthHz = channel.bandwidthHz();
    double samplesPerChip = rateHz / bandwidthHz;
    boolean powerOfTwo = samplesPerChip == Integer.highestOneBit((int) samplesPerChip);
    decimation =
        Math.max(
            1, Integer.highestOneBit((int) (samplesPerChip / (powerOfTwo ? 1 : MIN_OVERSAMPLING))));
    tap = channelizer.tap(channel.offsetHz(), 0.44 * bandwidthHz, 0.56 * bandwidthHz, decimation);
    step = Math.round(samplesPerChip / decimation * Resampler.ONE);
    tapped = firstSample / decimation;
    tappedRe = new float[CARRIED + tap.count()];
    tappedIm = new float[tappedRe.length];
    chipsRe = new float[tappedRe.length];
    chipsIm = new float[tappedRe.length];
    search =
        new PreambleSearch(
            LOWEST_SF,
            Modulation.MAX_SF,
            powerOfTwo ? tapped : chipAfter(tapped),
            scratch,
            (sf, inverted, firstChip, lastChip, unfinished) ->
                out.accept(
                    new Candidate(
                        new Modulation(rateHz, bandwidthHz, sf, inverted),
                        tap.centerHz(),
                        sampleOf(firstChip),
                        sampleOf(lastChip))));
  }

  /** Searches this channel's part of the next block. */
  void take(Channelizer.Block block) {
    // Most sensors add a constant, which would drown weak frames on a channel that crosses it.
    int count = tap.count();
    if (step == Resampler.ONE) {
      tap.extractLessMean(block, chipsRe, chipsIm, 0);
    } else {
      tap.extractLessMean(block, tappedRe, tappedIm, CARRIED);
      count = resample();
    }
    tapped += tap.count();
    search.append(chipsRe, chipsIm, count);
  }

  /** Reports the preambles that were still going on. */
  void finish() {
    search.finish();
  }

  /** The air that candidates yet to come may read. */
  Patch unsearched() {
    Modulation slowest = new Modulation(rateHz, channel.bandwidthHz(), Modulation.MAX_SF, false);
    long bound =
        tapped * decimation
            - slowest.samples(PreambleDetector.LEAD_WINDOWS)
            - Candidate.longestPreamble(slowest);
    long from = Math.max(sampleOf(search.horizonChip()), bound) - slowest.leadSamples();
    return new Patch(from, Long.MAX_VALUE, channel.offsetHz(), channel.bandwidthHz()).widened();
  }

  private int resample() {
    // Both products overflow in a long stream, but their difference is small, and so exact.
    long position = search.end() * step - (tapped - CARRIED) * Resampler.ONE;
    long room = (tappedRe.length - INTERPOLATOR.reach()) * Resampler.ONE - position;
    int count = (int) Math.max(0, (room + step - 1) / step);
    INTERPOLATOR.read(tappedRe, tappedIm, position, step, count, chipsRe, chipsIm);
    System.arraycopy(tappedRe, tap.count(), tappedRe, 0, CARRIED);
    System.arraycopy(tappedIm, tap.count(), tappedIm, 0, CARRIED);
    return count;
  }

  private long chipAfter(long tappedIndex) {
    return BigInteger.valueOf(tappedIndex)
            .shiftLeft(Resampler.FRACTION_BITS)
            .divide(BigInteger.valueOf(step))
            .longValue()
        + 1;
  }

  private long sampleOf(long chip) {
    // The 128-bit product of the chip and the step, without its fraction bits.
    long perChip = step * decimation;
    return Math.multiplyHigh(chip, perChip) << (Long.SIZE - Resampler.FRACTION_BITS)
        | (chip * perChip) >>> Resampler.FRACTION_BITS;
  }
}
