package io.chirpwatch.app.bench;

import io.chirpwatch.app.bench.Recording.Heard;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.compliance.Finding;
import io.chirpwatch.radio.compliance.Judgement;
import io.chirpwatch.radio.compliance.Rule;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.radio.phy.Channel;
import io.chirpwatch.radio.phy.CodingRate;
import io.chirpwatch.radio.phy.Transmitter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One lawful frame from a sound transmitter, with its path, neighbours and sensor drawn at random.
 * The ranges are listed in docs/compliance.md. Any alert against a transmitter is false.
 */
final class SoundFrame {
  static final int LEAST_SNR_DB = 10;
  static final int MOST_SNR_DB = 60;

  private static final int LEAST_SF = 5;
  private static final double[] BANDWIDTHS_HZ = {
    7812.5, 15625, 31250, 62.5e3, 62.5e3, 125e3, 125e3, 125e3, 125e3, 125e3, 250e3, 250e3, 500e3
  };
  private static final double[] RATES_HZ = {1.024e6, 2e6, 2.4e6};
  private static final double NARROW_RATE_HZ = 250e3;
  private static final double[][] SUB_BANDS_HZ = {
    {865e6, 868e6}, {868e6, 868.6e6}, {868.7e6, 869.2e6}, {869.4e6, 869.65e6}
  };

  /** How far off a crystal may be, in a transmitter and in the sensor alike. */
  private static final double CRYSTAL_PPM = 20;

  /** A frame of more samples than this is drawn less often, in proportion. */
  private static final double USUAL_SAMPLES = 150e3;

  private static final double LONGEST_S = 3;

  /**
   * What became of a frame.
   *
   * @param judgement null if the frame was not decoded
   * @param falseAlerts against this transmitter, a neighbour or a ghost of either
   */
  record Result(double snrDb, @Nullable Judgement judgement, List<String> falseAlerts) {}

  private record Link(int sf, double bandwidthHz, int bytes, Transmitter transmitter) {
    double airtimeS() {
      return transmitter.airtimeS(bytes);
    }
  }

  private final SplittableRandom random;
  private final double rateHz;
  private final Link link;
  private final double carrierHz;
  private final double centerHz;
  private final double sensorErrorHz;
  private final List<Channel> channels = new ArrayList<>();
  private final List<String> story = new ArrayList<>();

  private SoundFrame(SplittableRandom random) {
    this.random = random;
    double bandwidthHz = pick(BANDWIDTHS_HZ);
    rateHz = bandwidthHz < 62.5e3 ? NARROW_RATE_HZ : pick(RATES_HZ);
    link = link(bandwidthHz);
    carrierHz = lawfulCarrierHz(bandwidthHz);
    sensorErrorHz = within(CRYSTAL_PPM) * 1e-6 * carrierHz;
    centerHz = carrierHz + sensorErrorHz + (chance(0.1) ? within(2e3) : within(reachHz(link)));
  }

  /** Runs one trial, which depends on nothing but its seed and number. */
  static Result run(Rules rules, long seed, int number) {
    return new SoundFrame(new SplittableRandom((seed << 32) + number)).run(rules);
  }

  private Result run(Rules rules) {
    SampleFormat format = chance(0.4) ? SampleFormat.CU8 : SampleFormat.CS16;
    double snrDb = random.nextDouble(LEAST_SNR_DB, MOST_SNR_DB);
    double dbfs =
        chance(0.03) ? within(4) : random.nextDouble(format == SampleFormat.CU8 ? -32 : -45, -12);
    double noiseDbfs = dbfs - snrDb + 10 * Math.log10(rateHz / link.bandwidthHz());
    note("%s at %.0f kS/s, SNR %.0f dB, %.0f dBFS", format.label(), rateHz / 1e3, snrDb, dbfs);
    Recording recording = new Recording(rateHz, link.airtimeS(), noiseDbfs, random);
    recording.add(send(link, carrierHz), 0, dbfs);
    addNeighbours(recording, dbfs);
    double wholeS = link.airtimeS() + 2 * Recording.MARGIN_S;
    if (chance(0.3)) {
      Burst birdie = Burst.keyed(wholeS, 0, rateHz, within(rateHz / 2), random);
      recording.add(birdie, -Recording.MARGIN_S, noiseDbfs + random.nextDouble(-20, 10));
    }
    recording.flawed(random.nextDouble(-50, -25), random.nextDouble(-60, -30));

    Judgement own = null;
    List<String> falseAlerts = new ArrayList<>();
    for (Heard heard : recording.monitor(format, channels, rules, centerHz)) {
      own = own == null && isOurs(heard) ? heard.judgement() : own;
      for (Finding finding : heard.judgement().findings()) {
        if (finding.rule() != Rule.OVERLOAD) {
          String whose =
              String.format(
                  Locale.ROOT,
                  "SF%d at %.0f kHz, %.3f to %.3f s, SNR %.0f dB: ",
                  heard.frame().sf(),
                  heard.frame().offsetHz() / 1e3,
                  timeS(heard.frame().startSample()),
                  timeS(heard.frame().endSample()),
                  heard.frame().snrDb());
          falseAlerts.add(whose + finding.message() + " [" + String.join("; ", story) + "]");
        }
      }
    }
    return new Result(snrDb, own, falseAlerts);
  }

  private boolean isOurs(Heard heard) {
    String hex = heard.frame().payloadHex();
    double lateS = timeS(heard.frame().startSample());
    return hex != null
        && hex.length() == 2 * link.bytes()
        && Math.abs(lateS) < 3 * (1 << link.sf()) / link.bandwidthHz()
        && Math.abs(heard.frame().offsetHz() - channels.get(0).offsetHz()) < link.bandwidthHz() / 4;
  }

  /** From the frame's start. */
  private double timeS(long sample) {
    return (double) sample / rateHz - Recording.MARGIN_S;
  }

  private void addNeighbours(Recording recording, double dbfs) {
    if (chance(0.15)) {
      Link other = link(link.bandwidthHz());
      double atS = random.nextDouble(-Recording.MARGIN_S, link.airtimeS());
      double db = random.nextDouble(-25, 6);
      note("collision of %.0f dB at %.3f s", db, atS);
      recording.add(send(other, carrierHz + within(link.bandwidthHz() / 20)), atS, dbfs + db);
    }
    if (chance(0.35)) {
      // Two devices of one kind that report the same event start and stop together.
      boolean twin = chance(0.15);
      Link other = twin ? link : link(Math.min(link.bandwidthHz(), 125e3));
      double atS = twin ? within(1e-3) : random.nextDouble(-other.airtimeS(), link.airtimeS());
      double db = random.nextDouble(-30, 10);
      for (int tries = 0; tries < 50; tries++) {
        double hz = lawfulCarrierHz(other.bandwidthHz());
        if (Math.abs(hz + sensorErrorHz - centerHz) < reachHz(other)) {
          note("neighbour of %.0f dB at %.3f s", db, atS);
          recording.add(send(other, hz), atS, dbfs + db);
          break;
        }
      }
    }
    if (chance(0.25)) {
      double seconds = random.nextDouble(0.005, 0.3);
      double hz = within(0.45 * rateHz);
      double atS = random.nextDouble(-seconds, link.airtimeS());
      double db = random.nextDouble(-40, 5);
      note("FSK of %.0f dB at %.0f kHz, %.3f to %.3f s", db, hz / 1e3, atS, atS + seconds);
      recording.add(Burst.keyed(seconds, 10e3, rateHz, hz, random), atS, dbfs + db);
    }
  }

  /** A frame as it reaches the sensor. The receiver is given a channel near it. */
  private Burst send(Link from, double hz) {
    double offsetHz = hz + sensorErrorHz - centerHz;
    double bandwidthHz = from.bandwidthHz();
    if (channels.stream()
        .noneMatch(
            c ->
                c.bandwidthHz() == bandwidthHz
                    && Math.abs(c.offsetHz() - offsetHz) < bandwidthHz / 5)) {
      channels.add(new Channel(offsetHz + within(bandwidthHz / 10), bandwidthHz));
    }
    note(
        "SF%d/%.0f at %.0f kHz for %.3f s",
        from.sf(), bandwidthHz / 1e3, offsetHz / 1e3, from.airtimeS());
    Burst burst =
        Burst.frame(from.transmitter(), from.bytes(), rateHz, offsetHz, random)
            .ramp(random.nextDouble(80e-6))
            .drift(within(35))
            .phaseNoise(random.nextDouble(-60, -45), random);
    if (chance(0.5)) {
      story.add("echo");
      burst.echo(random.nextDouble(6e-6), random.nextDouble(-20, -3), within(Math.PI));
    }
    if (chance(0.25)) {
      story.add("fading");
      burst.fade(random.nextDouble(0.6), within(20), within(Math.PI));
    }
    return burst;
  }

  private Link link(double bandwidthHz) {
    while (true) {
      int sf = random.nextInt(LEAST_SF, 13);
      boolean downlink = chance(0.15);
      Transmitter transmitter =
          new Transmitter(sf, bandwidthHz)
              .codingRate(CodingRate.withParityBits(chance(0.7) ? 1 : 1 + random.nextInt(4)))
              .preambleSymbols(chance(0.8) ? 8 : 16)
              .inverted(downlink)
              .crc(!downlink)
              .clockPpm(within(CRYSTAL_PPM));
      Link drawn = new Link(sf, bandwidthHz, random.nextInt(8, 52), transmitter);
      if (drawn.airtimeS() < LONGEST_S && chance(USUAL_SAMPLES / rateHz / drawn.airtimeS())) {
        return drawn;
      }
    }
  }

  /** A carrier whose sweep lies in a sub-band; one in four is right at an edge. */
  private double lawfulCarrierHz(double bandwidthHz) {
    while (true) {
      double[] band = SUB_BANDS_HZ[random.nextInt(SUB_BANDS_HZ.length)];
      double roomHz = (band[1] - band[0] - 1.2 * bandwidthHz) / 2;
      if (roomHz > 0) {
        return (band[0] + band[1]) / 2
            + (chance(0.25) ? Math.copySign(roomHz, within(1)) : within(roomHz));
      }
    }
  }

  /** How far from the centre a carrier may be. */
  private double reachHz(Link of) {
    return 0.43 * rateHz - 0.6 * of.bandwidthHz();
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on our class path.
  private void note(String format, Object... values) {
    story.add(String.format(Locale.ROOT, format, values));
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private double within(double most) {
    return random.nextDouble(-most, most);
  }

  private double pick(double[] values) {
    return values[random.nextInt(values.length)];
  }
}
