package io.chirpwatch.radio.compliance;

import java.util.Locale;

/** What a {@link Finding} is about. Later releases may add more. */
public enum Rule {
  /** Emissions exceed the regulatory mask. */
  MASK,
  /** The spectrum departs from the ideal one: a spur, a carrier leak or raised skirts. */
  SHAPE,
  /** No permitted sub-band contains the 99% bandwidth. */
  BAND,
  /** The sensor clips. No transmitter is at fault. */
  OVERLOAD;

  /** The name in records, such as {@code mask}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
