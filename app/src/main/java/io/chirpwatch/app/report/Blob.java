package io.chirpwatch.app.report;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;

/** Data in the page: deflated, then in base 64, in which no text can be taken for markup. */
final class Blob extends DeflaterOutputStream {
  private static final int BUFFER_BYTES = 1 << 16;

  private final OutputStream page;

  private Blob(OutputStream page, String id, int strategy) throws IOException {
    super(
        Base64.getEncoder().wrap(CloseShieldOutputStream.wrap(page)), new Deflater(), BUFFER_BYTES);
    this.page = page;
    def.setStrategy(strategy);
    page.write(("<script type=\"text/plain\" id=\"" + id + "-data\">").getBytes(US_ASCII));
  }

  static Blob ofText(OutputStream page, String id) throws IOException {
    return new Blob(page, id, Deflater.DEFAULT_STRATEGY);
  }

  /** Noise has no repeats to look for. */
  static Blob ofNoise(OutputStream page, String id) throws IOException {
    return new Blob(page, id, Deflater.HUFFMAN_ONLY);
  }

  /** Ends the element, and leaves the page open. */
  @Override
  public void close() throws IOException {
    try {
      super.close();
      page.write("</script>\n".getBytes(US_ASCII));
    } finally {
      def.end();
    }
  }
}
