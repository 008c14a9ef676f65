package io.chirpwatch.radio.capture;

import io.chirpwatch.radio.dsp.Samples;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * An unbroken run of samples, held as the raw blocks that they came in and converted when read.
 *
 * <p>Blocks are not copied, so the caller must leave their bytes alone. Not thread-safe.
 */
public final class BlockBuffer implements Samples {
  /** Raw samples: {@code length} bytes from {@code offset} on, the first at index {@code start}. */
  @SuppressWarnings("ArrayRecordComponent") // Sharing the array is the point.
  public record Block(long start, byte[] bytes, int offset, int length) {}

  private final SampleFormat format;
  private final double rateHz;
  private final List<Block> blocks = new ArrayList<>();
  private long end;

  /** Makes an empty buffer whose first sample will have index {@code start}. */
  public BlockBuffer(SampleFormat format, double rateHz, long start) {
    this.format = format;
    this.rateHz = rateHz;
    this.end = start;
  }

  /** Adds whole samples at {@link #end}. */
  public void append(byte[] bytes) {
    append(bytes, 0, bytes.length);
  }

  /** Adds a buffer's remaining bytes without moving it. They are copied only if it has no array. */
  public void append(ByteBuffer buffer) {
    if (buffer.hasArray()) {
      appendBackingArray(buffer);
    } else {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      append(bytes);
    }
  }

  /** Adds {@code length} bytes, which must be whole samples, at {@link #end}. */
  public void append(byte[] bytes, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    if (length % format.bytesPerSample() != 0) {
      throw new IllegalArgumentException(
          length + " bytes are not whole " + format.label() + " samples");
    }
    if (length > 0) {
      blocks.add(new Block(end, bytes, offset, length));
      end += length / format.bytesPerSample();
    }
  }

  private void appendBackingArray(ByteBuffer buffer) {
    append(buffer.array(), buffer.arrayOffset() + buffer.position(), buffer.remaining());
  }

  /** Lets go of the blocks that lie wholly before {@code sample}. */
  public void dropBefore(long sample) {
    if (sample >= end) {
      blocks.clear();
    } else if (sample > start()) {
      blocks.subList(0, indexOf(sample)).clear();
    }
  }

  /** The blocks held now, in order. */
  public List<Block> blocks() {
    return List.copyOf(blocks);
  }

  /** How many blocks are held now. */
  public int blockCount() {
    return blocks.size();
  }

  /** The format of every block. */
  public SampleFormat format() {
    return format;
  }

  @Override
  public double rateHz() {
    return rateHz;
  }

  @Override
  public long start() {
    return blocks.isEmpty() ? end : blocks.get(0).start;
  }

  @Override
  public long end() {
    return end;
  }

  @Override
  public void read(long first, int count, float[] re, float[] im) {
    long from = Math.max(first, start());
    long to = Math.min(first + count, end);
    if (from >= to) {
      silence(re, im, 0, count);
      return;
    }
    silence(re, im, 0, (int) (from - first));
    silence(re, im, (int) (to - first), count);
    int size = format.bytesPerSample();
    for (int index = indexOf(from); from < to; index++) {
      Block block = blocks.get(index);
      int skipped = (int) (from - block.start);
      int taken = (int) Math.min(to - from, block.length / size - skipped);
      format.decode(
          block.bytes, block.offset + skipped * size, taken, re, im, (int) (from - first));
      from += taken;
    }
  }

  private static void silence(float[] re, float[] im, int from, int to) {
    Arrays.fill(re, from, to, 0);
    Arrays.fill(im, from, to, 0);
  }

  /** The position of the block that holds a sample between {@link #start} and {@link #end}. */
  private int indexOf(long sample) {
    int low = 0;
    int high = blocks.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (blocks.get(middle).start <= sample) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
