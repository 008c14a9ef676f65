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

  /** Every topic that must exist before the monitor starts. */
  public static final List<String> ALL = List.of(IQ, FRAMES, SPECTRA, ALERTS, RULES);

  private Topics() {}
}
