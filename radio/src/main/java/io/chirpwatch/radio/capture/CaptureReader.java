package io.chirpwatch.radio.capture;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Reads raw blocks from anywhere in a capture. */
public final class CaptureReader implements Closeable {
  private final Capture capture;
  private final FileChannel file;

  /** Opens the capture's data file. */
  public CaptureReader(Capture capture) throws IOException {
    this.capture = capture;
    this.file = FileChannel.open(Path.of(capture.data()));
  }

  /** Returns {@code count} samples from index {@code first} on, or as many as there are. */
  public byte[] read(long first, int count) throws IOException {
    if (first < 0 || count < 0) {
      throw new IllegalArgumentException("cannot read " + count + " samples from " + first);
    }
    int size = capture.format().bytesPerSample();
    long available = Math.max(0, Math.min(count, capture.sampleCount() - first));
    byte[] bytes = new byte[Math.toIntExact(available * size)];
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    long position = capture.dataOffset() + first * size;
    while (buffer.hasRemaining()) {
      if (file.read(buffer, position + buffer.position()) < 0) {
        throw new EOFException(Path.of(capture.data()) + " shrank while it was being read");
      }
    }
    return bytes;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
