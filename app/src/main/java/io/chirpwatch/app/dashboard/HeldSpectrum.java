package io.chirpwatch.app.dashboard;

import io.chirpwatch.schemas.ChannelOccupancy;
import io.chirpwatch.schemas.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A spectrum with its levels in tenths of a decibel, which takes a tenth of the memory. */
final class HeldSpectrum {
  private static final short NOT_FINITE = Short.MIN_VALUE;

  /** Traffic seldom fills two thirds of a view, so the bin this far up from the lowest is noise. */
  private static final double NOISE_QUANTILE = 0.35;

  private record Channel(double frequencyHz, double bandwidthHz) {
    static Channel of(ChannelOccupancy measured) {
      return new Channel(measured.getFrequencyHz(), measured.getBandwidthHz());
    }
  }

  private record Share(double busyS, double allS) {}

  private final long order;
  private final Spectrum rest;
  private final short[] mean;
  private final short[] peak;

  /** Takes over the record. */
  HeldSpectrum(Spectrum spectrum, long order) {
    this.order = order;
    mean = pack(spectrum.getMeanDbfsPerHz());
    peak = pack(spectrum.getPeakDbfsPerHz());
    spectrum.setMeanDbfsPerHz(List.of());
    spectrum.setPeakDbfsPerHz(List.of());
    rest = spectrum;
  }

  long order() {
    return order;
  }

  Spectrum whole() {
    Spectrum whole = Spectrum.newBuilder(rest).build();
    whole.setMeanDbfsPerHz(unpack(mean));
    whole.setPeakDbfsPerHz(unpack(peak));
    return whole;
  }

  /** The latest spectrum's channels, each with its mean over the spectra that measured it. */
  static List<ChannelOccupancy> meanOccupancy(List<HeldSpectrum> oldestFirst) {
    if (oldestFirst.isEmpty()) {
      return List.of();
    }
    Map<Channel, Share> shares = new LinkedHashMap<>();
    for (ChannelOccupancy each : oldestFirst.get(oldestFirst.size() - 1).channels()) {
      shares.put(Channel.of(each), new Share(0, 0));
    }
    for (HeldSpectrum held : oldestFirst) {
      double seconds = held.rest.getDurationS();
      for (ChannelOccupancy each : held.channels()) {
        shares.computeIfPresent(
            Channel.of(each),
            (channel, sum) -> new Share(sum.busyS + each.getBusy() * seconds, sum.allS + seconds));
      }
    }
    List<ChannelOccupancy> means = new ArrayList<>();
    shares.forEach(
        (channel, sum) -> {
          float busy = (float) (Math.rint(1e4 * sum.busyS / sum.allS) / 1e4);
          means.add(new ChannelOccupancy(channel.frequencyHz, channel.bandwidthHz, busy));
        });
    return means;
  }

  private List<ChannelOccupancy> channels() {
    return rest.getChannelOccupancy();
  }

  double rateHz() {
    return rest.getBinWidthHz() * mean.length;
  }

  @Nullable Double noiseDbfsPerHz() {
    short[] sorted = mean.clone();
    Arrays.sort(sorted);
    short noise = sorted.length == 0 ? NOT_FINITE : sorted[(int) (NOISE_QUANTILE * sorted.length)];
    return noise == NOT_FINITE ? null : noise / 10.0;
  }

  long bytes() {
    return 450
        + Shelf.bytesOf(rest.getSensor())
        + (long) Short.BYTES * (mean.length + peak.length)
        + 20L * rest.getOccupancy().size()
        + 40L * channels().size();
  }

  private static short[] pack(List<Float> levels) {
    short[] packed = new short[levels.size()];
    for (int i = 0; i < packed.length; i++) {
      float tenths = levels.get(i) * 10;
      packed[i] = Math.abs(tenths) < Short.MAX_VALUE ? (short) Math.round(tenths) : NOT_FINITE;
    }
    return packed;
  }

  private static List<Float> unpack(short[] packed) {
    List<Float> levels = new ArrayList<>(packed.length);
    for (short tenths : packed) {
      levels.add(tenths == NOT_FINITE ? Float.NaN : tenths / 10f);
    }
    return levels;
  }
}
