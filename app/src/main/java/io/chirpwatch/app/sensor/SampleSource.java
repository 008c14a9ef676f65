package io.chirpwatch.app.sensor;

import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.schemas.IqBlock;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Raw samples for a sensor to publish. */
public interface SampleSource extends Closeable {
  /**
   * How to read a stream's samples.
   *
   * @param centerHz the centre frequency, or null if unknown
   */
  record Tuning(SampleFormat format, double rateHz, @Nullable Double centerHz) {
    /** A block of the stream whose sample 0 was taken at {@code origin}. */
    public IqBlock block(Instant origin, long firstSample, ByteBuffer samples) {
      return IqBlock.newBuilder()
          .setSensor("")
          .setStream("")
          .setFirstSample(firstSample)
          .setOriginTime(origin)
          .setRateHz(rateHz)
          .setCenterHz(centerHz)
          .setFormat(format.label())
          .setSamples(samples)
          .build();
    }
  }

  /**
   * The next block, of at most {@code count} samples, or null at the end.
   *
   * <p>A source skips the indices of samples that it lost, and changes {@code stream}, to any text,
   * at a retune. {@link Sensor} fills in the sensor's name, the stream's id and the end marks.
   */
  @Nullable IqBlock next(int count) throws IOException, InterruptedException;

  /** Whether this source holds samples that exist nowhere else, and ends by itself on a stop. */
  default boolean isLive() {
    return false;
  }

  @Override
  default void close() throws IOException {}

  /** The number of samples in a block. */
  static int count(IqBlock block) {
    return block.getSamples().remaining() / SampleFormat.parse(block.getFormat()).bytesPerSample();
  }
}
