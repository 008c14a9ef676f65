package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.IqBlock;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * All that checkpoints hold: raw blocks, cursors, airtime and alerts, and nothing of the DSP's
 * insides.
 *
 * <p>Flink matches these records by class and field name, so rename nothing. A field may be added;
 * from an older savepoint it reads as null or zero. Flink needs the records to be public.
 */
final class Saved {
  private static final TypeInformation<List<IqBlock>> BLOCKS = Types.LIST(Messages.BLOCK);
  private static final TypeInformation<Order> ORDER =
      RecordTypes.of(Order.class, Map.of("stream", Messages.BLOCK, "early", BLOCKS));
  private static final TypeInformation<Run> RUN =
      RecordTypes.of(
          Run.class,
          Map.of(
              "stream",
              Messages.BLOCK,
              "blocks",
              BLOCKS,
              "sightings",
              Types.LIST(Types.POJO(Sighting.class)),
              "channels",
              Types.LIST(Types.POJO(Tuning.class))));
  private static final TypeInformation<Overload> OVERLOAD =
      RecordTypes.of(Overload.class, Map.of("alert", Messages.ALERT));
  private static final TypeInformation<Silence> SILENCE =
      RecordTypes.of(Silence.class, Map.of("position", Messages.BLOCK));
  private static final TypeInformation<Counter> COUNTER =
      RecordTypes.of(
          Counter.class,
          Map.of("stream", Messages.BLOCK, "marks", Types.LIST(Types.POJO(Mark.class))));
  private static final TypeInformation<Track> TRACK =
      RecordTypes.of(Track.class, Map.of("bursts", Types.LIST(Types.POJO(Burst.class))));
  private static final TypeInformation<Incident> INCIDENT =
      RecordTypes.of(
          Incident.class,
          Map.of(
              "alert", Messages.ALERT,
              "streams", Types.LIST(Types.LONG),
              "copies", Types.MAP(Types.LONG, Types.LIST(Types.POJO(Copies.class)))));

  static final TypeInformation<Sensor> SENSOR =
      RecordTypes.of(
          Sensor.class,
          Map.of(
              "order",
              ORDER,
              "run",
              RUN,
              "overloads",
              Types.LIST(OVERLOAD),
              "pastStreams",
              BLOCKS,
              "silence",
              SILENCE,
              "counters",
              Types.LIST(COUNTER),
              "suspect",
              Messages.BLOCK));
  static final TypeInformation<Device> DEVICE =
      RecordTypes.of(
          Device.class, Map.of("tracks", Types.LIST(TRACK), "incidents", Types.LIST(INCIDENT)));
  static final TypeInformation<Tally> TALLY = Types.POJO(Tally.class);

  private Saved() {}

  /** A {@link SensorMonitor}. */
  public record Sensor(
      Span span,
      @Nullable Order order,
      @Nullable Run run,
      long nextOverloadPeriod,
      List<Overload> overloads,
      List<IqBlock> pastStreams,
      @Nullable Losses losses,
      long displacedUs,
      long receivedBytes,
      boolean newcomer,
      @Nullable Silence silence,
      @Nullable List<Counter> counters,
      @Nullable IqBlock suspect) {}

  /**
   * How a sensor counts one stream's samples, for {@link Counters}.
   *
   * @param offset what its indices lack, since it was reset
   */
  public record Counter(IqBlock stream, long offset, List<Mark> marks) {}

  /** The checksum of some bytes, from a sample on, by the sensor's own index. */
  public record Mark(long sample, int bytes, long crc32) {}

  /**
   * The {@link Gaps} of one period: {@code count} in all, of which {@code summed} wait to be raised
   * as one.
   */
  public record Losses(long period, long count, long summed, long firstSample, long samples) {}

  /**
   * An open {@code silent} alert.
   *
   * @param position where the stream stopped
   * @param sinceMs when, by the job's clock
   */
  public record Silence(IqBlock position, long sinceMs) {}

  /** A {@link Sequencer}. */
  public record Order(IqBlock stream, long next, long end, Span skipped, List<IqBlock> early) {}

  /** A {@link io.chirpwatch.jobs.Run}. Its stream's first sample is that of the first block. */
  public record Run(
      IqBlock stream,
      List<IqBlock> blocks,
      long reportedBefore,
      long windowCursor,
      List<Sighting> sightings,
      List<Tuning> channels) {}

  /** A channel that a run listens on. */
  public record Tuning(double offsetHz, double bandwidthHz) {}

  /** Enough of a frame to know it again. */
  public record Sighting(long startSample, long endSample, double offsetHz, int sf) {}

  /** The alert that stands for one period of {@link Overloads}. */
  public record Overload(long period, Alert alert) {}

  /** The rejections that {@link BadInputAlerts} has yet to report for a sensor. */
  public record Tally(long count, Rejection latest) {}

  /** A {@link io.chirpwatch.jobs.Device}. */
  public record Device(List<Track> tracks, List<Incident> incidents) {}

  /** What one stream heard of one device in one sub-band, in time order. Never empty. */
  public record Track(long stream, boolean dated, String subBand, List<Burst> bursts) {}

  /**
   * One frame's time on the air.
   *
   * @param tick when it came
   */
  public record Burst(long startUs, long airtimeUs, long content, long tick) {
    long endUs() {
      return startUs + airtimeUs;
    }

    boolean isWithinAnHourOf(Burst other) {
      return Math.abs(endUs() - other.endUs()) <= Micros.HOUR;
    }
  }

  /** An {@link io.chirpwatch.jobs.Incident}. */
  public record Incident(
      Alert alert,
      String scope,
      List<Long> streams,
      Map<Long, List<Copies>> copies,
      long count,
      long lastUs,
      long countedBeforeUs,
      long offenceTick,
      long recordTick,
      int records,
      boolean changed,
      boolean cleared) {}

  /** How often one stream heard the same bytes offend, and when it last did. */
  public record Copies(long stream, long count, long lastUs) {}
}
