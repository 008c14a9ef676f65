package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.dsp.Fft;
import io.chirpwatch.radio.dsp.SampleArray;
import io.chirpwatch.radio.phy.CodingRate;
import io.chirpwatch.radio.phy.Crc;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.radio.phy.Waveform;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** One SF7 frame in noise, to which a test adds faults, neighbours and the sensor's flaws. */
final class Bench {
  static final double RATE_HZ = 2e6;
  static final double BANDWIDTH_HZ = 125e3;
  static final int START = 140_000;

  private static final int LENGTH = 1 << 19;
  private static final int PAYLOAD_BYTES = 20;
  private static final double AMPLITUDE = 0.1;

  final int end;

  private final Random random;
  private final double centerHz;
  private final double offsetHz;
  private final double snrDb;
  private final SampleArray samples = new SampleArray(RATE_HZ, 0, LENGTH);
  private final float[] re = samples.re();
  private final float[] im = samples.im();
  private final Transmitter transmitter = new Transmitter(7, BANDWIDTH_HZ);
  private final byte[] payload = new byte[PAYLOAD_BYTES];
  private final Waveform waveform;
  private DoubleUnaryOperator converter = x -> x;
  private int first;
  private final List<Waveform> others = new ArrayList<>();
  private boolean othersDecoded;
  private Double fullScaleDbm;

  /** A frame at 868.1 MHz, seen from 868.2 MHz. */
  Bench(long seed, double snrDb) {
    this(seed, snrDb, 868.2e6, 868.1e6);
  }

  Bench(long seed, double snrDb, double centerHz, double carrierHz) {
    random = new Random(seed);
    this.snrDb = snrDb;
    this.centerHz = centerHz;
    offsetHz = carrierHz - centerHz;
    random.nextBytes(payload);
    waveform = transmitter.transmit(payload, RATE_HZ, START, offsetHz, AMPLITUDE);
    waveform.render(0, LENGTH, re, im);
    end = START + (int) (transmitter.airtimeS(PAYLOAD_BYTES) * RATE_HZ);
  }

  /** A tone that lasts as long as the frame. */
  Bench spur(double fromCarrierHz, double dbc) {
    return tone(fromCarrierHz, dbc, START, end);
  }

  Bench tone(double fromCarrierHz, double dbc, int from, int to) {
    for (int i = from; i < to; i++) {
      double phase = 2 * Math.PI * (offsetHz + fromCarrierHz) * i / RATE_HZ;
      re[i] += (float) (amplitude(dbc) * Math.cos(phase));
      im[i] += (float) (amplitude(dbc) * Math.sin(phase));
    }
    return this;
  }

  /** The frame again, elsewhere: a synthesiser's spur or, if only delayed, an echo. */
  Bench copy(double fromCarrierHz, double dbc, double delay) {
    return add(payload, fromCarrierHz, dbc, delay);
  }

  /** Another transmitter's frame, of the same length. */
  Bench neighbour(double fromCarrierHz, double dbc, double delay) {
    byte[] other = new byte[PAYLOAD_BYTES];
    random.nextBytes(other);
    return add(other, fromCarrierHz, dbc, delay);
  }

  /** Phase noise that is flat to 450 kHz from the carrier. */
  Bench phaseNoise(double dbc) {
    float[] phase = new float[LENGTH];
    float[] unused = new float[LENGTH];
    int bins = (int) (LENGTH * 450e3 / RATE_HZ);
    for (int i = 0; i < bins; i++) {
      phase[i] = (float) (random.nextGaussian() * Math.pow(10, dbc / 20) / Math.sqrt(bins));
      unused[i] = (float) (random.nextGaussian() * Math.pow(10, dbc / 20) / Math.sqrt(bins));
    }
    // With I and Q exchanged, this is the inverse.
    Fft.ofSize(LENGTH).forward(unused, phase);
    for (int i = START; i <= end; i++) {
      double turned = re[i] * Math.cos(phase[i]) - im[i] * Math.sin(phase[i]);
      im[i] = (float) (re[i] * Math.sin(phase[i]) + im[i] * Math.cos(phase[i]));
      re[i] = (float) turned;
    }
    return this;
  }

  /** Unequal gains on I and Q, which mirror everything so far about the centre. */
  Bench mirror(double dbc) {
    for (int i = 0; i < LENGTH; i++) {
      re[i] *= (float) (1 + Math.pow(10, dbc / 20));
      im[i] *= (float) (1 - Math.pow(10, dbc / 20));
    }
    return this;
  }

  /** Passes I and Q, noise included, through a converter's curve. */
  Bench converter(DoubleUnaryOperator curve) {
    converter = curve;
    return this;
  }

  /** Has the receiver hand over the other frames' waveforms. */
  Bench othersDecoded() {
    othersDecoded = true;
    return this;
  }

  Bench calibrated(double dbm) {
    fullScaleDbm = dbm;
    return this;
  }

  /** Makes all so far the faint mirror image of a strong signal. */
  Bench imageOfAnother() {
    for (int i = 0; i < LENGTH; i++) {
      re[i] *= 1 + 5;
      im[i] *= 1 - 5;
    }
    return this;
  }

  /** Makes the recording begin here. */
  Bench recordedFrom(int sample) {
    first = sample;
    return this;
  }

  /** The samples with their noise. */
  SampleArray record() {
    double sigma = amplitude(-snrDb) * Math.sqrt(RATE_HZ / BANDWIDTH_HZ / 2);
    SampleArray recorded = new SampleArray(RATE_HZ, first, end + START - first);
    for (int i = 0; i < recorded.re().length; i++) {
      recorded.re()[i] =
          (float) converter.applyAsDouble(re[first + i] + sigma * random.nextGaussian());
      recorded.im()[i] =
          (float) converter.applyAsDouble(im[first + i] + sigma * random.nextGaussian());
    }
    return recorded;
  }

  /** Judges the frame as a perfect receiver would report it. */
  Judgement judge() {
    return judge(Rules.builtIn().plan(null, centerHz, RATE_HZ));
  }

  Judgement judge(ListeningPlan plan) {
    String hex = HexFormat.of().formatHex(payload);
    Reception frame =
        new Reception(
            START,
            end,
            offsetHz,
            BANDWIDTH_HZ,
            7,
            false,
            8,
            0x34,
            CodingRate.CR_4_5,
            false,
            false,
            hex,
            Crc.OK,
            snrDb,
            -20,
            waveform,
            othersDecoded ? others : List.of(),
            null);
    return new Judge(plan).judge(frame, record(), fullScaleDbm);
  }

  private Bench add(byte[] bytes, double fromCarrierHz, double dbc, double delay) {
    float[] addRe = new float[LENGTH];
    float[] addIm = new float[LENGTH];
    Waveform added =
        transmitter.transmit(
            bytes, RATE_HZ, START + delay, offsetHz + fromCarrierHz, amplitude(dbc));
    added.render(0, LENGTH, addRe, addIm);
    others.add(added);
    for (int i = 0; i < LENGTH; i++) {
      re[i] += addRe[i];
      im[i] += addIm[i];
    }
    return this;
  }

  private static double amplitude(double dbc) {
    return AMPLITUDE * Math.pow(10, dbc / 20);
  }
}
