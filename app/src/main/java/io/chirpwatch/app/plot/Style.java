package io.chirpwatch.app.plot;

/** How a series is drawn. */
public enum Style {
  /** A line, in the next colour. */
  LINE,

  /** A line with a dot on each point, in the next colour: for measurements. */
  MARKED,

  /** Dots alone, in the next colour. */
  DOTS,

  /** A dashed black line: for limits and references. */
  LIMIT
}
