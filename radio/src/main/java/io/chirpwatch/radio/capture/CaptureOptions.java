package io.chirpwatch.radio.capture;

import org.jspecify.annotations.Nullable;

/**
 * What the user says of a capture. Each value that is not null overrides the file's own.
 *
 * @param fullScaleDbm the power at the antenna that reads 0 dBFS
 * @param swapIq whether Q comes before I
 * @param channel the one channel to read, from 0, of a file that may have several
 */
public record CaptureOptions(
    @Nullable Double rateHz,
    @Nullable Double centerHz,
    @Nullable SampleFormat format,
    @Nullable Double fullScaleDbm,
    @Nullable Position position,
    boolean swapIq,
    @Nullable Integer channel) {

  /** Leaves everything to the file. */
  public static final CaptureOptions NONE = new CaptureOptions(null, null, null);

  /** Overrides only the rate, centre and format. */
  public CaptureOptions(
      @Nullable Double rateHz, @Nullable Double centerHz, @Nullable SampleFormat format) {
    this(rateHz, centerHz, format, null, null, /* swapIq= */ false, null);
  }

  /**
   * Reads a calibration, such as {@code -12.5} or {@code -30 dBm}.
   *
   * @throws IllegalArgumentException if it is none
   */
  public static double parseLevel(String text) {
    String number = text.strip().replaceFirst("(?i) ?dBm$", "");
    if (!number.matches("[+-]?\\d{1,3}(\\.\\d*)?")) {
      throw new IllegalArgumentException("'" + text + "' is not a level; write dBm, as -12.5");
    }
    return Double.parseDouble(number);
  }
}
