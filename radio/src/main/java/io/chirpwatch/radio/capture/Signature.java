package io.chirpwatch.radio.capture;

import io.chirpwatch.radio.text.EditedText;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells from a file's first bytes what it is, if it is not raw samples. */
final class Signature {
  static final int HEAD_BYTES = 512;

  private static final int TAR_MARK_AT = 257;
  private static final int LEAST_TEXT = 32;
  private static final String UNPACK = "; unpack it first, or pack it with gzip or zstd";
  private static final String NOT_IQ = ", not IQ samples; give the capture itself";
  private static final String CONVERT = "; save its samples as SigMF, WAV or raw IQ";

  /** Each mark is long enough that samples do not begin with it by chance. */
  private static final Map<String, String> FOREIGN =
      Map.ofEntries(
          Map.entry("PK\003\004", "a zip archive" + UNPACK),
          Map.entry("\3757zXZ", "compressed with xz" + UNPACK),
          Map.entry("BZh91AY", "compressed with bzip2" + UNPACK),
          Map.entry("7z\274\257", "a 7z archive" + UNPACK),
          Map.entry("Rar!\032", "a RAR archive" + UNPACK),
          Map.entry("\211PNG", "a PNG image" + NOT_IQ),
          Map.entry("\377\330\377\340\000\020", "a JPEG image" + NOT_IQ),
          Map.entry("%PDF-", "a PDF document" + NOT_IQ),
          Map.entry("\177ELF", "a program" + NOT_IQ),
          Map.entry("\324\303\262\241", "a packet capture" + NOT_IQ),
          Map.entry("\n\r\r\n", "a packet capture" + NOT_IQ),
          Map.entry("OggS", "Ogg audio" + NOT_IQ),
          Map.entry("fLaC", "a FLAC file" + CONVERT),
          Map.entry("riff.\221", "a Wave64 file" + CONVERT),
          Map.entry("\223NUMPY", "a NumPy file" + CONVERT),
          Map.entry("\211HDF", "an HDF5 file" + CONVERT),
          Map.entry("MATLAB ", "a MATLAB file" + CONVERT));

  private static final Pattern TEXT = Pattern.compile("[\\p{Print}\\s\\p{L}]*");

  private final byte[] bytes;
  private final String head;

  Signature(byte[] firstBytes) {
    bytes = firstBytes;
    head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), StandardCharsets.ISO_8859_1);
  }

  boolean isEmpty() {
    return head.isEmpty();
  }

  boolean isWav() {
    return head.matches("(?s)(RIFF|RIFX|RF64|BW64).{4}WAVE.*");
  }

  boolean isTar() {
    return head.startsWith("ustar", TAR_MARK_AT);
  }

  /** The cause and the fix, if it is something that cannot be read as samples. */
  Optional<String> foreign() {
    if (head.startsWith("version https://git-lfs")) {
      return Optional.of("it is a Git LFS pointer, not IQ samples; fetch it with 'git lfs pull'");
    }
    if (Compression.of(bytes) != Compression.NONE) {
      return Optional.of("it is compressed twice; unpack it once");
    }
    return FOREIGN.entrySet().stream()
        .filter(mark -> head.startsWith(mark.getKey()))
        .map(mark -> "it is " + mark.getValue())
        .findAny()
        .or(() -> isText() ? Optional.of("it is text" + NOT_IQ) : Optional.empty());
  }

  /** Quiet samples are no text: they hold the codes 0, 127 or 128, and no separators. */
  private boolean isText() {
    // Unmarked UTF-16 would take in small 16-bit samples.
    if (head.length() < LEAST_TEXT || (head.contains("\0") && !head.matches("(?s)\377\376.\0.*"))) {
      return false;
    }
    String text = EditedText.decode(head.getBytes(StandardCharsets.ISO_8859_1));
    text = text.substring(0, Math.max(0, text.length() - 2));
    return TEXT.matcher(text).matches()
        && text.chars().anyMatch(c -> c == ' ' || c == '\n' || c == ',')
        && text.chars().filter(c -> c < 0x7f).count() > 0.8 * text.length();
  }
}
