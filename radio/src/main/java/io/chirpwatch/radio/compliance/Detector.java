package io.chirpwatch.radio.compliance;

import java.util.Locale;

/** How an analyser's readings over a frame are combined. */
public enum Detector {
  /** Their mean power. */
  AVERAGE,
  /** The greatest of them, as with a peak detector and a max-hold trace. */
  PEAK;

  /** The name in rule files and options, such as {@code peak}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
