package io.chirpwatch.radio.capture;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedByInterruptException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a source's unpacked bytes by position. Going back in a compressed file starts it again.
 * Where compressed data break off, the bytes before are given, and the next read fails.
 */
final class ByteReader implements Closeable {
  /** An unpacker that fails loses what it had unpacked in that call, so calls are short. */
  private static final int STEP_BYTES = 1 << 14;

  private final ByteSource source;
  private final CapturePath.@Nullable RandomAccess file;
  private @Nullable InputStream stream;
  private long streamPosition;
  private @Nullable IOException failure;

  ByteReader(ByteSource source) throws IOException {
    this.source = source;
    this.file = source.open();
  }

  ByteSource source() {
    return source;
  }

  /** Returns {@code count} bytes, or as many as there are. */
  byte[] read(long position, int count) throws IOException {
    byte[] bytes = peek(position, count);
    if (bytes.length == 0) {
      checkIntact();
    }
    return bytes;
  }

  /** The same, but damage reads as the end. */
  byte[] peek(long position, int count) throws IOException {
    byte[] bytes = new byte[count];
    int read = file != null ? readFile(file, position, bytes) : readStream(position, bytes);
    return read == count ? bytes : Arrays.copyOf(bytes, read);
  }

  /** The number of bytes, though it takes unpacking them all. */
  long measure() throws IOException {
    if (file != null) {
      return source.length();
    }
    peek(ByteSource.UNKNOWN, 1);
    checkIntact();
    return streamPosition;
  }

  /** Fails if the last read came up short because of damage, and not at the end. */
  void checkIntact() throws IOException {
    if (failure instanceof CaptureException || failure instanceof ClosedByInterruptException) {
      throw failure;
    } else if (failure != null) {
      boolean cut =
          failure instanceof EOFException
              || String.valueOf(failure.getMessage()).contains("Truncated");
      String what =
          source.compression() == Compression.NONE
              ? "reading failed (" + failure.getMessage() + ")"
              : "its %s data are %s"
                  .formatted(
                      source.compression().label(),
                      cut ? "cut short" : "damaged (" + failure.getMessage() + ")");
      throw new CaptureException(
          source.shown(),
          what + " after " + streamPosition + " bytes; copy or record it again",
          failure);
    }
  }

  private static int readFile(CapturePath.RandomAccess file, long position, byte[] bytes)
      throws IOException {
    return position < ByteSource.UNKNOWN ? file.read(position, bytes) : 0;
  }

  private int readStream(long position, byte[] bytes) throws IOException {
    int filled = 0;
    if (position < streamPosition) {
      close();
      stream = null;
      failure = null;
      streamPosition = 0;
    }
    try {
      if (failure == null) {
        InputStream in = stream != null ? stream : source.stream();
        stream = in;
        int read = skipTo(in, position);
        while (filled < bytes.length && read >= 0) {
          read = in.read(bytes, filled, Math.min(STEP_BYTES, bytes.length - filled));
          filled += Math.max(0, read);
          streamPosition += Math.max(0, read);
        }
      }
    } catch (IOException e) {
      failure = e;
    }
    return filled;
  }

  /** Returns -1 if the stream ends first. */
  private int skipTo(InputStream in, long position) throws IOException {
    byte[] skipped = new byte[(int) Math.min(STEP_BYTES, position - streamPosition)];
    while (streamPosition < position) {
      int read = in.read(skipped, 0, (int) Math.min(skipped.length, position - streamPosition));
      if (read < 0) {
        return read;
      }
      streamPosition += read;
    }
    return 0;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    } else if (stream != null) {
      stream.close();
    }
  }
}
