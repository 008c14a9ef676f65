package io.chirpwatch.radio.capture;

import io.chirpwatch.radio.capture.Container.Data;
import io.chirpwatch.radio.capture.Container.Part;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Reads the header of a WAV file, in which each pair of channels is I and Q.
 *
 * <p>The file is "RIFF", a length and "WAVE", then chunks: a four-letter id, a 32-bit length, the
 * body, and a pad byte if the length is odd. "RIFX" is the same, big-endian. "RF64" and "BW64" have
 * the 64-bit lengths of the file and of the data in a "ds64" chunk (EBU Tech 3306).
 */
final class Wav {
  static final String KIND = "WAV";

  private static final int RIFF_HEADER = 12;
  private static final int CHUNK_HEADER = 8;
  private static final int MAX_CHUNKS = 10_000;
  private static final int MAX_AUXI_BYTES = 1 << 16;
  private static final long SEE_DS64 = 0xffffffffL;

  /** Those who write to a pipe state a length of about 2 or 4 GiB. */
  private static final long LEAST_PLACEHOLDER = 0x7fff0000;

  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int EXTENSIBLE = 0xfffe;

  private final ByteReader bytes;
  private final ByteSource source;
  private final Remarks remarks;
  private final ByteOrder order;
  private long riffBytes;
  private long dataBytes64 = -1;
  private @Nullable ByteBuffer fmt;
  private @Nullable Data data;
  private Auxi auxi = Auxi.NONE;

  private Wav(ByteReader bytes, Remarks remarks) throws IOException {
    this.bytes = bytes;
    this.source = bytes.source();
    this.remarks = remarks;
    this.order =
        id(ByteBuffer.wrap(bytes.read(0, 4))).equals("RIFX")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
  }

  /** Describes the file; {@code override} replaces the header's sample format. */
  static Container read(
      ByteReader bytes, String name, @Nullable SampleFormat override, Remarks remarks)
      throws IOException {
    Wav wav = new Wav(bytes, remarks);
    wav.walk();
    return wav.describe(name, override);
  }

  private void walk() throws IOException {
    riffBytes = size(bufferAt(4, RIFF_HEADER - 4), 0);
    long at = RIFF_HEADER;
    // Only a seek reaches the chunks that follow the samples.
    for (int n = 0; n < MAX_CHUNKS && (data == null || source.isSeekable()); n++) {
      ByteBuffer header = bufferAt(at, CHUNK_HEADER);
      if (header.limit() < CHUNK_HEADER) {
        return;
      }
      long size = size(header, 4);
      at += CHUNK_HEADER;
      switch (id(header)) {
        case "ds64" -> readLengths(bufferAt(at, (int) Math.min(size, 16)));
        case "fmt " -> fmt = fmt != null ? fmt : bufferAt(at, (int) Math.min(size, 40));
        case "auxi" -> auxi = Auxi.parse(bytes.read(at, (int) Math.min(size, MAX_AUXI_BYTES)));
        case "data" -> {
          if (data != null) {
            remarks.warn("the WAV file has more than one data chunk; only the first is read");
            return;
          }
          size = dataLength(at, size == SEE_DS64 && dataBytes64 >= 0 ? dataBytes64 : size);
          data = new Data(source, at, size);
        }
        default -> {}
      }
      at += size;
      // Some writers leave the pad byte out.
      if (size % 2 == 1 && !(source.isSeekable() && isChunk(at) && !isChunk(at + 1))) {
        at++;
      }
    }
  }

  private void readLengths(ByteBuffer ds64) {
    if (ds64.limit() == 2 * Long.BYTES) {
      riffBytes = ds64.getLong(0);
      dataBytes64 = Math.min(ds64.getLong(Long.BYTES), ByteSource.UNKNOWN);
    }
  }

  /** Recorders write the length last, so one that was killed leaves it zero, stale or too long. */
  private long dataLength(long offset, long stated) throws IOException {
    if (!source.isSeekable()) {
      // The length matters only if chunks follow, and a header that lists them was finished.
      long after = CHUNK_HEADER + riffBytes - (offset + stated);
      boolean unfinished = stated == 0 || (stated >= LEAST_PLACEHOLDER && dataBytes64 < 0);
      return after >= CHUNK_HEADER && !unfinished ? stated : ByteSource.UNKNOWN;
    }
    long held = source.length() - offset;
    // Past 4 GiB, a plain WAV file's length wraps around.
    long unwrapped = stated + (Math.max(0, held - stated) >> Integer.SIZE << Integer.SIZE);
    long end = offset + unwrapped;
    if (unwrapped <= held
        && ((unwrapped > 0 && held - unwrapped < 2)
            || isChunk(end)
            || isChunk(end + unwrapped % 2))) {
      return unwrapped;
    }
    remarks.warn(
        "the WAV header states %d bytes of samples but the file holds %d; reading to its end"
            .formatted(stated, held));
    return held;
  }

  /** Whether a chunk that fits in the file, or an ID3 tag, begins here. */
  private boolean isChunk(long at) throws IOException {
    ByteBuffer header = bufferAt(at, CHUNK_HEADER);
    if (header.limit() < CHUNK_HEADER) {
      return false;
    }
    String id = id(header);
    long end = at + CHUNK_HEADER + size(header, 4);
    // Quiet 8-bit samples can spell "~~}~", and in a long file any length fits.
    return id.matches("(?s)ID3[\002-\004]|data")
        || (id.matches("\\w[\\w -]{3}") && end <= source.length() && end - at < 1 << 26);
  }

  private Container describe(String name, @Nullable SampleFormat override) throws IOException {
    if (fmt == null || data == null) {
      bytes.checkIntact();
      throw remarks.refusal(
          "the WAV file has no %s chunk; copy or record it again"
              .formatted(fmt == null ? "fmt" : "data"));
    } else if (fmt.limit() < 16) {
      throw remarks.refusal("the WAV file's fmt chunk is cut short; copy or record it again");
    }
    int channels = Short.toUnsignedInt(fmt.getShort(2));
    if (channels % 2 != 0 || channels == 0 || channels > 2 * Container.MAX_CHANNELS) {
      throw remarks.refusal(
          "the WAV file has %d channel%s, so it is not IQ, which needs two; record the baseband, not the audio"
              .formatted(channels, channels == 1 ? "" : "s"));
    } else if (channels > 2) {
      remarks.assume("each pair of the WAV file's " + channels + " channels is I and Q");
    }
    if (auxi.start() != null) {
      remarks.assume("the start in the auxi chunk is UTC");
    }
    ByteBuffer format = fmt;
    double rateHz = (double) size(fmt, 4);
    return new Container(
        KIND,
        name,
        data,
        override != null
            ? remarks.override(override, () -> encoding(format, channels))
            : encoding(format, channels),
        channels / 2,
        rateHz > 0 ? rateHz : null,
        Part.only(auxi.centerHz(), auxi.start()),
        null,
        remarks);
  }

  private Encoding encoding(ByteBuffer fmt, int channels) throws CaptureException {
    int tag = Short.toUnsignedInt(fmt.getShort(0));
    if (tag == EXTENSIBLE && fmt.limit() >= 28) {
      // The sub-format's GUID starts with it. In RIFX, writers differ on that number's width.
      tag = Short.toUnsignedInt(fmt.getShort(24)) | Short.toUnsignedInt(fmt.getShort(26));
    }
    int bits = Short.toUnsignedInt(fmt.getShort(14));
    int size = (bits + 7) / Byte.SIZE;
    if (size == 3 && fmt.getShort(12) == Integer.BYTES * channels) {
      size = Integer.BYTES; // The block's length says that each value is padded.
    }
    boolean bigEndian = order.equals(ByteOrder.BIG_ENDIAN) && size > 1;
    if (tag == PCM && size >= 1 && size <= Integer.BYTES) {
      return new Encoding(
          size == 1 ? Encoding.Kind.UNSIGNED : Encoding.Kind.SIGNED, size, bigEndian);
    } else if (tag == FLOAT && (bits == Float.SIZE || bits == Double.SIZE)) {
      return new Encoding(Encoding.Kind.FLOAT, size, bigEndian);
    }
    String kind =
        tag == PCM || tag == FLOAT
            ? bits + (tag == PCM ? "-bit integer" : "-bit float")
            : "compressed (encoding " + tag + ")";
    throw remarks.refusal(
        kind + " WAV is not supported; convert it to 16-bit integer or 32-bit float");
  }

  private static long size(ByteBuffer buffer, int at) {
    return Integer.toUnsignedLong(buffer.getInt(at));
  }

  private static String id(ByteBuffer header) {
    return StandardCharsets.ISO_8859_1.decode(header.slice(0, 4)).toString();
  }

  /** Up to {@code count} bytes: fewer at the end of the file. */
  private ByteBuffer bufferAt(long position, int count) throws IOException {
    return ByteBuffer.wrap(bytes.read(position, count)).order(order);
  }
}
