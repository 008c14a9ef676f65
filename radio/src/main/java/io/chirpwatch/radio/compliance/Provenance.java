package io.chirpwatch.radio.compliance;

import java.util.Locale;

/** Where a row of the rules comes from, and how far it can be trusted. */
record Provenance(String source, Status status) {
  /** How well a row is sourced. */
  enum Status {
    /** Read in the text, figure or code that defines it. */
    CONFIRMED,
    /** Read at second hand, in prose or in code. */
    SECONDARY,
    /** Recalled, with no source opened. */
    MEMORY,
    /** Worked out from other rows. */
    DERIVED,
    /** Set by the user. */
    USER
  }

  String describe() {
    return status.name().toLowerCase(Locale.ROOT) + ": " + source;
  }
}
