package io.chirpwatch.radio.compliance;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one frame's spectrum says of its transmitter. A figure is null where it could not be
 * measured.
 *
 * @param mask against the regulatory mask
 * @param shape against the ideal spectrum
 * @param band against the permitted sub-bands
 * @param occupiedBandwidthHz the width that holds 99% of the power
 * @param spectrumDistanceDb the root-mean-square distance from the closed-form spectrum
 * @param maskMarginDb the least room under the mask, at the assumed power; negative if over it
 * @param findings one for each rule that failed, or one overload
 */
public record Judgement(
    Ruling mask,
    Ruling shape,
    Ruling band,
    @Nullable Double occupiedBandwidthHz,
    @Nullable Double spectrumDistanceDb,
    @Nullable Double maskMarginDb,
    List<Finding> findings) {
  /** Copies the list. */
  public Judgement {
    findings = List.copyOf(findings);
  }
}
