package io.chirpwatch.app.export;

import java.io.IOException;

/**
 * Writes records to a stream in some format. It holds nothing back and needs no ending, so the
 * stream is a whole file after each record. Buffering and closing are left to the stream's owner.
 *
 * @param <T> a frame or an alert
 */
public interface RecordWriter<T> {
  /** Writes a record, unless the format has no place for it. */
  void write(T value) throws IOException;
}
