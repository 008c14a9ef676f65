package io.chirpwatch.radio.compliance;

/**
 * What one detector reads from a frame. Powers are fractions of the frame's own, and frequencies
 * count from its carrier.
 */
interface Trace {
  /** What a flawless transmitter of the same symbols would read, through the same estimator. */
  double ideal(Span span);

  /** What the background reads. */
  double noise(Span span);

  /** What the frame reads, less the background and the mirror image. */
  double measured(Span span);

  /** The best estimate of what is neither the ideal frame nor the background. */
  double excess(Span span);

  /** The least that the excess can be; zero or less if there may be none. */
  double excessAtLeast(Span span);

  /** The most that the excess can add to the ideal. */
  double excessAtMost(Span span);
}
