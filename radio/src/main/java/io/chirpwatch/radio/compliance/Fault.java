package io.chirpwatch.radio.compliance;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a check found in a frame's spectrum, and where, for a plot to mark.
 *
 * @param spans where it lies, the worst first
 * @param subBand the permitted sub-band, or null if the rule knows none
 */
public record Fault(Kind kind, List<Span> spans, @Nullable Span subBand) {
  /** The faults that a spectrum can show. */
  public enum Kind {
    EMISSION,
    SPUR,
    CARRIER_LEAK,
    SKIRTS,
    COPY,
    OUT_OF_BAND;

    /** Its name in records, such as {@code carrier-leak}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Copies the list. */
  public Fault {
    spans = List.copyOf(spans);
  }
}
