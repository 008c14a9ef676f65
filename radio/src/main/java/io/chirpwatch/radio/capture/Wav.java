package io.chirpwatch.radio.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the header of a WAV file with I on the left channel and Q on the right.
 *
 * <p>The file is "RIFF", a length and "WAVE", then chunks: a four-letter id, a 32-bit length, the
 * body, and a pad byte if the length is odd.
 */
final class Wav {
  private static final int RIFF_HEADER = 12;
  private static final int CHUNK_HEADER = 8;
  private static final int MAX_CHUNKS = 10_000;
  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int EXTENSIBLE = 0xfffe;

  private final Path path;
  private final FileChannel file;
  private final List<String> warnings = new ArrayList<>();

  private Wav(Path path, FileChannel file) {
    this.path = path;
    this.file = file;
  }

  /** Describes the file; {@code override} replaces the header's sample format. */
  static Container read(Path path, @Nullable SampleFormat override) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      return new Wav(path, file).walk(override);
    }
  }

  private Container walk(@Nullable SampleFormat override) throws IOException {
    if (!idAt(0).equals("RIFF")) {
      throw refusal(idAt(0) + " files are not supported; convert it to plain WAV, SigMF or raw");
    }
    ByteBuffer fmt = null;
    long offset = -1;
    long length = 0;
    long at = RIFF_HEADER;
    for (int n = 0; n < MAX_CHUNKS && at + CHUNK_HEADER <= file.size(); n++) {
      String id = idAt(at);
      long size = Integer.toUnsignedLong(bytesAt(at + 4, 4).getInt());
      at += CHUNK_HEADER;
      if (id.equals("fmt ")) {
        fmt = bytesAt(at, (int) Math.min(size, 40));
      } else if (id.equals("data")) {
        offset = at;
        length = dataLength(at, size);
      }
      if (fmt != null && offset >= 0) {
        SampleFormat format = format(fmt, override);
        double rateHz = Integer.toUnsignedLong(fmt.getInt(4));
        return new Container(
            path, offset, length, format, rateHz > 0 ? rateHz : null, null, null, warnings);
      }
      at += size + (size & 1);
    }
    throw refusal(
        "the WAV file has no "
            + (fmt == null ? "fmt" : "data")
            + " chunk; copy or record it again");
  }

  /** Recorders write the length last, so one that was killed leaves it zero, stale or too long. */
  private long dataLength(long offset, long stated) throws IOException {
    long held = file.size() - offset;
    long next = stated + (stated & 1);
    boolean credible =
        stated <= held && (held - next < CHUNK_HEADER || isChunkOrTag(offset + next));
    if (credible) {
      return stated;
    }
    warnings.add(
        "the WAV header states %d bytes of samples but the file holds %d; reading to its end"
            .formatted(stated, held));
    return held;
  }

  private boolean isChunkOrTag(long at) throws IOException {
    String id = idAt(at);
    long size = Integer.toUnsignedLong(bytesAt(at + 4, 4).getInt());
    return id.startsWith("ID3")
        || (id.matches("[ -~]{4}") && at + CHUNK_HEADER + size <= file.size());
  }

  private SampleFormat format(ByteBuffer fmt, @Nullable SampleFormat override)
      throws CaptureException {
    if (fmt.limit() < 16) {
      throw refusal("the WAV file's fmt chunk is cut short; copy or record it again");
    }
    int channels = Short.toUnsignedInt(fmt.getShort(2));
    if (channels != 2) {
      throw refusal(
          "the WAV file has %d channel%s, and IQ needs two; record the baseband, not the audio"
              .formatted(channels, channels == 1 ? "" : "s"));
    }
    if (override != null) {
      return override;
    }
    int encoding = Short.toUnsignedInt(fmt.getShort(0));
    if (encoding == EXTENSIBLE && fmt.limit() >= 26) {
      encoding = Short.toUnsignedInt(fmt.getShort(24)); // The sub-format GUID starts with it.
    }
    int bits = Short.toUnsignedInt(fmt.getShort(14));
    if (encoding == PCM && (bits == 8 || bits == 16)) {
      return bits == 8 ? SampleFormat.CU8 : SampleFormat.CS16;
    }
    if (encoding == FLOAT && bits == 32) {
      return SampleFormat.CF32;
    }
    String kind =
        encoding == PCM || encoding == FLOAT
            ? bits + (encoding == PCM ? "-bit integer" : "-bit float")
            : "compressed (encoding " + encoding + ")";
    throw refusal(kind + " WAV is not supported; convert it to 16-bit integer or 32-bit float");
  }

  private String idAt(long position) throws IOException {
    return StandardCharsets.ISO_8859_1.decode(bytesAt(position, 4)).toString();
  }

  /** Up to {@code count} bytes: fewer at the end of the file. */
  private ByteBuffer bytesAt(long position, int count) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
    int read = 0;
    while (buffer.hasRemaining() && read >= 0) {
      read = file.read(buffer, position + buffer.position());
    }
    return buffer.flip();
  }

  private CaptureException refusal(String causeAndFix) {
    return new CaptureException(path, causeAndFix);
  }
}
