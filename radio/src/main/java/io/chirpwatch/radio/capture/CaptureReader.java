package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.ScalarDecoder.DOUBLES;
import static io.chirpwatch.radio.capture.ScalarDecoder.INTS;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Reads a capture's samples in its {@link Capture#format}. Unless it is seekable, read forwards.
 */
public final class CaptureReader implements Closeable {
  /** Above any recorder's scale, and low enough that sums of squares stay finite. */
  static final float LARGEST = 0x1p36f;

  /** Bounds the memory that a file of many channels takes. */
  private static final int MAX_READ_BYTES = 16 << 20;

  private final Capture capture;
  private final Layout layout;
  private final ByteReader bytes;
  private Tally tally = Tally.NONE;

  /** Where the data gave out. A stream cannot be asked again for the part of a sample there. */
  private long end = Long.MAX_VALUE;

  /** Opens the capture's data. */
  public CaptureReader(Capture capture) throws IOException {
    this.capture = capture;
    this.layout = capture.layout();
    this.bytes = new ByteReader(layout.source());
  }

  /**
   * Returns {@code count} samples, or as many as there are, that follow the first {@code first} in
   * the file. Gaps are not counted, and not filled: {@link Capture#segments} has them.
   *
   * @throws CaptureException if the file is damaged there; the samples before were given
   */
  public byte[] read(long first, int count) throws IOException {
    if (first < 0 || count < 0) {
      throw new IllegalArgumentException("cannot read " + count + " samples from " + first);
    }
    int size = capture.format().bytesPerSample();
    byte[] part = readPart(first, count);
    int done = part.length / size;
    if (done == count || done == 0) {
      return part;
    }
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    while (part.length > 0) {
      joined.write(part);
      try {
        part = readPart(first + done, count - done);
      } catch (CaptureException metAgainByTheNextRead) {
        break;
      }
      done += part.length / size;
    }
    return joined.toByteArray();
  }

  /** What the reads since the last call showed. */
  public Tally takeTally() {
    Tally taken = tally;
    tally = Tally.NONE;
    return taken;
  }

  private byte[] readPart(long first, int count) throws IOException {
    Segment segment = segmentAt(first);
    int stride = layout.stride();
    long skipped = first - segment.before();
    int wanted =
        (int) Math.min(Math.min(count, MAX_READ_BYTES / stride), segment.count() - skipped);
    if (count == 0 || skipped >= segment.count()) {
      return new byte[0];
    }
    byte[] stored =
        first >= end
            ? new byte[0]
            : bytes.read(segment.byteOffset() + skipped * stride, wanted * stride);
    int whole = stored.length / stride;
    if (whole == 0) {
      bytes.checkIntact();
      if (capture.sampleCount() >= 0) {
        throw new CaptureException(
            layout.source().shown(),
            "it ends after %d of its %d samples; copy it again"
                .formatted(first, capture.sampleCount()));
      }
    }
    boolean cutShort = stored.length % stride != 0;
    if (whole < wanted) {
      end = first + whole;
    }
    byte[] samples = layout.samples(cutShort ? Arrays.copyOf(stored, whole * stride) : stored);
    int unusable = layout.encoding().kind() == Encoding.Kind.FLOAT ? zeroUnusable(samples) : 0;
    int size = capture.format().bytesPerSample();
    boolean varied =
        whole > 1
            && !Arrays.equals(samples, size, samples.length, samples, 0, samples.length - size);
    tally = tally.plus(new Tally(whole, unusable, varied, cutShort));
    return samples;
  }

  private Segment segmentAt(long sample) {
    List<Segment> segments = capture.segments();
    int low = 0;
    for (int step = Integer.highestOneBit(segments.size()); step > 0; step /= 2) {
      if (low + step < segments.size() && segments.get(low + step).before() <= sample) {
        low += step;
      }
    }
    return segments.get(low);
  }

  private int zeroUnusable(byte[] samples) {
    int size = capture.format().bytesPerSample();
    int unusable = 0;
    for (int at = 0; at < samples.length; at += size) {
      if (!isUsable(samples, at, size / 2) || !isUsable(samples, at + size / 2, size / 2)) {
        Arrays.fill(samples, at, at + size, (byte) 0);
        unusable++;
      }
    }
    return unusable;
  }

  private static boolean isUsable(byte[] samples, int at, int bytes) {
    return bytes == Float.BYTES
        ? Math.abs(Float.intBitsToFloat((int) INTS.get(samples, at))) < LARGEST
        : Math.abs((double) DOUBLES.get(samples, at)) < LARGEST;
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
