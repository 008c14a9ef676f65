package io.chirpwatch.radio.capture;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a capture's bytes come from: a file, perhaps compressed, or a pipe into this process.
 *
 * @param shown what messages call it
 * @param location the file's real path, or a pipe's key
 * @param file null for a pipe
 * @param storedBytes the file's size; 0 for a pipe
 */
record ByteSource(
    String shown,
    URI location,
    @Nullable CapturePath file,
    Compression compression,
    long storedBytes)
    implements Serializable {
  /** A length that only reading to the end tells. It is far enough from overflow to add to. */
  static final long UNKNOWN = 1L << 61;

  static final String STANDARD_INPUT = "-";

  /** A pipe's first bytes are kept, so that its header can be read before its samples. */
  private static final int KEPT_BYTES = 4 << 20;

  /** A source is serialized on its way to the task that reads it, and an open pipe cannot be. */
  private static final Map<URI, BufferedInputStream> PIPES = new ConcurrentHashMap<>();

  static ByteSource of(CapturePath path) throws IOException {
    if (path.toString().equals(STANDARD_INPUT)) {
      return pipe("standard input", System.in);
    }
    if (path.kind() == CapturePath.Kind.PIPE) {
      return pipe(path.toString(), path.stream());
    }
    try (BufferedInputStream in = new BufferedInputStream(path.stream())) {
      CapturePath real = path.real();
      return new ByteSource(path.toString(), real.uri(), real, Compression.of(in), path.size());
    }
  }

  private static ByteSource pipe(String shown, InputStream in) throws IOException {
    BufferedInputStream packed = new BufferedInputStream(in);
    Compression compression = Compression.of(packed);
    BufferedInputStream unpacked = new BufferedInputStream(compression.unpack(packed));
    unpacked.mark(KEPT_BYTES);
    URI key = URI.create("pipe:" + UUID.randomUUID());
    PIPES.put(key, unpacked);
    return new ByteSource(shown, key, null, compression, 0);
  }

  boolean isPipe() {
    return file == null;
  }

  /** Whether any byte can be reached without reading those before it. */
  boolean isSeekable() {
    return compression == Compression.NONE && !isPipe();
  }

  /** The number of bytes once unpacked, or {@link #UNKNOWN}. */
  long length() {
    return isSeekable() ? storedBytes : UNKNOWN;
  }

  /** The unpacked bytes, from the first on. */
  InputStream stream() throws IOException {
    BufferedInputStream pipe = PIPES.get(location);
    if (pipe != null) {
      try {
        pipe.reset();
      } catch (IOException e) {
        throw new CaptureException(shown, "a pipe cannot be read twice; save it to a file", e);
      }
      return CloseShieldInputStream.wrap(pipe);
    }
    if (file == null) {
      throw new CaptureException(shown, "only one process can read a pipe; save it to a file");
    }
    InputStream packed = file.stream();
    try {
      return compression.unpack(packed);
    } catch (IOException | RuntimeException e) {
      packed.close();
      throw e;
    }
  }

  /** The file, to be read by position; null unless it is seekable. */
  CapturePath.@Nullable RandomAccess open() throws IOException {
    return file != null && isSeekable() ? file.open() : null;
  }
}
