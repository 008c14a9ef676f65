package io.chirpwatch.radio.theory.mask;

import io.chirpwatch.radio.compliance.Mask;
import io.chirpwatch.radio.compliance.Mask.Segment;
import io.chirpwatch.radio.theory.Spectrum;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Whether an emission would pass a mask, by how much, and at what greatest power. Immutable. */
public final class MaskMargin {
  /**
   * An analyser's reading, and the limit on it.
   *
   * @param segment the part of the mask that sets the limit
   */
  public record Reading(double frequencyHz, double levelDbm, double limitDbm, Segment segment) {
    /** How far the level is under the limit; negative if it is over. */
    public double marginDb() {
      return limitDbm - levelDbm;
    }
  }

  /** The skirts' ripple repeats every bandwidth, ever lower: a flat limit is tightest this near. */
  private static final double SEARCHED_BANDWIDTHS = 1;

  private static final int STEPS_A_REFERENCE_BANDWIDTH = 8;
  private static final int MOST_STEPS = 20_000;
  private static final Comparator<Reading> BY_MARGIN =
      Comparator.comparingDouble(Reading::marginDb);

  private final Mask mask;
  private final Emission emission;
  private final List<Emission> neighbours;

  /** Each segment's tightest reading. */
  private final List<Reading> readings = new ArrayList<>();

  private MaskMargin(Mask mask, Emission emission, List<Emission> others) {
    this.mask = mask;
    this.emission = emission;
    neighbours = others.stream().filter(other -> isInSubBand(other.carrierHz())).toList();
    mask.segments().forEach(segment -> readings.add(tightest(segment)));
  }

  /**
   * Holds an emission against a mask.
   *
   * @param mask laid for the emission's carrier and bandwidth
   * @param others what the same device sends at the same time. Those in the same sub-band add to
   *     the readings outside it.
   * @throws IllegalArgumentException if the mask sets no limit
   */
  public static MaskMargin of(Mask mask, Emission emission, List<Emission> others) {
    if (mask.segments().isEmpty()) {
      throw new IllegalArgumentException(mask.ruleSetName() + " sets no limit on this channel");
    }
    return new MaskMargin(mask, emission, others);
  }

  /** The mask that was applied. */
  public Mask mask() {
    return mask;
  }

  /** The emission that was judged. */
  public Emission emission() {
    return emission;
  }

  /** The reading with the least margin. */
  public Reading tightest() {
    return readings.stream().min(BY_MARGIN).orElseThrow();
  }

  /** Whether the 99% bandwidth lies inside the sub-band. */
  public boolean inBand() {
    double halfHz = Spectrum.of(emission.sf()).b99() * emission.bandwidthHz() / 2;
    return isInSubBand(emission.carrierHz() - halfHz) && isInSubBand(emission.carrierHz() + halfHz);
  }

  /** The greatest power that passes; empty if none does. The others' powers move with it. */
  public OptionalDouble greatestPowerDbm() {
    double greatest = mask.powerLimitDbm();
    for (Reading reading : readings) {
      if (!reading.segment().relative()) {
        greatest = Math.min(greatest, emission.powerDbm() + reading.marginDb());
      } else if (reading.marginDb() < 0) {
        return OptionalDouble.empty();
      }
    }
    return inBand() ? OptionalDouble.of(greatest) : OptionalDouble.empty();
  }

  /** Whether it meets the mask, stays in the sub-band, and keeps to the sub-band's power limit. */
  public boolean passes() {
    return greatestPowerDbm().orElse(Double.NEGATIVE_INFINITY) >= emission.powerDbm();
  }

  private Reading tightest(Segment segment) {
    double widthHz = segment.referenceBandwidthHz();
    double referenceDb = segment.relative() ? strongestDbm(widthHz) : 0;
    double fromHz = segment.fromHz();
    double toHz = segment.toHz();
    if (segment.fromLevel() == segment.toLevel()) {
      double nearestHz = Math.max(fromHz, Math.min(0, toHz));
      double reachHz = SEARCHED_BANDWIDTHS * emission.bandwidthHz();
      fromHz = Math.max(fromHz, nearestHz - reachHz);
      toHz = Math.min(toHz, nearestHz + reachHz);
    }
    return grid(fromHz, toHz, widthHz)
        .mapToObj(
            offsetHz -> {
              double hz = emission.carrierHz() + offsetHz;
              double limitDbm = referenceDb + segment.levelAt(offsetHz);
              return new Reading(hz, levelDbm(hz, widthHz), limitDbm, segment);
            })
        .min(BY_MARGIN)
        .orElseThrow();
  }

  private double strongestDbm(double widthHz) {
    return grid(0, emission.bandwidthHz() / 2, widthHz)
        .map(hz -> emission.readingDbm(mask.detector(), emission.carrierHz() + hz, widthHz))
        .max()
        .orElseThrow();
  }

  private double levelDbm(double hz, double widthHz) {
    double levelDbm = emission.readingDbm(mask.detector(), hz, widthHz);
    if (hz > mask.subBandFromHz() && hz < mask.subBandToHz()) {
      return levelDbm;
    }
    // Mean powers add. Peaks may meet in phase, and then their amplitudes add.
    double decibels =
        switch (mask.detector()) {
          case AVERAGE -> 10;
          case PEAK -> 20;
        };
    double sum = Math.pow(10, levelDbm / decibels);
    for (Emission neighbour : neighbours) {
      sum += Math.pow(10, neighbour.readingDbm(mask.detector(), hz, widthHz) / decibels);
    }
    return decibels * Math.log10(sum);
  }

  private boolean isInSubBand(double hz) {
    return hz >= mask.subBandFromHz() && hz <= mask.subBandToHz();
  }

  /** Where to read between two offsets, both included. */
  private static DoubleStream grid(double fromHz, double toHz, double widthHz) {
    int steps =
        (int) Math.min(MOST_STEPS, 1 + (toHz - fromHz) / widthHz * STEPS_A_REFERENCE_BANDWIDTH);
    return IntStream.rangeClosed(0, steps)
        .mapToDouble(i -> i == steps ? toHz : fromHz + (toHz - fromHz) * i / steps);
  }
}
