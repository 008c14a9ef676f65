package io.chirpwatch.jobs;

import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.schemas.IqBlock;
import java.time.Instant;
import java.util.Optional;

/** The limits that a block must keep to. Each lies well beyond real use. */
public final class Admission {
  /** The most characters in a sensor's or a stream's name. */
  public static final int MAX_NAME_LENGTH = 256;

  /** The most bytes of samples in one block. */
  public static final int MAX_BLOCK_BYTES = 16 << 20;

  static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
  static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

  private static final double MIN_RATE_HZ = 1e3;
  private static final double MAX_RATE_HZ = 250e6;
  private static final double MAX_CENTER_HZ = 1e12;

  /** A block's spectra, one a second, are all in memory at once. */
  private static final int MAX_BLOCK_S = 600;

  /** Up to here, a double holds every sample index exactly. */
  private static final long MAX_SAMPLE = 1L << 53;

  private Admission() {}

  /** Why a block cannot be used, as a clause; empty if it can. */
  static Optional<String> problemWith(IqBlock block) {
    return problemWithNames(block)
        .or(() -> problemWithTuning(block))
        .or(() -> problemWithSamples(block))
        .or(() -> problemWithClock(block));
  }

  /** Whether this can name a sensor or a stream. */
  public static boolean isName(String name) {
    return !name.isBlank() && name.length() <= MAX_NAME_LENGTH;
  }

  private static Optional<String> problemWithNames(IqBlock block) {
    return isName(block.getSensor()) && isName(block.getStream())
        ? Optional.empty()
        : Optional.of(
            "its sensor or stream name is blank, or over " + MAX_NAME_LENGTH + " characters");
  }

  private static Optional<String> problemWithTuning(IqBlock block) {
    double rateHz = block.getRateHz();
    Double centerHz = block.getCenterHz();
    Double fullScaleDbm = block.getFullScaleDbm();
    if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
      return Optional.of("its sample rate, " + rateHz + " Hz, is outside 1 kHz to 250 MHz");
    } else if (centerHz != null && !(Math.abs(centerHz) <= MAX_CENTER_HZ)) {
      return Optional.of("its centre frequency, " + centerHz + " Hz, is not within 1 THz");
    } else if (fullScaleDbm != null && !Double.isFinite(fullScaleDbm)) {
      return Optional.of("its calibration is " + fullScaleDbm + " dBm");
    }
    return Optional.empty();
  }

  private static Optional<String> problemWithSamples(IqBlock block) {
    if (!isName(block.getFormat())) {
      return Optional.of("it names no sample format");
    }
    SampleFormat format;
    try {
      format = Blocks.format(block);
    } catch (IllegalArgumentException e) {
      return Optional.of("it has an " + e.getMessage());
    }
    int bytes = block.getSamples().remaining();
    if (bytes > MAX_BLOCK_BYTES) {
      return Optional.of("its " + bytes + " bytes of samples are over the limit of 16 MiB");
    } else if (bytes % format.bytesPerSample() != 0) {
      return Optional.of("its " + bytes + " bytes are not whole " + format.label() + " samples");
    } else if (bytes > MAX_BLOCK_S * block.getRateHz() * format.bytesPerSample()) {
      return Optional.of("it lasts over " + MAX_BLOCK_S + " s");
    }
    return Optional.empty();
  }

  private static Optional<String> problemWithClock(IqBlock block) {
    long first = block.getFirstSample();
    if (first < 0 || first > MAX_SAMPLE) {
      return Optional.of("its first sample index, " + first + ", is outside 0 to 2^53");
    } else if (block.getOriginTime().isBefore(EARLIEST)
        || block.getOriginTime().isAfter(LATEST)
        || Blocks.timeOf(block, Blocks.end(block)).isAfter(LATEST)) {
      return Optional.of("its time is outside the years 1 to 9998");
    }
    return Optional.empty();
  }
}
