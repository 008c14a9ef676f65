package io.chirpwatch.radio.compliance;

import java.util.Locale;

/** How a frame fared under one rule. */
public enum Verdict {
  PASS,
  FAIL,
  INCONCLUSIVE;

  /** The name in records, such as {@code pass}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
