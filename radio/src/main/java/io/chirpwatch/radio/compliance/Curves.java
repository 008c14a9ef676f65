package io.chirpwatch.radio.compliance;

import java.util.List;

/**
 * A frame's spectra, for plotting. Point {@code i} of each lies at {@code firstOffsetHz + i *
 * stepHz}.
 *
 * @param firstOffsetHz the first point's frequency, from the frame's carrier
 * @param stepHz the spacing of the points
 * @param unit of all four curves: {@code dBm/1kHz} at the assumed transmit power for a mask, or
 *     else {@code dBc/1kHz}
 * @param measured the frame's spectrum, less the background and the sensor's mirror image
 * @param ideal what the same estimator reads from a flawless transmitter of the same symbols
 * @param noise the background around the frame
 * @param limit the limit that was broken, restated per kilohertz; NaN where there is none
 * @param fault what broke it
 */
public record Curves(
    double firstOffsetHz,
    double stepHz,
    String unit,
    List<Float> measured,
    List<Float> ideal,
    List<Float> noise,
    List<Float> limit,
    Fault fault) {
  /** Copies the lists. */
  public Curves {
    measured = List.copyOf(measured);
    ideal = List.copyOf(ideal);
    noise = List.copyOf(noise);
    limit = List.copyOf(limit);
  }
}
