package io.chirpwatch.radio.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;

/** Reads text in the encodings that editors save. */
public final class EditedText {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private EditedText() {}

  /**
   * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and takes any byte that is
   * not UTF-8 for Windows-1252. Lines come out ending in LF. Without a mark, the first character
   * must be ASCII.
   */
  public static String decode(byte[] bytes) {
    return characters(bytes).replaceFirst("^\uFEFF+", "").replace("\r\n", "\n").replace('\r', '\n');
  }

  private static String characters(byte[] bytes) {
    int head = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
    if (head >>> 16 == 0) {
      return new String(bytes, Charset.forName("UTF-32BE"));
    } else if ((head & 0xffff) == 0) {
      return new String(bytes, Charset.forName("UTF-32LE"));
    } else if (head >>> 16 == 0xfeff || head >>> 24 == 0) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    } else if (head >>> 16 == 0xfffe || (head & 0xff0000) == 0) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    }
    return utf8OrWindows(bytes);
  }

  /** Byte by byte, so that one stray byte in a comment cannot change a password elsewhere. */
  private static String utf8OrWindows(byte[] bytes) {
    CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (utf8.decode(in, out, /* endOfInput= */ true).isError()) {
      out.put(new String(new byte[] {in.get()}, WINDOWS));
    }
    return out.flip().toString();
  }
}
