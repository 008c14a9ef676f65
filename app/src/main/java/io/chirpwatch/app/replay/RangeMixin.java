package io.chirpwatch.app.replay;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.jobs.TimeRange;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a part of the IQ topic to replay. */
final class RangeMixin {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "Replay the IQ topic from this time on the sensors' clocks, such as 2026-01-31T12:00Z.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "Where that range ends. Default: with all that the topic holds now.")
  private @Nullable String to;

  @Option(
      names = "--sensor",
      paramLabel = "NAME",
      description = "Replay only this sensor of the topic. May be repeated.")
  private @Nullable List<String> sensors;

  @Option(
      names = "--max-skew",
      paramLabel = "SECONDS",
      description =
          "Read only records that reached the broker within this long of the range. Default: all.")
  private @Nullable String maxSkew;

  boolean isGiven() {
    return from != null || to != null || sensors != null || maxSkew != null;
  }

  /** Throws {@link IllegalArgumentException} for a value that is wrong. */
  TimeRange range() {
    if (from == null) {
      throw CommandException.usage(
          "name a capture to replay, or give --from for the IQ topic; see 'chirpwatch replay --help'");
    }
    return new TimeRange(
        TimeRange.parseTime(from),
        to == null ? null : TimeRange.parseTime(to),
        sensors == null ? Set.of() : Set.copyOf(sensors),
        maxSkew == null ? null : TimeRange.parseSkew(maxSkew));
  }
}
