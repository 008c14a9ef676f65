package io.chirpwatch.app.replay;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.function.BiPredicate;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.local.LocalDataInputStream;
import org.apache.flink.core.fs.local.LocalFileStatus;
import org.apache.flink.core.fs.local.LocalFileSystem;

/**
 * A Flink file system, {@code store://bucket/}, over a folder. Like S3 it gives short reads,
 * refuses to seek past a file's end, and may fail.
 */
final class Store extends LocalFileSystem {
  static final String URL = "store://bucket";

  static volatile java.nio.file.Path root;

  /** Whether a request, {@code read} or {@code rename}, fails for a file of this name. */
  static volatile BiPredicate<String, String> fails;

  /** Lets Flink find the scheme. */
  public static final class Factory implements FileSystemFactory {
    @Override
    public String getScheme() {
      return "store";
    }

    @Override
    public FileSystem create(URI uri) {
      return new Store();
    }
  }

  @Override
  public URI getUri() {
    return URI.create(URL);
  }

  @Override
  public java.io.File pathToFile(Path path) {
    return new java.io.File(root.toFile(), path.getPath());
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    if (!pathToFile(path).exists()) {
      throw new FileNotFoundException(path.toString());
    }
    return new LocalFileStatus(pathToFile(path), this) {
      @Override
      public Path getPath() {
        return path;
      }
    };
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    String[] names = pathToFile(folder).list();
    if (names == null) {
      throw new FileNotFoundException(folder.toString());
    }
    FileStatus[] files = new FileStatus[names.length];
    for (int i = 0; i < names.length; i++) {
      files[i] = getFileStatus(new Path(folder + "/" + names[i]));
    }
    return files;
  }

  @Override
  public FSDataInputStream open(Path path) throws IOException {
    return new LocalDataInputStream(pathToFile(path)) {
      @Override
      public void seek(long position) throws IOException {
        if (position >= pathToFile(path).length()) {
          throw new EOFException("cannot seek to " + position);
        }
        super.seek(position);
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        request("read", path);
        return super.read(into, offset, Math.min(length, 5000));
      }
    };
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    request("rename", to);
    return super.rename(from, to);
  }

  private static void request(String kind, Path path) throws IOException {
    if (fails.test(kind, path.getName())) {
      throw new IOException("503 Slow Down");
    }
  }
}
