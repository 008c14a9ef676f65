package io.chirpwatch.radio.capture;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** How a file is packed. Its first bytes tell, whatever its name. */
enum Compression {
  NONE,
  GZIP,
  ZSTD;

  private static final int MARK_BYTES = 4;
  private static final int BUFFER_BYTES = 1 << 16;

  /** Allows {@code zstd --long=30}. */
  private static final int MAX_WINDOW_LOG = 30;

  /** Looks at a stream's first bytes, and puts them back. */
  static Compression of(BufferedInputStream in) throws IOException {
    in.mark(MARK_BYTES);
    byte[] head = in.readNBytes(MARK_BYTES);
    in.reset();
    return of(head);
  }

  static Compression of(byte[] head) {
    String mark =
        new String(head, 0, Math.min(head.length, MARK_BYTES), StandardCharsets.ISO_8859_1);
    if (mark.matches("\\x1f\\x8b\\x08[\\x00-\\x1f]")) {
      return GZIP;
    }
    // The second is a skippable frame, with which pzstd begins.
    return mark.matches("\\x28\\xb5\\x2f\\xfd|[\\x50-\\x5f]\\x2a\\x4d\\x18") ? ZSTD : NONE;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Unpacks every member or frame, so files that were joined with {@code cat} are read whole. */
  InputStream unpack(InputStream in) throws IOException {
    return switch (this) {
      case NONE -> in;
      case GZIP -> new GzipMembers(new BufferedInputStream(in, BUFFER_BYTES));
      case ZSTD -> new ZstdInputStreamNoFinalizer(in).setLongMax(MAX_WINDOW_LOG);
    };
  }
}
