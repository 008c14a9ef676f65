package io.chirpwatch.app.cli;

import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.CapturePath;
import io.chirpwatch.radio.capture.Position;
import io.chirpwatch.radio.capture.SampleFormat;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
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
      description = "Sample format: cu8, cs8, cs16, cf32 or cf64. Overrides the file's.")
  private @Nullable SampleFormat format;

  @Option(names = "--swap-iq", description = "Exchange I and Q, which mirrors the spectrum.")
  private boolean swapIq;

  @Option(
      names = "--full-scale-dbm",
      paramLabel = "DBM",
      converter = LevelConverter.class,
      description = "Calibration: the power at the antenna that reads 0 dBFS.")
  private @Nullable Double fullScaleDbm;

  @Option(
      names = "--position",
      paramLabel = "LAT,LON[,ALT]",
      converter = PositionConverter.class,
      description = "Where the antenna stands, in degrees north and east, and metres.")
  private @Nullable Position position;

  @Option(
      names = "--channel",
      paramLabel = "N",
      description = "The one channel to read, from 0, of a file that has several. Default: all.")
  private @Nullable Integer channel;

  /** What the user gave. */
  public CaptureOptions options() {
    return new CaptureOptions(rateHz, centerHz, format, fullScaleDbm, position, swapIq, channel);
  }

  /** Opens captures with these options, and prints a line for each that is refused. */
  public Batch open(List<Path> paths, PrintWriter err) {
    return open(paths, file -> false, err);
  }

  /** The same, but a search of a folder skips the files that are unwanted. */
  public Batch open(List<Path> paths, Predicate<Path> unwanted, PrintWriter err) {
    Batch batch = Batch.open(paths, options(), unwanted);
    batch.refusals().forEach(refusal -> Errors.print(err, String.valueOf(refusal.getMessage())));
    List<CapturePath> skipped = batch.skipped();
    if (!skipped.isEmpty() && !batch.captures().isEmpty()) {
      String more = skipped.size() > 1 ? " and " + (skipped.size() - 1) + " more" : "";
      Errors.print(err, "skipped " + skipped.get(0) + more + "; name any that is a capture");
    }
    return batch;
  }

  /** Prints what is amiss with a capture. */
  public static void warn(PrintWriter err, Capture capture, List<String> warnings) {
    warnings.forEach(warning -> Errors.print(err, "warning: " + about(capture, warning)));
  }

  /** A remark, after the name of the capture that it is about. */
  public static String about(Capture capture, String remark) {
    String channel = capture.channelSuffix().isEmpty() ? "" : " (" + capture.name() + ")";
    return capture.shown() + channel + ": " + remark;
  }

  private static <T> T parsed(String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  static final class FormatConverter implements ITypeConverter<SampleFormat> {
    @Override
    public SampleFormat convert(String text) {
      return parsed(text, SampleFormat::parse);
    }
  }

  static final class PositionConverter implements ITypeConverter<Position> {
    @Override
    public Position convert(String text) {
      return parsed(text, Position::parse);
    }
  }

  static final class LevelConverter implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return parsed(text, CaptureOptions::parseLevel);
    }
  }
}
