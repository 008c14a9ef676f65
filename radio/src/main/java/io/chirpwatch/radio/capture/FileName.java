package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.SampleFormat.CF32;
import static io.chirpwatch.radio.capture.SampleFormat.CF64;
import static io.chirpwatch.radio.capture.SampleFormat.CS16;
import static io.chirpwatch.radio.capture.SampleFormat.CS8;
import static io.chirpwatch.radio.capture.SampleFormat.CU8;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A file's name, split at its extension.
 *
 * @param extension in lower case and without the dot; empty if there is none
 * @param packed whether an extension of gzip or zstd follows it
 */
record FileName(String base, String extension, boolean packed) {
  private static final Set<String> PACKED = Set.of("gz", "gzip", "zst", "zstd");

  static FileName of(CapturePath path) {
    return of(path.name());
  }

  static FileName of(String name) {
    FileName outer = split(name);
    boolean packed = PACKED.contains(outer.extension);
    FileName inner = packed ? split(outer.base) : outer;
    if (inner.extension.equals("tar")
        && split(inner.base).extension.equals(SigMfArchive.EXTENSION)) {
      inner = split(inner.base);
    }
    return new FileName(inner.base, inner.extension, packed);
  }

  private static FileName split(String name) {
    int dot = name.lastIndexOf('.');
    // The dot in "433.92M" starts no extension.
    if (dot <= 0 || !name.substring(dot + 1).matches("(?:[A-Za-z][\\w-]*|7z)")) {
      return new FileName(name, "", false);
    }
    return new FileName(
        name.substring(0, dot), name.substring(dot + 1).toLowerCase(Locale.ROOT), false);
  }

  /** The encoding of raw samples that the name gives, or null if none. */
  @Nullable Encoding rawEncoding() {
    return switch (extension) {
      case "cu8", "uc8", "complex16u" -> Encoding.of(CU8);
      case "cs8", "ci8", "sc8", "c8", "complex16s" -> Encoding.of(CS8);
      case "cs16", "ci16", "sc16", "c16", "complex32s" -> Encoding.of(CS16);
      case "cu16", "complex32u" -> new Encoding(Encoding.Kind.UNSIGNED, 2, false);
      case "cs32", "ci32", "sc32" -> new Encoding(Encoding.Kind.SIGNED, 4, false);
      case "cf32", "fc32", "cfile", "complex" -> Encoding.of(CF32);
      case "cf64", "fc64" -> Encoding.of(CF64);
      case "raw" -> RecorderName.parse(base).gqrx() ? Encoding.of(CF32) : null;
      default -> null;
    };
  }

  boolean isWav() {
    return Set.of("wav", "wave", "rf64", "bw64").contains(extension);
  }

  boolean isArchive() {
    return Set.of(SigMfArchive.EXTENSION, "tar", "tgz").contains(extension);
  }

  /** Whether SDR#, HDSDR or SDR++ named it as the sound that they demodulated. */
  boolean isAudio() {
    return isWav() && base.matches("(?is).*_AF|audio_\\d+Hz_.*");
  }

  /** Whether a file of this name, found in a folder, is meant as a capture. */
  boolean suggestsCapture() {
    return rawEncoding() != null
        || (isWav() && !isAudio())
        || Set.of(SigMf.META, SigMf.DATA, SigMfArchive.EXTENSION, "raw", "iq", "bin", "dat")
            .contains(extension);
  }
}
