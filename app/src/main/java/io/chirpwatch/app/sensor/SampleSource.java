package io.chirpwatch.app.sensor;

import io.chirpwatch.radio.capture.SampleFormat;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One unbroken stream of raw samples, for a sensor to publish. */
public interface SampleSource extends Closeable {
  /**
   * How to read the samples.
   *
   * @param centerHz the centre frequency, or null if unknown
   */
  record Tuning(SampleFormat format, double rateHz, @Nullable Double centerHz) {}

  /** How to read the samples. */
  Tuning tuning();

  /** When the first sample was taken. Known once it has been read. */
  Instant origin();

  /** The next whole samples, at most {@code count}; none at the end of the stream. */
  byte[] read(int count) throws IOException;

  @Override
  default void close() throws IOException {}
}
