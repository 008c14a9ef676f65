package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.SampleFormat.CF32;
import static io.chirpwatch.radio.capture.SampleFormat.CS16;
import static io.chirpwatch.radio.capture.SampleFormat.CS8;
import static io.chirpwatch.radio.capture.SampleFormat.CU8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells what kind of file a path names, and hands it to that kind's reader. */
final class Containers {
  private static final int HEAD_BYTES = 12;
  private static final Set<String> ARCHIVES =
      Set.of("sigmf", "tar", "zip", "gz", "tgz", "zst", "xz", "bz2", "7z");

  /** The first bytes of gzip, zstd, zip and xz files. */
  private static final List<String> ARCHIVE_MARKS =
      List.of("\037\213\010", "\050\265\057\375", "PK\003\004", "\3757zXZ");

  private static final Map<String, String> UNSUPPORTED_RAW =
      Map.of("cf64", "cf64", "fc64", "cf64", "cu16", "cu16", "complex32u", "cu16", "cs32", "cs32");

  private Containers() {}

  static Container read(Path path, CaptureOptions options) throws IOException {
    FileName name = FileName.of(path);
    if (!Files.isRegularFile(path)) {
      return byBaseName(path, options);
    }
    if (name.extension().equals(SigMf.META)) {
      return SigMf.read(path, sibling(path, name.base(), SigMf.DATA), options);
    }
    if (name.extension().equals(SigMf.DATA)) {
      Path meta = sibling(path, name.base(), SigMf.META);
      if (Files.isRegularFile(meta)) {
        return SigMf.read(meta, path, options);
      }
      if (options.format() == null) {
        throw new CaptureException(
            path,
            "its metadata is missing; put %s beside it, or give --format and --rate"
                .formatted(meta.getFileName()));
      }
    }
    String head = head(path);
    if (ARCHIVES.contains(name.extension()) || isCompressed(head)) {
      throw new CaptureException(
          path, "archives and compressed files are not supported; unpack it first");
    }
    if (name.extension().equals("wav") && name.base().toUpperCase(Locale.ROOT).endsWith("_AF")) {
      throw new CaptureException(
          path, "a name that ends in _AF marks audio, not IQ; record the baseband instead");
    }
    if (isWav(head)) {
      return Wav.read(path, options.format());
    }
    SampleFormat format = options.format() != null ? options.format() : rawFormat(name);
    if (format == null) {
      throw new CaptureException(path, whyUnknown(name.extension(), head));
    }
    return new Container(path, 0, Files.size(path), format, null, null, null, List.of());
  }

  private static Container byBaseName(Path path, CaptureOptions options) throws IOException {
    if (path.getFileName() != null) {
      // Completion in a shell stops where the two names of a SigMF pair part.
      String base = path.getFileName().toString().replaceFirst("\\.(sigmf-?)?$", "");
      Path meta = sibling(path, base, SigMf.META);
      if (Files.isRegularFile(meta)) {
        return SigMf.read(meta, sibling(path, base, SigMf.DATA), options);
      }
    }
    if (Files.isDirectory(path)) {
      throw new CaptureException(path, "this is a folder; name the capture files in it");
    }
    throw new CaptureException(
        path,
        Files.exists(path)
            ? "this is a pipe or device, not a file; save it to a file, or pipe it to 'sensor -'"
            : "no such file; check the path");
  }

  private static Path sibling(Path path, String base, String extension) {
    Path upper = path.resolveSibling(base + "." + extension.toUpperCase(Locale.ROOT));
    Path lower = path.resolveSibling(base + "." + extension);
    return !Files.exists(lower) && Files.exists(upper) ? upper : lower;
  }

  private static String head(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return head(in.readNBytes(HEAD_BYTES));
    }
  }

  /** The first bytes, a character each. */
  static String head(byte[] bytes) {
    return new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), StandardCharsets.ISO_8859_1);
  }

  static boolean isWav(String head) {
    return head.matches("(?s)(RIFF|RIFX|RF64|BW64).{4}WAVE");
  }

  static boolean isCompressed(String head) {
    return ARCHIVE_MARKS.stream().anyMatch(head::startsWith);
  }

  private static @Nullable SampleFormat rawFormat(FileName name) {
    return switch (name.extension()) {
      case "cu8", "complex16u" -> CU8;
      case "cs8", "ci8", "sc8", "complex16s" -> CS8;
      case "cs16", "ci16", "sc16", "complex32s" -> CS16;
      case "cf32", "fc32", "cfile", "complex" -> CF32;
      case "raw" -> RecorderName.parse(name.base()).gqrx() ? CF32 : null;
      default -> null;
    };
  }

  private static String whyUnknown(String extension, String head) {
    String labels = SampleFormat.labels();
    if (head.isEmpty()) {
      return Captures.EMPTY;
    }
    if (UNSUPPORTED_RAW.containsKey(extension)) {
      return UNSUPPORTED_RAW.get(extension) + " is not supported; convert it to one of " + labels;
    }
    String cause =
        extension.equals("wav") ? "it has no WAV header" : "the sample format is unknown";
    return cause + "; if it is raw IQ, give --format with one of " + labels;
  }
}
