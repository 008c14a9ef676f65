package io.chirpwatch.radio.capture;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/**
 * A file or folder in any file system, as far as reading captures needs one. It may be sent to
 * another process that sees the same files. {@code toString} gives it as the user knows it.
 *
 * <p>An {@link IOException} counts as the file's own fault, and costs the other files nothing. A
 * failure of the file system, which another try may not meet, is an {@link
 * java.io.UncheckedIOException}.
 */
public interface CapturePath extends Serializable {
  /** What a path names, once links are followed. */
  enum Kind {
    MISSING,
    /** This user may not look. */
    FORBIDDEN,
    FILE,
    FOLDER,
    PIPE
  }

  /** An open file that is read by position. */
  interface RandomAccess extends Closeable {
    /** Fills the array, or as much of it as the file allows, and returns how much that was. */
    int read(long position, byte[] into) throws IOException;
  }

  /** A path on this machine. */
  static CapturePath of(Path path) {
    return new LocalPath(path);
  }

  /** What it names. */
  Kind kind();

  /** Whether it is a symbolic link. */
  boolean isLink();

  /** Its last element; empty for a root. */
  String name();

  /** Its absolute form. */
  URI uri();

  /** The same file with no link on the way to it. A folder's {@link #uri} then ends in a slash. */
  CapturePath real() throws IOException;

  /** The folder that it lies in. */
  CapturePath folder();

  /**
   * A path that is relative to that folder.
   *
   * @throws IllegalArgumentException if no file can have such a name
   */
  CapturePath sibling(String relative);

  /** What this folder holds, by name. */
  List<CapturePath> list() throws IOException;

  /** The file's length in bytes. */
  long size() throws IOException;

  /** Opens the file or pipe, to be read from its start. */
  InputStream stream() throws IOException;

  /** Opens the file, to be read by position. */
  RandomAccess open() throws IOException;
}
