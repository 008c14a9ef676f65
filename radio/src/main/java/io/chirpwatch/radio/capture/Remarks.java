package io.chirpwatch.radio.capture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers what the user is to be told of one recording, and words its refusal. */
final class Remarks {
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
