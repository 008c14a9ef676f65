package io.chirpwatch.app.sensor;

import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.SampleCheck;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Position;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A radio with the user's calibration, position and order of I and Q. It also looks whether the
 * samples are of the format given, once the radio has had a moment to settle.
 */
final class OptionsApplied implements SampleSource {
  private static final double SETTLING_S = 0.25;

  private final SampleSource radio;
  private final CaptureOptions options;
  private final Consumer<String> warnings;
  private boolean checked;

  OptionsApplied(SampleSource radio, CaptureOptions options, Consumer<String> warnings) {
    this.radio = radio;
    this.options = options;
    this.warnings = warnings;
  }

  @Override
  public @Nullable IqBlock next(int count) throws IOException, InterruptedException {
    IqBlock block = radio.next(count);
    if (block == null) {
      return null;
    }
    SampleFormat format = SampleFormat.parse(block.getFormat());
    if (!checked && block.getFirstSample() + count > SETTLING_S * block.getRateHz()) {
      checked = true;
      SampleCheck.doubt(format, copy(block)).ifPresent(warnings);
    }
    if (options.swapIq()) {
      byte[] samples = copy(block);
      format.swapIq(samples);
      block.setSamples(ByteBuffer.wrap(samples));
    }
    block.setFullScaleDbm(options.fullScaleDbm());
    var place = options.position();
    if (place != null) {
      block.setPosition(new Position(place.latitudeDeg(), place.longitudeDeg(), place.altitudeM()));
    }
    return block;
  }

  private static byte[] copy(IqBlock block) {
    byte[] samples = new byte[block.getSamples().remaining()];
    block.getSamples().duplicate().get(samples);
    return samples;
  }

  @Override
  public void close() throws IOException {
    radio.close();
  }
}
