package io.chirpwatch.app.cli;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureException;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.Captures;
import io.chirpwatch.radio.capture.SampleFormat;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that describe a capture, for every command that reads one. */
public final class CaptureMixin {
  @Option(
      names = "--rate",
      paramLabel = "HZ",
      converter = HertzConverter.class,
      description = "Sample rate, such as 2M or 500k. Overrides the file's.")
  private @Nullable Double rateHz;

  @Option(
      names = "--center",
      paramLabel = "HZ",
      converter = HertzConverter.class,
      description = "Centre frequency, such as 868.1M. Overrides the file's.")
  private @Nullable Double centerHz;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      converter = FormatConverter.class,
      description = "Sample format: cu8, cs8, cs16 or cf32. Overrides the file's.")
  private @Nullable SampleFormat format;

  /** What the user gave. */
  public CaptureOptions options() {
    return new CaptureOptions(rateHz, centerHz, format);
  }

  /** Opens a capture with these options. */
  public Capture open(Path path) throws CaptureException {
    return Captures.open(path, options());
  }

  static final class FormatConverter implements ITypeConverter<SampleFormat> {
    @Override
    public SampleFormat convert(String text) {
      try {
        return SampleFormat.parse(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }
}
