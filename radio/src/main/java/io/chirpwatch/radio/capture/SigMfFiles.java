package io.chirpwatch.radio.capture;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.radio.capture.Container.Data;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the files of a SigMF recording in a folder. */
final class SigMfFiles {
  static final String COLLECTION = "sigmf-collection";

  private SigMfFiles() {}

  /**
   * Reads a recording.
   *
   * @param named the data file, if that is what the user named
   */
  static Container read(Path meta, @Nullable Path named, CaptureOptions options)
      throws IOException {
    SigMf metadata = metadata(meta);
    String base = FileName.of(meta).base();
    String dataset = metadata.dataset();
    Path data = named;
    if (dataset != null && !dataset.equals(base + "." + SigMf.DATA)) {
      data = resolve(meta, dataset, "core:dataset");
    } else if (data == null) {
      data = sibling(meta, base, SigMf.DATA);
    }
    if (data == null || !Files.isRegularFile(data)) {
      throw metadata.samplesMissing(dataset != null ? dataset : base + "." + SigMf.DATA);
    }
    return metadata.describe("SigMF", base, Data.whole(ByteSource.of(data)), options);
  }

  /** The metadata of the same base name that names this file in core:dataset, if there is any. */
  static @Nullable Path describing(Path data) throws IOException {
    // No search for other spellings, which would list a folder once for each file in it.
    Path meta = data.resolveSibling(FileName.of(data).base() + "." + SigMf.META);
    try {
      return Files.isRegularFile(meta)
              && String.valueOf(data.getFileName()).equals(metadata(meta).dataset())
          ? meta
          : null;
    } catch (CaptureException notThisFilesFault) {
      return null;
    }
  }

  /** The base names of the recordings in a collection. */
  static List<Path> collection(Path file) throws IOException {
    JsonNode streams;
    try (InputStream in = ByteSource.of(file).stream()) {
      streams = SigMf.json(in, file.toString()).path("collection").path("core:streams");
    }
    List<Path> recordings = new ArrayList<>();
    for (JsonNode stream : streams) {
      // Before version 1.2, an entry was a pair of name and hash.
      String name = (stream.isArray() ? stream.path(0) : stream.path("name")).asText();
      String meta = SigMf.inside(name, "core:streams", file.toString()) + "." + SigMf.META;
      recordings.add(resolve(file, meta, "core:streams"));
    }
    if (recordings.isEmpty()) {
      throw new CaptureException(file.toString(), "it lists no core:streams; name the recordings");
    }
    return recordings;
  }

  /** The file of this base name and extension, in any letter case and perhaps compressed. */
  static @Nullable Path sibling(Path path, String base, String extension) throws IOException {
    Path plain = path.resolveSibling(base + "." + extension);
    Path folder = plain.toAbsolutePath().getParent();
    if (Files.isRegularFile(plain)) {
      return plain;
    } else if (folder == null || !Files.isDirectory(folder) || !Files.isReadable(folder)) {
      return null;
    }
    Path found = null;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        if (String.valueOf(file.getFileName()).startsWith(base + ".")) {
          FileName name = FileName.of(file);
          if (name.base().equals(base)
              && name.extension().equals(extension)
              && Files.isRegularFile(file)
              && (found == null || file.compareTo(found) < 0)) {
            found = file;
          }
        }
      }
    }
    return found == null ? null : path.resolveSibling(found.getFileName());
  }

  private static SigMf metadata(Path meta) throws IOException {
    try (InputStream in = ByteSource.of(meta).stream()) {
      return SigMf.read(in, meta.toString());
    }
  }

  /** A file that metadata names. Not even a link may lead out of the metadata's folder. */
  private static Path resolve(Path meta, String name, String field) throws IOException {
    Path file;
    try {
      file = meta.resolveSibling(name);
    } catch (InvalidPathException e) {
      throw new CaptureException(meta.toString(), field + " is no file's name; correct it", e);
    }
    Path folder = meta.toAbsolutePath().resolveSibling(".").toRealPath();
    if (Files.exists(file) && !file.toRealPath().startsWith(folder)) {
      throw SigMf.outside(name, field, meta.toString());
    }
    return file;
  }
}
