package io.chirpwatch.radio.capture;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A path in this machine's file system. */
record LocalPath(Path path) implements CapturePath {
  @Override
  public Kind kind() {
    BasicFileAttributes file;
    try {
      file = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (AccessDeniedException e) {
      return Kind.FORBIDDEN;
    } catch (IOException e) {
      return Kind.MISSING;
    }
    return file.isRegularFile() ? Kind.FILE : file.isDirectory() ? Kind.FOLDER : Kind.PIPE;
  }

  @Override
  public boolean isLink() {
    return Files.isSymbolicLink(path);
  }

  @Override
  public String name() {
    return Objects.toString(path.getFileName(), "");
  }

  @Override
  public URI uri() {
    return path.toUri();
  }

  @Override
  public CapturePath real() throws IOException {
    return new LocalPath(path.toRealPath());
  }

  @Override
  public CapturePath folder() {
    return new LocalPath(path.resolveSibling(""));
  }

  @Override
  public CapturePath sibling(String relative) {
    return new LocalPath(path.resolveSibling(relative));
  }

  @Override
  public List<CapturePath> list() throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      return files.sorted().map(CapturePath::of).toList();
    }
  }

  @Override
  public long size() throws IOException {
    return Files.size(path);
  }

  /** A channel's stream seeks to tell what is available, which a pipe refuses. */
  @Override
  public InputStream stream() throws IOException {
    return kind() == Kind.PIPE ? new FileInputStream(path.toFile()) : Files.newInputStream(path);
  }

  @Override
  public RandomAccess open() throws IOException {
    return new Opened(FileChannel.open(path));
  }

  @Override
  public String toString() {
    return path.toString();
  }

  @SuppressWarnings("UnusedMethod") // Serialization calls it.
  private Object writeReplace() {
    return new Serialized(uri());
  }

  /** Unlike a string, a URI keeps a name that is not valid in the system's encoding. */
  private record Serialized(URI uri) implements Serializable {
    @SuppressWarnings("UnusedMethod") // Serialization calls it.
    private Object readResolve() {
      return new LocalPath(Path.of(uri));
    }
  }

  private record Opened(FileChannel file) implements RandomAccess {
    @Override
    public int read(long position, byte[] into) throws IOException {
      ByteBuffer buffer = ByteBuffer.wrap(into);
      int read = 0;
      while (buffer.hasRemaining() && read >= 0) {
        read = file.read(buffer, position + buffer.position());
      }
      return buffer.position();
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
