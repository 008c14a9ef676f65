package io.chirpwatch.jobs;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Spectrum;
import java.time.Instant;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.formats.avro.typeutils.AvroTypeInfo;
import org.jspecify.annotations.Nullable;

/** What flows between operators, and its Flink types. Flink needs the records to be public. */
final class Messages {
  // Flink logs that some fields "will be processed as GenericType", but Avro serializes them all.
  static final TypeInformation<IqBlock> BLOCK = new AvroTypeInfo<>(IqBlock.class);
  static final TypeInformation<Frame> FRAME = new AvroTypeInfo<>(Frame.class);
  static final TypeInformation<Spectrum> SPECTRUM = new AvroTypeInfo<>(Spectrum.class);
  static final TypeInformation<Alert> ALERT = new AvroTypeInfo<>(Alert.class);
  static final TypeInformation<Span> SPAN = Types.POJO(Span.class);
  static final TypeInformation<Rejection> REJECTION = Types.POJO(Rejection.class);
  static final TypeInformation<Delivery> DELIVERY =
      Types.POJO(
          Delivery.class,
          Map.of("key", Types.STRING, "block", BLOCK, "span", SPAN, "rejection", REJECTION));

  private Messages() {}

  /**
   * What a source hands to the pipeline: either a usable block or a rejection.
   *
   * @param key the sensor; in a replay, one split of its file
   * @param span in a replay, the samples that the split answers for; null when live
   */
  public record Delivery(
      String key, @Nullable IqBlock block, @Nullable Span span, @Nullable Rejection rejection) {
    static Delivery live(IqBlock block) {
      return new Delivery(block.getSensor(), block, null, null);
    }

    static Delivery of(String key, Rejection rejection) {
      return new Delivery(key, null, null, rejection);
    }
  }

  /** Sample indices from {@code from} up to, but without, {@code to}. */
  public record Span(long from, long to) {
    static final Span ALL = new Span(Long.MIN_VALUE, Long.MAX_VALUE);

    boolean contains(long sample) {
      return from <= sample && sample < to;
    }
  }

  /**
   * Input that could not be used.
   *
   * @param place where it lay, in words that no other input shares
   * @param reason a clause, such as "its sample rate is 0 Hz"
   */
  public record Rejection(String sensor, Instant time, String place, String reason) {
    static Rejection of(IqBlock block, String reason) {
      return new Rejection(
          block.getSensor(),
          Blocks.timeOf(block, block.getFirstSample()),
          "sample " + block.getFirstSample() + " of stream " + block.getStream(),
          reason);
    }
  }
}
