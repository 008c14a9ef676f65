package io.chirpwatch.radio.capture;

import java.io.Serializable;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken recording at one tuning, and where its samples lie.
 *
 * @param name the file's name without its extension
 * @param data the file that holds the samples
 * @param format the samples' layout
 * @param rateHz samples per second
 * @param centerHz the centre frequency, or null if unknown
 * @param start the time of sample 0; the epoch if the file does not say
 * @param dataOffset the byte at which sample 0 begins
 * @param sampleCount whole samples from there on
 * @param assumptions what was inferred rather than stated, a short phrase each
 * @param warnings what is amiss with the file, a short phrase each
 */
public record Capture(
    String name,
    URI data,
    SampleFormat format,
    double rateHz,
    @Nullable Double centerHz,
    Instant start,
    long dataOffset,
    long sampleCount,
    List<String> assumptions,
    List<String> warnings)
    implements Serializable {

  /** Copies the lists. */
  public Capture {
    assumptions = List.copyOf(assumptions);
    warnings = List.copyOf(warnings);
  }

  /** The recording's length. */
  public double seconds() {
    return sampleCount / rateHz;
  }
}
