package io.chirpwatch.radio.capture;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * What reading some of a capture showed.
 *
 * @param samples how many were read
 * @param unusable how many of them were NaN, infinite or absurdly large, and were read as zero
 * @param varied whether any differed from its neighbour
 * @param cutShort whether part of a sample followed the last
 */
public record Tally(long samples, long unusable, boolean varied, boolean cutShort)
    implements Serializable {
  /** Nothing read. */
  public static final Tally NONE = new Tally(0, 0, false, false);

  static final String CUT_SHORT = "the last sample is cut short and is left out";

  /** This and another part of the same capture. */
  public Tally plus(Tally other) {
    return new Tally(
        samples + other.samples,
        unusable + other.unusable,
        varied || other.varied,
        cutShort || other.cutShort);
  }

  /** What is amiss, a short phrase each, if this is the whole capture. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (unusable > 0) {
      warnings.add(
          "%d of %d samples are NaN, infinite or absurdly large, and are read as zero"
              .formatted(unusable, samples));
    } else if (!varied && samples > 1) {
      warnings.add("every sample is the same, so it holds no signal; check the radio");
    }
    if (cutShort) {
      warnings.add(CUT_SHORT);
    }
    return warnings;
  }
}
