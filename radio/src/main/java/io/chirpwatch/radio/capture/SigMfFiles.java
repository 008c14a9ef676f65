package io.chirpwatch.radio.capture;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.radio.capture.CapturePath.Kind;
import io.chirpwatch.radio.capture.Container.Data;
import java.io.IOException;
import java.io.InputStream;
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
  static Container read(CapturePath meta, @Nullable CapturePath named, CaptureOptions options)
      throws IOException {
    ByteSource stored = ByteSource.of(meta);
    SigMf metadata = metadata(stored);
    String base = FileName.of(meta).base();
    String dataset = metadata.dataset();
    CapturePath data = named;
    if (dataset != null && !dataset.equals(base + "." + SigMf.DATA)) {
      data = resolve(meta, dataset, "core:dataset");
    } else if (data == null) {
      data = sibling(meta, base, SigMf.DATA);
    }
    if (data == null || data.kind() != Kind.FILE) {
      throw metadata.samplesMissing(dataset != null ? dataset : base + "." + SigMf.DATA);
    }
    return metadata.describe(
        "SigMF", base, Data.whole(stored), Data.whole(ByteSource.of(data)), options);
  }

  /** The metadata of the same base name that names this file in core:dataset, if there is any. */
  static @Nullable CapturePath describing(CapturePath data) throws IOException {
    // No search for other spellings, which would list a folder once for each file in it.
    CapturePath meta = data.sibling(FileName.of(data).base() + "." + SigMf.META);
    try {
      return meta.kind() == Kind.FILE && data.name().equals(metadata(ByteSource.of(meta)).dataset())
          ? meta
          : null;
    } catch (CaptureException notThisFilesFault) {
      return null;
    }
  }

  /** The base names of the recordings in a collection. */
  static List<CapturePath> collection(CapturePath file) throws IOException {
    JsonNode streams;
    try (InputStream in = ByteSource.of(file).stream()) {
      streams = SigMf.json(in, file.toString()).path("collection").path("core:streams");
    }
    List<CapturePath> recordings = new ArrayList<>();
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
  static @Nullable CapturePath sibling(CapturePath path, String base, String extension)
      throws IOException {
    CapturePath plain = path.sibling(base + "." + extension);
    if (plain.kind() == Kind.FILE) {
      return plain;
    }
    List<CapturePath> files;
    try {
      files = plain.folder().list();
    } catch (IOException absentOrUnreadable) {
      return null;
    }
    for (CapturePath file : files) {
      if (file.name().startsWith(base + ".")) {
        FileName name = FileName.of(file);
        if (name.base().equals(base)
            && name.extension().equals(extension)
            && file.kind() == Kind.FILE) {
          return file;
        }
      }
    }
    return null;
  }

  private static SigMf metadata(ByteSource meta) throws IOException {
    try (InputStream in = meta.stream()) {
      return SigMf.read(in, meta.shown());
    }
  }

  /** A file that metadata names. Not even a link may lead out of the metadata's folder. */
  private static CapturePath resolve(CapturePath meta, String name, String field)
      throws IOException {
    CapturePath file;
    try {
      file = meta.sibling(name);
    } catch (IllegalArgumentException e) {
      throw new CaptureException(meta.toString(), field + " is no file's name; correct it", e);
    }
    String folder = meta.folder().real().uri().toString();
    if (file.kind() != Kind.MISSING && !file.real().uri().toString().startsWith(folder)) {
      throw SigMf.outside(name, field, meta.toString());
    }
    return file;
  }
}
