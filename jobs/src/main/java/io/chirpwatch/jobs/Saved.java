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
 * All that checkpoints hold: raw blocks and cursors, and nothing of the DSP's insides.
 *
 * <p>Flink matches these records by class and field name, so rename nothing. A field may be added;
 * from an older savepoint it reads as null or zero. Flink needs the records to be public.
 */
final class Saved {
  private static final TypeInformation<List<IqBlock>> BLOCKS = Types.LIST(Messages.BLOCK);
  private static final TypeInformation<Order> ORDER =
      Types.POJO(
          Order.class,
          Map.of(
              "stream", Messages.BLOCK,
              "next", Types.LONG,
              "end", Types.LONG,
              "skipped", Messages.SPAN,
              "early", BLOCKS));
  private static final TypeInformation<Run> RUN =
      Types.POJO(
          Run.class,
          Map.of(
              "stream", Messages.BLOCK,
              "blocks", BLOCKS,
              "reportedBefore", Types.LONG,
              "windowCursor", Types.LONG,
              "sightings", Types.LIST(Types.POJO(Sighting.class))));
  private static final TypeInformation<Overload> OVERLOAD =
      Types.POJO(Overload.class, Map.of("period", Types.LONG, "alert", Messages.ALERT));

  static final TypeInformation<Sensor> SENSOR =
      Types.POJO(
          Sensor.class,
          Map.of(
              "span",
              Messages.SPAN,
              "order",
              ORDER,
              "run",
              RUN,
              "nextOverloadPeriod",
              Types.LONG,
              "overloads",
              Types.LIST(OVERLOAD),
              "pastStreams",
              BLOCKS));
  static final TypeInformation<Tally> TALLY = Types.POJO(Tally.class);

  private Saved() {}

  /** A {@link SensorMonitor}. */
  public record Sensor(
      Span span,
      @Nullable Order order,
      @Nullable Run run,
      long nextOverloadPeriod,
      List<Overload> overloads,
      List<IqBlock> pastStreams) {}

  /** A {@link Sequencer}. */
  public record Order(IqBlock stream, long next, long end, Span skipped, List<IqBlock> early) {}

  /** A {@link Listener}. Its stream's first sample is that of the first block. */
  public record Run(
      IqBlock stream,
      List<IqBlock> blocks,
      long reportedBefore,
      long windowCursor,
      List<Sighting> sightings) {}

  /** Enough of a frame to know it again. */
  public record Sighting(long startSample, long endSample, double offsetHz, int sf) {}

  /** The alert that stands for one period of {@link Overloads}. */
  public record Overload(long period, Alert alert) {}

  /** The rejections that {@link BadInputAlerts} has yet to report for a sensor. */
  public record Tally(long count, Rejection latest) {}
}
