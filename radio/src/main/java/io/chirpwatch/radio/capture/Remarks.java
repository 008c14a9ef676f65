package io.chirpwatch.radio.capture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gathers what the user is to be told of one recording, and words its refusal. */
final class Remarks {
  /** Reads what a file states, which may be absent or invalid. */
  interface Statement<T> {
    @Nullable T read() throws CaptureException;
  }

  private final String file;
  private final Map<String, String> assumptions = new LinkedHashMap<>();
  private final Map<String, String> warnings = new LinkedHashMap<>();

  Remarks(String file) {
    this.file = file;
  }

  /** The file as the user knows it. */
  String file() {
    return file;
  }

  void assume(String phrase) {
    assumptions.putIfAbsent(phrase, phrase);
  }

  /** What a file states. If an option overrides that, it need not be valid, and is then null. */
  static <T> @Nullable T stated(boolean overridden, Statement<T> statement)
      throws CaptureException {
    try {
      return statement.read();
    } catch (CaptureException e) {
      if (overridden) {
        return null;
      }
      throw e;
    }
  }

  /** Tells of an option that contradicts the file: it may be meant for another of the batch. */
  <T> void compare(String option, @Nullable T given, @Nullable T own, Function<T, String> shown) {
    if (given != null && own != null && !given.equals(own)) {
      assume(
          "%s is given as %s, though the file states %s"
              .formatted(option, shown.apply(given), shown.apply(own)));
    }
  }

  /** The encoding of the user's format, in place of the file's own. */
  Encoding override(SampleFormat given, Statement<Encoding> own) throws CaptureException {
    compare("--format", Encoding.of(given), stated(/* overridden= */ true, own), Encoding::label);
    return Encoding.of(given);
  }

  void warn(String phrase) {
    warnOnce(phrase, phrase);
  }

  /** Keeps the first warning on a topic, as a recorder may repeat a fault a thousand times. */
  void warnOnce(String topic, String phrase) {
    warnings.putIfAbsent(topic, phrase);
  }

  List<String> assumptions() {
    return List.copyOf(assumptions.values());
  }

  List<String> warnings(List<String> more) {
    List<String> all = new ArrayList<>(warnings.values());
    all.addAll(more);
    return List.copyOf(all);
  }

  CaptureException refusal(String causeAndFix) {
    return new CaptureException(file, causeAndFix);
  }
}
