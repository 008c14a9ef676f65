package io.chirpwatch.radio.phy;

/**
 * A place to listen.
 *
 * @param offsetHz the nominal carrier, from the capture's centre
 * @param bandwidthHz the LoRa bandwidth, which is also the chip rate
 */
public record Channel(double offsetHz, double bandwidthHz) {
  /** Checks that the bandwidth is positive. */
  public Channel {
    if (!(bandwidthHz > 0) || !Double.isFinite(offsetHz + bandwidthHz)) {
      throw new IllegalArgumentException(
          "no channel is " + bandwidthHz + " Hz wide at " + offsetHz + " Hz");
    }
  }

  /** Whether the whole sweep lies inside a capture at this sample rate. */
  public boolean fits(double rateHz) {
    return Math.abs(offsetHz) + bandwidthHz / 2 <= rateHz / 2;
  }
}
