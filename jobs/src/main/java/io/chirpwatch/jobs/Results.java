package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Spectrum;
import java.util.ArrayList;
import java.util.List;

/**
 * What one step of a {@link SensorMonitor} gave. It is collected first and emitted afterwards, so
 * that a failing sink is never mistaken for a fault in the samples.
 */
record Results(
    List<Frame> frames,
    List<Spectrum> spectra,
    List<Alert> alerts,
    List<Rejection> rejections,
    List<Hearing> hearings,
    List<io.chirpwatch.radio.phy.Rejection> undecoded) {
  Results() {
    this(
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }
}
