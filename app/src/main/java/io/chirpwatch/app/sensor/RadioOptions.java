package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.Captures;
import io.chirpwatch.radio.capture.Hertz;
import io.chirpwatch.radio.capture.SampleFormat;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options for a live radio, and how the capture options apply to one. */
final class RadioOptions {
  private static final int MAX_PPM = 1000;

  @Option(
      names = "--gain",
      paramLabel = "DB",
      converter = GainConverter.class,
      description = "rtl_tcp's tuner gain, or auto. Default: as the server has it.")
  private RtlTcp.@Nullable Gain gain;

  @Option(
      names = "--ppm",
      paramLabel = "PPM",
      description = "rtl_tcp's crystal correction. Default: as the server has it.")
  private @Nullable Integer ppm;

  @Option(
      names = "--buffer",
      paramLabel = "MIB",
      description =
          "A radio's samples to hold while the broker is away. Default: ${DEFAULT-VALUE} MiB.")
  private int bufferMib = 64;

  long bufferBytes() {
    long mostMib = (Runtime.getRuntime().maxMemory() >> 20) * 3 / 4;
    if (bufferMib < 1 || bufferMib > mostMib) {
      throw CommandException.usage(
          "--buffer is %d; give 1 to %d MiB, or a larger heap, such as with JAVA_OPTS=-Xmx4g"
              .formatted(bufferMib, mostMib));
    }
    return (long) bufferMib << 20;
  }

  /** For a source that cannot be tuned from here. */
  void refuseTuning() {
    if (gain != null || ppm != null) {
      throw CommandException.usage(
          "--gain and --ppm are for rtl_tcp:// sources; give them to the program that records");
    }
  }

  /** How to read a pipe. */
  SampleSource.Tuning pipe(CaptureOptions options, Consumer<String> notes) {
    SampleFormat format = options.format();
    Double rateHz = options.rateHz();
    if (format == null || rateHz == null) {
      String unknown = format != null ? "rate" : rateHz != null ? "format" : "format and rate";
      throw CommandException.usage(
          "standard input does not tell its sample "
              + unknown
              + "; give both, such as --format cu8 --rate 2M");
    }
    Double centerHz = checkedCenter(rateHz, options);
    if (centerHz == null) {
      notes.accept("assumed: " + Captures.UNKNOWN_CENTER);
    }
    return new SampleSource.Tuning(format, rateHz, centerHz);
  }

  /** Where an rtl_tcp server is, and how to tune it. */
  RtlTcp server(String address, CaptureOptions options, Consumer<String> notes) {
    Double rateHz = options.rateHz();
    if (rateHz == null) {
      rateHz = RtlTcp.DEFAULT_RATE_HZ;
      notes.accept("assumed: a sample rate of " + Hertz.format(rateHz) + " (--rate gives another)");
    }
    Double centerHz = checkedCenter(rateHz, options);
    if (centerHz == null) {
      throw CommandException.usage(
          "rtl_tcp does not tell where it is tuned; tune it, such as with --center 867.8M");
    } else if (options.format() != null && options.format() != SampleFormat.CU8) {
      throw CommandException.usage("rtl_tcp sends cu8 only; leave out --format");
    } else if (ppm != null && (ppm < -MAX_PPM || ppm > MAX_PPM)) {
      throw CommandException.usage("--ppm is %d; give -%2$d to %2$d".formatted(ppm, MAX_PPM));
    }
    RtlTcp server = RtlTcp.at(address, rateHz, centerHz, gain, ppm);
    server.doubt().ifPresent(doubt -> notes.accept("warning: " + doubt));
    return server;
  }

  private static @Nullable Double checkedCenter(double rateHz, CaptureOptions options) {
    Double centerHz = options.centerHz();
    try {
      Captures.checkTuning(rateHz, centerHz);
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
    return centerHz == null || centerHz == 0 ? null : centerHz;
  }

  static final class GainConverter implements ITypeConverter<RtlTcp.Gain> {
    @Override
    public RtlTcp.Gain convert(String text) {
      String gain = text.strip().toLowerCase(Locale.ROOT);
      if (gain.equals("auto")) {
        return new RtlTcp.Gain(null);
      } else if (!gain.matches("[-+]?\\d{1,2}(\\.\\d*)? ?(db)?")) {
        throw new TypeConversionException(
            "'" + text + "' is not a gain in dB, such as 28, or auto");
      }
      return new RtlTcp.Gain(Double.valueOf(gain.replace("db", "")));
    }
  }
}
