package io.chirpwatch.radio.capture;

import io.chirpwatch.radio.capture.CapturePath.Kind;
import io.chirpwatch.radio.capture.Container.Data;
import io.chirpwatch.radio.capture.Container.Part;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.function.Consumer;

/** Tells what kind of file a path names, and hands it to that kind's reader. */
final class Containers {
  private Containers() {}

  /**
   * Reads the recordings in a file or pipe.
   *
   * @param refused takes those of an archive's recordings that cannot be used
   */
  static List<Container> read(
      CapturePath path, CaptureOptions options, Consumer<CaptureException> refused)
      throws IOException {
    boolean standardInput = path.toString().equals(ByteSource.STANDARD_INPUT);
    FileName name = FileName.of(standardInput ? "stdin" : path.name());
    if (!standardInput && path.kind() == Kind.FORBIDDEN) {
      throw new AccessDeniedException(path.toString());
    } else if (!standardInput && (path.kind() == Kind.MISSING || path.kind() == Kind.FOLDER)) {
      return byBaseName(path, options, refused);
    }
    if (name.extension().equals(SigMf.META)) {
      return List.of(SigMfFiles.read(path, null, options));
    }
    if (name.extension().equals(SigMf.DATA)) {
      CapturePath meta = SigMfFiles.sibling(path, name.base(), SigMf.META);
      if (meta != null) {
        return List.of(SigMfFiles.read(meta, path, options));
      } else if (options.format() == null) {
        throw new CaptureException(
            path.toString(),
            "its metadata is missing; put %s.%s beside it, or give --format and --rate"
                .formatted(name.base(), SigMf.META));
      }
    }
    CapturePath meta = path.kind() == Kind.FILE ? SigMfFiles.describing(path) : null;
    if (meta != null) {
      return List.of(SigMfFiles.read(meta, path, options));
    }
    try (ByteReader bytes = new ByteReader(ByteSource.of(path))) {
      return byContent(bytes, name, options, refused);
    }
  }

  private static List<Container> byBaseName(
      CapturePath path, CaptureOptions options, Consumer<CaptureException> refused)
      throws IOException {
    if (!path.name().isEmpty()) {
      // Completion in a shell stops where the two names of a SigMF pair part.
      String base = path.name().replaceFirst("\\.(sigmf-?)?$", "");
      for (String extension : List.of(SigMf.META, SigMfArchive.EXTENSION)) {
        CapturePath found = SigMfFiles.sibling(path, base, extension);
        if (found != null) {
          return read(found, options, refused);
        }
      }
    }
    throw new CaptureException(
        path.toString(),
        path.kind() == Kind.FOLDER
            ? "this folder holds no captures; name the files, if their extensions are unusual"
            : "no such file; check the path");
  }

  private static List<Container> byContent(
      ByteReader bytes, FileName name, CaptureOptions options, Consumer<CaptureException> refused)
      throws IOException {
    ByteSource source = bytes.source();
    Remarks remarks = new Remarks(source.shown());
    Signature signature = new Signature(bytes.read(0, Signature.HEAD_BYTES));
    if (signature.isEmpty()) {
      throw remarks.refusal(Describer.EMPTY);
    } else if (name.isAudio()) {
      throw remarks.refusal("its name marks it as audio, not IQ; record the baseband instead");
    }
    if (name.packed() && source.compression() == Compression.NONE) {
      remarks.warn("it is named as compressed, but is not gzip or zstd, and is read as it is");
    }
    if (signature.isWav()) {
      return List.of(Wav.read(bytes, name.base(), options.format(), remarks));
    }
    String foreign = signature.isTar() ? null : signature.foreign().orElse(null);
    if (foreign != null) {
      throw remarks.refusal(foreign);
    } else if (signature.isTar() || name.isArchive()) {
      return new SigMfArchive(bytes).read(name, options, refused);
    }
    Encoding encoding =
        options.format() != null ? Encoding.of(options.format()) : name.rawEncoding();
    if (encoding == null) {
      throw remarks.refusal(
          (name.isWav() ? "it has no WAV header" : "the sample format is unknown")
              + "; if it is raw IQ, give --format with one of "
              + SampleFormat.labels());
    }
    if (options.format() == null) {
      remarks.assume("format " + encoding.label() + ", from the file's name");
    }
    return List.of(
        new Container(
            "raw",
            name.base(),
            Data.whole(source),
            encoding,
            1,
            null,
            Part.only(null, null),
            null,
            remarks));
  }
}
