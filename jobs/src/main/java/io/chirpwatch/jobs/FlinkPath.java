package io.chirpwatch.jobs;

import io.chirpwatch.radio.capture.CapturePath;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A path in one of Flink's file systems, such as S3 or HDFS.
 *
 * <p>Only a file that is absent or forbidden is at fault itself. Any other failure is unchecked, so
 * that the task fails and is run again: a store's hiccup must not pass for a damaged capture.
 */
final class FlinkPath implements CapturePath {
  private static final long serialVersionUID = 1L;

  private final Path path;

  /** Kept, as each look costs a request. */
  private transient @Nullable FileStatus status;

  private interface Request<T> {
    T make() throws IOException;
  }

  private FlinkPath(Path path, @Nullable FileStatus status) {
    this.path = path;
    this.status = status;
  }

  /** Flink's local file system cannot tell a link, so its paths are read as a local replay's. */
  static CapturePath of(Path path) throws IOException {
    Path whole = path.makeQualified(path.getFileSystem());
    return whole.toUri().getScheme().equals("file")
        ? CapturePath.of(java.nio.file.Path.of(whole.getPath()))
        : new FlinkPath(whole, null);
  }

  @Override
  public Kind kind() {
    try {
      return status().isDir() ? Kind.FOLDER : Kind.FILE;
    } catch (AccessDeniedException e) {
      return Kind.FORBIDDEN;
    } catch (IOException e) {
      return Kind.MISSING;
    }
  }

  @Override
  public boolean isLink() {
    return false;
  }

  @Override
  public String name() {
    return path.getName();
  }

  @Override
  public URI uri() {
    return path.toUri();
  }

  @Override
  public CapturePath real() {
    return this;
  }

  @Override
  public CapturePath folder() {
    return new FlinkPath(parent(), null);
  }

  @Override
  public CapturePath sibling(String relative) {
    return new FlinkPath(within(parent(), relative), null);
  }

  @Override
  public List<CapturePath> list() throws IOException {
    FileStatus[] files = ask(() -> system().listStatus(path));
    if (files == null) {
      throw new FileNotFoundException(path.toString());
    }
    return Stream.of(files)
        .<CapturePath>map(file -> new FlinkPath(within(path, file.getPath().getName()), file))
        .sorted(Comparator.comparing(CapturePath::name))
        .toList();
  }

  @Override
  public long size() throws IOException {
    return status().getLen();
  }

  @Override
  public InputStream stream() throws IOException {
    return new Opened();
  }

  @Override
  public RandomAccess open() throws IOException {
    return new Opened();
  }

  @Override
  public String toString() {
    return path.toString();
  }

  private Path parent() {
    return Objects.requireNonNullElse(path.getParent(), path);
  }

  /** Flink's own way would take a name with a colon, as times have, for a scheme. */
  private static Path within(Path folder, String relative) {
    URI uri = folder.toUri();
    return new Path(uri.getScheme(), uri.getAuthority(), uri.getPath() + "/" + relative);
  }

  private FileSystem system() throws IOException {
    return path.getFileSystem();
  }

  private FileStatus status() throws IOException {
    if (status == null) {
      status = ask(() -> system().getFileStatus(path));
    }
    return status;
  }

  private <T> T ask(Request<T> request) throws IOException {
    try {
      return request.make();
    } catch (FileNotFoundException | AccessDeniedException e) {
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + path, e);
    }
  }

  private final class Opened extends InputStream implements RandomAccess {
    private final long size;
    private final FSDataInputStream in;

    Opened() throws IOException {
      size = size();
      in = ask(() -> system().open(path));
    }

    @Override
    public int read() throws IOException {
      return ask(in::read);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      return ask(() -> in.read(into, offset, length));
    }

    @Override
    public int read(long position, byte[] into) throws IOException {
      // Stores refuse to seek past the end, and may start a new request for any seek.
      return position >= size
          ? 0
          : ask(
              () -> {
                if (in.getPos() != position) {
                  in.seek(position);
                }
                return in.readNBytes(into, 0, into.length);
              });
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
