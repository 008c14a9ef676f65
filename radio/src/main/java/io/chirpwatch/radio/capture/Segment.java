package io.chirpwatch.radio.capture;

import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Samples that follow one another both on the air and in the file. If the next segment has the same
 * tuning and starts later than this one ends, the samples between were lost.
 *
 * @param before how many of the capture's samples lie before it
 * @param firstSample the index of its first sample on the stream's clock
 * @param count its samples; more than any file has if the capture's length is unknown
 * @param byteOffset where it begins in the unpacked file
 */
public record Segment(
    long before,
    long firstSample,
    long count,
    long byteOffset,
    Tuning tuning,
    @Nullable Position position)
    implements Serializable {

  /**
   * What holds for one stream: one run of the sample clock. A retune, a change of calibration or a
   * jump in time starts the next.
   *
   * @param stream counts the capture's streams from 0
   * @param origin the time of the clock's sample 0
   * @param centerHz the centre frequency, or null if unknown
   * @param fullScaleDbm the power at the antenna that reads 0 dBFS, or null if uncalibrated
   */
  public record Tuning(
      int stream, Instant origin, @Nullable Double centerHz, @Nullable Double fullScaleDbm)
      implements Serializable {}

  /** One past the index of its last sample. */
  public long endSample() {
    return firstSample + count;
  }
}
