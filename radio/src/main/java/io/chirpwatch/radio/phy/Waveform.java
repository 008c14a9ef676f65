package io.chirpwatch.radio.phy;

/** One frame as a flawless transmitter would have put it in the capture, with no noise. */
public interface Waveform {
  /**
   * Writes {@code count} samples at the capture's rate, from index {@code first} on, to the front
   * of {@code re} and {@code im}. They have the frame's carrier, timing, amplitude and phase, and
   * are zero outside the frame.
   */
  void render(long first, int count, float[] re, float[] im);
}
