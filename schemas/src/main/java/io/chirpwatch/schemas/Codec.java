package io.chirpwatch.schemas;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Turns one kind of record into Kafka values and back, in Avro's single-object encoding. It reads
 * what any release wrote. Safe to share between threads.
 *
 * @param <T> the kind of record
 */
public final class Codec<T extends SpecificRecord> {
  static {
    TrustedClasses.install();
  }

  /** For {@link Topics#IQ}. */
  public static final Codec<IqBlock> IQ = new Codec<>(IqBlock.getClassSchema());

  /** For {@link Topics#FRAMES}. */
  public static final Codec<Frame> FRAMES = new Codec<>(Frame.getClassSchema());

  /** For {@link Topics#SPECTRA}. */
  public static final Codec<Spectrum> SPECTRA = new Codec<>(Spectrum.getClassSchema());

  /** For {@link Topics#ALERTS}. */
  public static final Codec<Alert> ALERTS = new Codec<>(Alert.getClassSchema());

  /** For {@link Topics#DEAD_LETTERS}. */
  public static final Codec<DeadLetter> DEAD_LETTERS = new Codec<>(DeadLetter.getClassSchema());

  // The header: a two-byte marker, then the writer's schema's fingerprint, little-endian.
  private static final short MARKER = 0x01C3;
  private static final int HEADER_BYTES = Short.BYTES + Long.BYTES;

  private final Schema schema;
  private final SpecificData model;
  private final BinaryMessageEncoder<T> encoder;
  private final Map<Long, DatumReader<T>> readers = new ConcurrentHashMap<>();

  private Codec(Schema schema) {
    this.schema = schema;
    model = SpecificData.getForSchema(schema);
    encoder = new BinaryMessageEncoder<>(model, schema, /* shouldCopy= */ false);
  }

  /** The record's bytes. */
  public byte[] encode(T value) {
    try {
      ByteBuffer encoded = encoder.encode(value);
      byte[] bytes = new byte[encoded.remaining()];
      encoded.get(bytes);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot encode a " + schema.getName(), e);
    }
  }

  /**
   * The record in these bytes, with defaults in the fields that its writer did not have.
   *
   * @throws UnreadableRecordException whatever is wrong with the bytes
   */
  public T decode(byte[] bytes) throws UnreadableRecordException {
    // Avro's BinaryMessageDecoder reads a stream, so it allocates whatever length a damaged record
    // claims. A decoder over the array checks each length first.
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.length < HEADER_BYTES || header.getShort() != MARKER) {
      throw new UnreadableRecordException("it is not in Avro's single-object encoding", null);
    }
    DatumReader<T> reader = readers.computeIfAbsent(header.getLong(), this::newReader);
    if (reader == null) {
      throw new UnreadableRecordException(
          "its schema is not a version of " + schema.getName() + " that this release knows", null);
    }
    try {
      int length = bytes.length - HEADER_BYTES;
      return reader.read(
          null, DecoderFactory.get().binaryDecoder(bytes, HEADER_BYTES, length, null));
    } catch (IOException | RuntimeException e) {
      throw new UnreadableRecordException("it is a damaged or cut-off " + schema.getName(), e);
    }
  }

  private @Nullable DatumReader<T> newReader(long fingerprint) {
    Schema writer =
        fingerprint == SchemaNormalization.parsingFingerprint64(schema)
            ? schema
            : ReleasedSchemas.find(schema.getName(), fingerprint);
    return writer == null ? null : new SpecificDatumReader<>(writer, schema, model);
  }
}
