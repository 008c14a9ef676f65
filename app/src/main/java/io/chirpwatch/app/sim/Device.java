package io.chirpwatch.app.sim;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A simulated LoRaWAN end device.
 *
 * @param address its DevAddr
 * @param channelHz its nominal carrier
 * @param crystalPpm how fast its one crystal runs, which moves both carrier and chip clock
 * @param spur its fault, or null if it is sound
 */
public record Device(
    int address, double channelHz, int sf, double crystalPpm, @Nullable Spur spur) {

  /**
   * A tone that comes and goes with the frame.
   *
   * @param offsetHz from the carrier
   * @param levelDbc against the frame's power
   */
  public record Spur(double offsetHz, double levelDbc) {}

  /** The DevAddr as frames and alerts give it. */
  public String devAddr() {
    return HexFormat.of().toHexDigits(address);
  }

  double carrierHz() {
    return channelHz * (1 + crystalPpm * 1e-6);
  }
}
