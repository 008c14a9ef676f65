package io.chirpwatch.jobs;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.DeadLetter;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Spectrum;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What flows between operators, and its Flink types. Flink needs the records to be public. */
final class Messages {
  static final TypeInformation<IqBlock> BLOCK = new AvroType<>(IqBlock.class);
  static final TypeInformation<Frame> FRAME = new AvroType<>(Frame.class);
  static final TypeInformation<Spectrum> SPECTRUM = new AvroType<>(Spectrum.class);
  static final TypeInformation<Alert> ALERT = new AvroType<>(Alert.class);
  static final TypeInformation<DeadLetter> DEAD_LETTER = new AvroType<>(DeadLetter.class);
  static final TypeInformation<Letter> LETTER = Types.POJO(Letter.class);
  static final TypeInformation<Rejection> REJECTION = Types.POJO(Rejection.class);
  static final TypeInformation<Delivery> DELIVERY =
      RecordTypes.of(Delivery.class, Map.of("block", BLOCK, "deadLetter", DEAD_LETTER));
  static final TypeInformation<RuleUpdate> RULE_UPDATE = Types.POJO(RuleUpdate.class);
  static final TypeInformation<Ending> ENDING = Types.POJO(Ending.class);
  private static final TypeInformation<Allowance> ALLOWANCE =
      RecordTypes.of(Allowance.class, Map.of("assumptions", Types.LIST(Types.STRING)));
  static final TypeInformation<Hearing> HEARING =
      RecordTypes.of(Hearing.class, Map.of("allowance", ALLOWANCE, "offences", Types.LIST(ALERT)));

  private Messages() {}

  /**
   * What a source hands to the pipeline: either a usable block or a rejection.
   *
   * @param key the sensor; in a replay, one split of its file
   * @param span in a replay, the samples that the split answers for; null when live
   * @param deadLetter goes with the rejection of a Kafka record
   */
  public record Delivery(
      String key,
      @Nullable IqBlock block,
      @Nullable Span span,
      @Nullable Rejection rejection,
      @Nullable DeadLetter deadLetter) {
    Delivery(
        String key, @Nullable IqBlock block, @Nullable Span span, @Nullable Rejection rejection) {
      this(key, block, span, rejection, null);
    }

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

    /** Stands for an alert that is one too many. */
    static Rejection inPlaceOf(Alert alert) {
      return new Rejection(
          alert.getSensor(),
          alert.getTime(),
          alert.getTime().toString(),
          "it raises "
              + alert.getRule()
              + " too often for each to be told, as when streams are many and short");
    }

    static Rejection of(ConsumerRecord<?, ?> record, String sensor, String reason) {
      long millis = Math.max(0, Math.min(record.timestamp(), Admission.LATEST.toEpochMilli()));
      String place =
          "offset "
              + record.offset()
              + " of "
              + record.topic()
              + " partition "
              + record.partition();
      return new Rejection(sensor, Instant.ofEpochMilli(millis), place, Texts.abridge(reason));
    }
  }

  /**
   * A frame, as much of it as its transmitter's rules need.
   *
   * @param subject the transmitter, or a stand-in for it if the frame does not name one
   * @param stream stands for the sensor's stream, and so for the clock that timed the frame
   * @param dated whether that clock may be right
   * @param content the same wherever and whenever the same bytes are heard
   * @param allowance null unless the frame counts toward a duty cycle
   * @param offences the alerts that the frame would raise by itself
   */
  public record Hearing(
      String subject,
      String sensor,
      long stream,
      boolean dated,
      String frameId,
      long startUs,
      long airtimeUs,
      long content,
      @Nullable Double powerDbm,
      @Nullable Allowance allowance,
      List<Alert> offences) {
    Hearing with(Allowance other) {
      return new Hearing(
          subject, sensor, stream, dated, frameId, startUs, airtimeUs, content, powerDbm, other,
          offences);
    }
  }

  /**
   * The airtime that one device may take in a sub-band, in any hour.
   *
   * @param certain false if the limit does not bind every transmitter
   */
  public record Allowance(
      String subBand, double seconds, boolean certain, List<String> assumptions) {}

  /** A replay has read a sensor's samples up to this time. */
  public record Ending(String sensor, long timeUs) {}

  /** A Kafka record on its way out. Its key is the sensor. */
  @SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes it.
  public record Letter(String topic, String sensor, byte[] value) {}

  /** A record on the rules topic: a whole rule file, a refusal, or with neither, a withdrawal. */
  public record RuleUpdate(@Nullable String json, @Nullable Rejection refusal) {}
}
