package io.chirpwatch.jobs;

import io.chirpwatch.radio.compliance.Judgement;
import io.chirpwatch.radio.compliance.Ruling;
import io.chirpwatch.radio.compliance.Sender;
import io.chirpwatch.radio.compliance.Span;
import io.chirpwatch.radio.dsp.Occupancy.Band;
import io.chirpwatch.radio.dsp.SpectrumWindow;
import io.chirpwatch.radio.phy.Channel;
import io.chirpwatch.radio.phy.CodingRate;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Rejection;
import io.chirpwatch.schemas.ChannelOccupancy;
import io.chirpwatch.schemas.CrcStatus;
import io.chirpwatch.schemas.Curves;
import io.chirpwatch.schemas.Fault;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.OffsetRange;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.TrustedClasses;
import io.chirpwatch.schemas.Verdict;
import io.chirpwatch.schemas.Verdicts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns what the radio code measured into records, without digits that mean nothing. */
final class Measurements {
  static {
    TrustedClasses.install(); // Avro's builders look classes up to fill in defaults.
  }

  private static final int STRIPS = 16;

  private Measurements() {}

  static Frame frame(
      IqBlock stream,
      @Nullable String region,
      Reception heard,
      Sender sender,
      Judgement judgement) {
    Instant time = Blocks.timeOf(stream, heard.startSample());
    long frequencyHz = Math.round(centerHz(stream) + heard.offsetHz());
    double airtimeS = (heard.endSample() - heard.startSample()) / stream.getRateHz();
    Double fullScaleDbm = stream.getFullScaleDbm();
    String sensor = stream.getSensor();
    CodingRate rate = heard.codingRate();
    Rejection rejection = heard.rejection();
    return Frame.newBuilder()
        .setId(
            Ids.of(sensor, time, heard.startSample(), frequencyHz, heard.sf(), heard.payloadHex()))
        .setSensor(sensor)
        .setTime(time)
        .setStartSample(heard.startSample())
        .setFrequencyHz((double) frequencyHz)
        .setBandwidthHz(heard.bandwidthHz())
        .setSf(heard.sf())
        .setCodingRate(rate == null ? null : rate.label())
        .setSyncWord(heard.syncWord())
        .setInverted(heard.inverted())
        .setAirtimeS(Math.rint(airtimeS * 1e6) / 1e6)
        .setPayload(heard.payloadHex())
        .setCrc(crc(heard))
        .setSnrDb(hundredths(heard.snrDb()))
        .setPowerDbfs(hundredths(heard.powerDbfs()))
        .setPowerDbm(fullScaleDbm == null ? null : hundredths(heard.powerDbfs() + fullScaleDbm))
        .setDevice(sender.devAddr())
        .setKind(sender.kind().label())
        .setTransmitter(sender.transmitter())
        .setVerdicts(
            new Verdicts(
                verdict(judgement.mask()), verdict(judgement.shape()), verdict(judgement.band())))
        .setReasons(reasons(judgement))
        .setOccupiedBandwidthHz(hundredthsOrNull(judgement.occupiedBandwidthHz()))
        .setSpectrumDistanceDb(hundredthsOrNull(judgement.spectrumDistanceDb()))
        .setMaskMarginDb(hundredthsOrNull(judgement.maskMarginDb()))
        .setRegion(region)
        .setPreambleSymbols(heard.preambleSymbols())
        .setLowDataRate(rate == null ? null : heard.lowDataRate())
        .setImplicitHeader(heard.implicitHeader())
        .setRejection(rejection == null ? null : rejection.label())
        .build();
  }

  static Curves curves(Frame frame, io.chirpwatch.radio.compliance.Curves curves) {
    var fault = curves.fault();
    Span subBand = fault.subBand();
    return new Curves(
        curves.firstOffsetHz(),
        curves.stepHz(),
        curves.unit(),
        curves.measured(),
        curves.ideal(),
        curves.noise(),
        curves.limit(),
        new Fault(
            fault.kind().label(),
            fault.spans().stream().map(Measurements::range).toList(),
            frame.getFrequencyHz(),
            frame.getBandwidthHz(),
            subBand == null ? null : range(subBand)));
  }

  private static OffsetRange range(Span span) {
    return new OffsetRange(Math.rint(span.lowHz()), Math.rint(span.highHz()));
  }

  /** Where a spectrum's occupancy is measured: the strips of the view, then the channels. */
  static List<Band> bands(List<Channel> channels, double rateHz) {
    List<Band> bands = new ArrayList<>();
    for (int strip = 0; strip < STRIPS; strip++) {
      bands.add(new Band(((strip + 0.5) / STRIPS - 0.5) * rateHz, rateHz / STRIPS));
    }
    channels.forEach(channel -> bands.add(new Band(channel.offsetHz(), channel.bandwidthHz())));
    return bands;
  }

  /** The record of a window that was measured on the {@link #bands} of these channels. */
  static Spectrum spectrum(IqBlock stream, List<Channel> channels, SpectrumWindow window) {
    List<Float> strips = new ArrayList<>();
    for (int strip = 0; strip < STRIPS; strip++) {
      strips.add(thousandths(window.busy(strip)));
    }
    List<ChannelOccupancy> occupancy = new ArrayList<>();
    for (Channel channel : channels) {
      float busy = thousandths(window.busy(STRIPS + occupancy.size()));
      occupancy.add(
          new ChannelOccupancy(centerHz(stream) + channel.offsetHz(), channel.bandwidthHz(), busy));
    }
    // Density is a bin's power over its width.
    double perHzDb = -10 * Math.log10(window.binHz());
    return Spectrum.newBuilder()
        .setSensor(stream.getSensor())
        .setTime(Blocks.timeOf(stream, window.startSample()))
        .setStartSample(window.startSample())
        .setDurationS((window.endSample() - window.startSample()) / stream.getRateHz())
        .setCenterHz(stream.getCenterHz())
        .setFirstBinHz(centerHz(stream) + window.firstOffsetHz())
        .setBinWidthHz(window.binHz())
        .setMeanDbfsPerHz(shifted(window.meanDbfs(), perHzDb))
        .setPeakDbfsPerHz(shifted(window.peakDbfs(), perHzDb))
        .setFullScaleDbm(stream.getFullScaleDbm())
        .setPosition(stream.getPosition())
        .setOccupancy(strips)
        .setChannelOccupancy(occupancy)
        .build();
  }

  private static float thousandths(float share) {
    return Math.round(share * 1000) / 1000f;
  }

  private static double hundredths(double value) {
    return Math.rint(value * 100) / 100;
  }

  private static @Nullable Double hundredthsOrNull(@Nullable Double value) {
    return value == null ? null : hundredths(value);
  }

  private static List<Float> shifted(float[] levelsDb, double byDb) {
    List<Float> shifted = new ArrayList<>(levelsDb.length);
    for (float levelDb : levelsDb) {
      shifted.add((float) hundredths(levelDb + byDb));
    }
    return shifted;
  }

  private static double centerHz(IqBlock stream) {
    return Objects.requireNonNullElse(stream.getCenterHz(), 0.0);
  }

  private static CrcStatus crc(Reception heard) {
    return switch (heard.crc()) {
      case OK -> CrcStatus.OK;
      case BAD -> CrcStatus.BAD;
      case ABSENT -> CrcStatus.ABSENT;
    };
  }

  private static Verdict verdict(Ruling ruling) {
    return switch (ruling.verdict()) {
      case PASS -> Verdict.PASS;
      case FAIL -> Verdict.FAIL;
      case INCONCLUSIVE -> Verdict.INCONCLUSIVE;
    };
  }

  private static Map<String, String> reasons(Judgement judgement) {
    Map<String, String> reasons = new TreeMap<>();
    Map.of("mask", judgement.mask(), "shape", judgement.shape(), "band", judgement.band())
        .forEach(
            (rule, ruling) -> {
              if (verdict(ruling) != Verdict.PASS) {
                reasons.put(rule, ruling.reason());
              }
            });
    return reasons;
  }
}
