package io.chirpwatch.radio.compliance;

/** A range of frequencies, counted from a frame's carrier. It is empty unless high exceeds low. */
public record Span(double lowHz, double highHz) {
  static Span around(double middleHz, double widthHz) {
    return new Span(middleHz - widthHz / 2, middleHz + widthHz / 2);
  }

  /** From one distance to another, below the carrier (side -1) or above it (side 1). */
  static Span beside(int side, double nearHz, double farHz) {
    return side < 0 ? new Span(-farHz, -nearHz) : new Span(nearHz, farHz);
  }

  double widthHz() {
    return Math.max(0, highHz - lowHz);
  }

  double middleHz() {
    return (lowHz + highHz) / 2;
  }

  boolean isEmpty() {
    return highHz <= lowHz;
  }

  boolean contains(double hz) {
    return hz >= lowHz && hz <= highHz;
  }

  Span within(Span other) {
    return new Span(Math.max(lowHz, other.lowHz), Math.min(highHz, other.highHz));
  }

  boolean overlaps(Span other) {
    return !within(other).isEmpty();
  }
}
