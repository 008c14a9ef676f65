package io.chirpwatch.schemas;

import java.util.List;

/** The Kafka topics. On each but the rules', the key is the sensor's name in UTF-8. */
public final class Topics {
  /** Holds {@link IqBlock} records. */
  public static final String IQ = "chirpwatch.iq";

  /** Holds {@link Frame} records. */
  public static final String FRAMES = "chirpwatch.frames";

  /** Holds {@link Spectrum} records. */
  public static final String SPECTRA = "chirpwatch.spectra";

  /** Holds {@link Alert} records. */
  public static final String ALERTS = "chirpwatch.alerts";

  /** Holds rule files, in one partition. The latest good one is in force, until a null value. */
  public static final String RULES = "chirpwatch.rules";

  /** Holds a {@link DeadLetter} for each record on {@link #IQ} that could not be used. */
  public static final String DEAD_LETTERS = "chirpwatch.dead-letters";

  /** Every topic to create before the monitor starts. */
  public static final List<String> ALL = List.of(IQ, FRAMES, SPECTRA, ALERTS, RULES, DEAD_LETTERS);

  /** The optional topics that repeat the frames, spectra and alerts as {@link JsonLines}. */
  public static final List<String> JSON = List.of(json(FRAMES), json(SPECTRA), json(ALERTS));

  private Topics() {}

  /** The name of the JSON topic beside {@link #FRAMES}, {@link #SPECTRA} or {@link #ALERTS}. */
  public static String json(String topic) {
    return topic + ".json";
  }
}
