package io.chirpwatch.radio.capture;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;

/**
 * Unpacks one gzip member after another. Zeros after a member are padding, as tapes and dd leave
 * it, and as gzip itself takes them; anything else there is damage.
 */
final class GzipMembers extends InputStream {
  private final BufferedInputStream packed;
  private InputStream member;

  GzipMembers(BufferedInputStream packed) throws IOException {
    this.packed = packed;
    member = nextMember();
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int read = member.read(into, offset, length);
    while (read < 0 && skipPadding()) {
      member.close();
      member = nextMember();
      read = member.read(into, offset, length);
    }
    return read;
  }

  /** It leaves the packed stream just past the member. */
  private InputStream nextMember() throws IOException {
    return new GzipCompressorInputStream(CloseShieldInputStream.wrap(packed), false);
  }

  /** Says whether anything follows the zeros. */
  private boolean skipPadding() throws IOException {
    int next;
    do {
      packed.mark(1);
      next = packed.read();
    } while (next == 0);
    packed.reset();
    return next > 0;
  }

  @Override
  public void close() throws IOException {
    member.close();
    packed.close();
  }
}
