package io.chirpwatch.radio.capture;

import org.jspecify.annotations.Nullable;

/** What the user says of a capture. Each value that is not null overrides the file's own. */
public record CaptureOptions(
    @Nullable Double rateHz, @Nullable Double centerHz, @Nullable SampleFormat format) {

  /** Leaves everything to the file. */
  public static final CaptureOptions NONE = new CaptureOptions(null, null, null);
}
