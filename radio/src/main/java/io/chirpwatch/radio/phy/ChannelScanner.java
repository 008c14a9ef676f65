package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
import io.chirpwatch.radio.dsp.Resampler;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Watches one channel: takes it from the shared channelizer, brings it to the chip rate, and runs a
 * detector for every SF and polarity. Chip n lies at n × samples per chip, counted from sample 0.
 */
final class ChannelScanner {
  /** Enough for detection, as the channelizer leaves a wide gap between the band and its images. */
  private static final Resampler INTERPOLATOR = new Resampler(6, 0.5);

  private static final double MIN_OVERSAMPLING = 1.5;

  private final Channel channel;
  private final double rateHz;
  private final Channelizer.Tap tap;
  private final int decimation;

  /** Samples of the tap to a chip, as a resampler position. */
  private final long step;

  private final Fifo tapped;
  private final Fifo chips;
  private final List<PreambleDetector> detectors = new ArrayList<>();

  /** The newest part of a stream. */
  private static final class Fifo {
    final float[] re;
    final float[] im;
    long first;
    int count;

    Fifo(int capacity, long first) {
      this.re = new float[capacity];
      this.im = new float[capacity];
      this.first = first;
    }

    long end() {
      return first + count;
    }

    void dropBefore(long index) {
      int dropped = (int) Math.max(0, Math.min(count, index - first));
      first += dropped;
      count -= dropped;
      System.arraycopy(re, dropped, re, 0, count);
      System.arraycopy(im, dropped, im, 0, count);
    }
  }

  /**
   * Makes a scanner that starts at {@code firstSample}, and takes up to {@code blocks} between
   * scans.
   */
  ChannelScanner(
      Channel channel,
      double rateHz,
      Channelizer channelizer,
      long firstSample,
      int blocks,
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
    tap = channelizer.tap(channel.offsetHz(), 0.45 * bandwidthHz, 0.57 * bandwidthHz, decimation);
    step = Math.round(samplesPerChip / decimation * Resampler.ONE);

    boolean exact = step == Resampler.ONE;
    int longestWindow = 1 << Modulation.MAX_SF;
    long firstTapped = firstSample / decimation;
    tapped = new Fifo(exact ? 0 : blocks * tap.count() + 4 * INTERPOLATOR.reach(), firstTapped);
    chips =
        new Fifo(
            blocks * tap.count() + 2 * longestWindow,
            exact ? firstTapped : chipAfter(firstTapped + INTERPOLATOR.reach()));
    PreambleDetector.Listener listener =
        (sf, inverted, firstChip, lastChip) ->
            out.accept(
                new Candidate(
                    new Modulation(rateHz, bandwidthHz, sf, inverted),
                    tap.centerHz(),
                    sampleOf(firstChip),
                    sampleOf(lastChip)));
    for (int sf = Modulation.MIN_SF; sf <= Modulation.MAX_SF; sf++) {
      detectors.add(new PreambleDetector(sf, false, chips.first, scratch, listener));
      detectors.add(new PreambleDetector(sf, true, chips.first, scratch, listener));
    }
  }

  /** Takes this channel's part of the block that the channelizer has loaded. */
  void take() {
    Fifo to = step == Resampler.ONE ? chips : tapped;
    tap.extract(to.re, to.im, to.count);
    to.count += tap.count();
  }

  /** Searches all that has been taken. */
  void scan() {
    if (step != Resampler.ONE) {
      resample();
    }
    for (PreambleDetector detector : detectors) {
      detector.scan(chips.re, chips.im, chips.first, chips.count);
    }
    chips.dropBefore(chips.end() & -(1L << Modulation.MAX_SF));
  }

  void flush() {
    detectors.forEach(PreambleDetector::flush);
  }

  /** The air that candidates yet to come may read. */
  Patch unsearched() {
    long chip = Long.MAX_VALUE;
    for (PreambleDetector detector : detectors) {
      chip = Math.min(chip, detector.horizonChip());
    }
    Modulation slowest = new Modulation(rateHz, channel.bandwidthHz(), Modulation.MAX_SF, false);
    long bound =
        sampleOf(chips.end())
            - slowest.samples(PreambleDetector.LEAD_WINDOWS)
            - Candidate.longestPreamble(slowest);
    long from = Math.max(sampleOf(chip), bound) - slowest.leadSamples();
    return new Patch(from, Long.MAX_VALUE, channel.offsetHz(), channel.bandwidthHz()).widened();
  }

  private void resample() {
    // Both products overflow in a long stream, but their difference is small, and so exact.
    long position = chips.end() * step - tapped.first * Resampler.ONE;
    long room = (tapped.count - INTERPOLATOR.reach()) * Resampler.ONE - position;
    int count = (int) Math.max(0, (room + step - 1) / step);
    INTERPOLATOR.read(tapped.re, tapped.im, position, step, count, chips.re, chips.im, chips.count);
    chips.count += count;
    tapped.dropBefore(tapped.end() - 2L * INTERPOLATOR.reach());
  }

  private long chipAfter(long tappedIndex) {
    return BigInteger.valueOf(tappedIndex)
            .shiftLeft(Resampler.FRACTION_BITS)
            .divide(BigInteger.valueOf(step))
            .longValue()
        + 1;
  }

  private long sampleOf(long chip) {
    return BigInteger.valueOf(chip)
        .multiply(BigInteger.valueOf(step * decimation))
        .shiftRight(Resampler.FRACTION_BITS)
        .longValue();
  }
}
