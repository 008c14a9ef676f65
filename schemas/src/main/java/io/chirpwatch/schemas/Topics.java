package io.chirpwatch.schemas;

import java.util.List;

/** The Kafka topics. On each, the key is the sensor's name in UTF-8. */
public final class Topics {
  /** Holds {@link IqBlock} records. */
  public static final String IQ = "chirpwatch.iq";

  /** Holds {@link Frame} records. */
  public static final String FRAMES = "chirpwatch.frames";

  /** Holds {@link Spectrum} records. */
  public static final String SPECTRA = "chirpwatch.spectra";

  /** Holds {@link Alert} records. */
  public static final String ALERTS = "chirpwatch.alerts";

  /** Every topic that must exist before the monitor starts. */
  public static final List<String> ALL = List.of(IQ, FRAMES, SPECTRA, ALERTS);

  private Topics() {}
}
