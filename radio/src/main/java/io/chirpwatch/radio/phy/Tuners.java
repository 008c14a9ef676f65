package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Channelizer;
import io.chirpwatch.radio.dsp.Samples;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives any patch of air, less the frames that have been decoded in it. */
final class Tuners {
  private final Samples samples;
  private final Channelizer shared;
  private final Ledger ledger;
  private final Map<Double, Tuner> byBandwidth = new HashMap<>();

  Tuners(Samples samples, Channelizer shared, Ledger ledger) {
    this.samples = samples;
    this.shared = shared;
    this.ledger = ledger;
  }

  Samples samples() {
    return samples;
  }

  Baseband tune(Modulation modulation, Patch patch, ChirpTrain... alsoUnwanted) {
    List<ChirpTrain> unwanted = new ArrayList<>(ledger.waveformsIn(patch));
    unwanted.addAll(List.of(alsoUnwanted));
    return byBandwidth
        .computeIfAbsent(modulation.bandwidthHz(), hz -> new Tuner(samples, hz, shared))
        .tune(patch, modulation.inverted(), unwanted);
  }

  SymbolReader reader(Sync sync, Patch patch) {
    return new SymbolReader(sync, tune(sync.modulation(), patch));
  }
}
