package io.chirpwatch.app.bench;

import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.compliance.Rule;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.radio.phy.Channel;
import io.chirpwatch.radio.phy.Transmitter;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Finds the weakest fault that raises an alert, on 20-byte SF7 frames at 868.1 MHz. They are short,
 * so they give the judge little to average.
 *
 * @param trials the frames sent at each level
 */
record FaultyFrames(Rules rules, long seed, int trials) {
  private static final double RATE_HZ = 2e6;
  private static final double CENTER_HZ = 868.2e6;
  private static final Channel CHANNEL = new Channel(-100e3, 125e3);
  private static final double FRAME_DBFS = -20;
  private static final int STRONGEST_DBC = -10;
  private static final int WEAKEST_DBC = -60;

  /** What is wrong with the transmitter. */
  enum Fault {
    /** A tone 330 to 600 kHz below the carrier. */
    SPUR,
    /** Phase noise, flat to 450 kHz from the carrier. */
    SKIRTS,
    CARRIER_LEAK
  }

  /** The weakest level, to a decibel, that is caught in nine frames of ten; null if none is. */
  @Nullable Integer weakestDbc(Fault fault, double snrDb) {
    int caught = STRONGEST_DBC + 1;
    for (int missed = WEAKEST_DBC; caught - missed > 1; ) {
      int dbc = (caught + missed) / 2;
      if (isMostlyCaught(fault, dbc, snrDb)) {
        caught = dbc;
      } else {
        missed = dbc;
      }
    }
    return caught > STRONGEST_DBC ? null : caught;
  }

  private boolean isMostlyCaught(Fault fault, int dbc, double snrDb) {
    int misses = 0;
    for (int trial = 0; trial < trials && misses <= trials / 10; trial++) {
      misses += isCaught(fault, dbc, snrDb, new SplittableRandom((seed << 32) - 1 - trial)) ? 0 : 1;
    }
    return misses <= trials / 10;
  }

  private boolean isCaught(Fault fault, int dbc, double snrDb, SplittableRandom random) {
    double ppm = random.nextDouble(-10, 10);
    Transmitter transmitter = new Transmitter(7, CHANNEL.bandwidthHz()).clockPpm(ppm);
    double offsetHz = CHANNEL.offsetHz() + ppm * 1e-6 * CENTER_HZ;
    Burst sound = Burst.frame(transmitter, 20, RATE_HZ, offsetHz, random);
    Burst faulty =
        switch (fault) {
          case SPUR -> sound.spur(-random.nextDouble(330e3, 600e3), dbc);
          case SKIRTS -> sound.phaseNoise(dbc, random);
          case CARRIER_LEAK -> sound.spur(0, dbc);
        };
    double noiseDbfs = FRAME_DBFS - snrDb + 10 * Math.log10(RATE_HZ / CHANNEL.bandwidthHz());
    return new Recording(RATE_HZ, faulty.seconds(), noiseDbfs, random)
            .add(faulty, 0, FRAME_DBFS)
            .flawed(-40, -50)
            .monitor(SampleFormat.CS16, List.of(CHANNEL), rules, CENTER_HZ)
            .stream()
            .flatMap(heard -> heard.judgement().findings().stream())
            .anyMatch(finding -> finding.rule() == Rule.MASK || finding.rule() == Rule.SHAPE);
  }
}
