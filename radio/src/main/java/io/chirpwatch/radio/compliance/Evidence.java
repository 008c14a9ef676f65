package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.phy.Reception;
import java.util.HashMap;
import java.util.Map;

/** All that is measured of one frame, for the checks to share. */
final class Evidence {
  private final Segments segments;
  private final FrameSpectrum spectrum;
  private final Attribution attribution;
  private final Map<Double, Trace> peaks = new HashMap<>();

  Evidence(Reception frame, Segments segments) {
    this.segments = segments;
    spectrum = new FrameSpectrum(frame, segments);
    attribution = new Attribution(spectrum, segments);
  }

  FrameSpectrum spectrum() {
    return spectrum;
  }

  Attribution attribution() {
    return attribution;
  }

  /** What a detector reads, in spans of one reference bandwidth. */
  Trace trace(Detector detector, double resolutionHz) {
    return switch (detector) {
      case AVERAGE -> spectrum;
      case PEAK -> peaks.computeIfAbsent(resolutionHz, hz -> new PeakTrace(spectrum, segments, hz));
    };
  }
}
