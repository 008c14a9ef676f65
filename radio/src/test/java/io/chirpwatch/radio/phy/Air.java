package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.SampleArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** A test bench: a capture of seeded noise that frames can be sent into. */
final class Air {
  static final double BANDWIDTH_HZ = 125e3;

  /** The noise power in 125 kHz. */
  static final double NOISE_DBFS = -50;

  final SampleArray samples;
  final Random random;
  final List<Rejection> abandoned = new ArrayList<>();

  Air(long seed, double rateHz, long start, double seconds) {
    random = new Random(seed);
    samples = new SampleArray(rateHz, start, (int) (seconds * rateHz));
    double deviation = Math.sqrt(Math.pow(10, NOISE_DBFS / 10) * rateHz / BANDWIDTH_HZ / 2);
    for (int i = 0; i < samples.re().length; i++) {
      samples.re()[i] = (float) (deviation * random.nextGaussian());
      samples.im()[i] = (float) (deviation * random.nextGaussian());
    }
  }

  static Transmitter sf(int sf) {
    return new Transmitter(sf, BANDWIDTH_HZ);
  }

  static List<Channel> channels(double... offsetsHz) {
    return Arrays.stream(offsetsHz).mapToObj(hz -> new Channel(hz, BANDWIDTH_HZ)).toList();
  }

  /** Adds a frame of random bytes, and returns them in hex. */
  String send(Transmitter transmitter, int bytes, double atS, double offsetHz, double snrDb) {
    byte[] payload = new byte[bytes];
    random.nextBytes(payload);
    return send(transmitter, payload, atS, offsetHz, snrDb);
  }

  String send(Transmitter transmitter, byte[] payload, double atS, double offsetHz, double snrDb) {
    double start = atS * samples.rateHz() + random.nextDouble();
    Waveform waveform =
        transmitter.transmit(
            payload, samples.rateHz(), start, offsetHz, Math.pow(10, (NOISE_DBFS + snrDb) / 20));
    int first = Math.max(0, (int) start);
    int count =
        Math.min(
            samples.re().length - first,
            (int) (transmitter.airtimeS(payload.length) * samples.rateHz()) + 2);
    float[] re = new float[count];
    float[] im = new float[count];
    waveform.render(first, count, re, im);
    for (int i = 0; i < count; i++) {
      samples.re()[first + i] += re[i];
      samples.im()[first + i] += im[i];
    }
    return HexFormat.of().formatHex(payload);
  }

  /** Adds a bare carrier. */
  void jam(double fromS, double toS, double offsetHz, double snrDb) {
    double amplitude = Math.pow(10, (NOISE_DBFS + snrDb) / 20);
    for (int i = (int) (fromS * samples.rateHz()); i < toS * samples.rateHz(); i++) {
      double angle = 2 * Math.PI * offsetHz / samples.rateHz() * i;
      samples.re()[i] += (float) (amplitude * Math.cos(angle));
      samples.im()[i] += (float) (amplitude * Math.sin(angle));
    }
  }

  /** Adds a burst of 9,600 bit/s: FSK with a deviation of 10 kHz, or on-off keying. */
  void key(boolean fsk, double fromS, double toS, double offsetHz, double snrDb) {
    double amplitude = Math.pow(10, (NOISE_DBFS + snrDb) / 20);
    double angle = 0;
    boolean bit = false;
    for (int i = (int) (fromS * samples.rateHz()); i < toS * samples.rateHz(); i++) {
      bit = i % (int) (samples.rateHz() / 9600) == 0 ? random.nextBoolean() : bit;
      angle += 2 * Math.PI * (offsetHz + (fsk ? (bit ? 10e3 : -10e3) : 0)) / samples.rateHz();
      samples.re()[i] += (float) ((fsk || bit ? amplitude : 0) * Math.cos(angle));
      samples.im()[i] += (float) ((fsk || bit ? amplitude : 0) * Math.sin(angle));
    }
  }

  /** Adds to the phase of some samples, in turns by their index. */
  void turn(int first, int count, IntToDoubleFunction turns) {
    for (int i = first; i < first + count; i++) {
      double angle = 2 * Math.PI * turns.applyAsDouble(i);
      float re = samples.re()[i];
      float im = samples.im()[i];
      samples.re()[i] = (float) (re * Math.cos(angle) - im * Math.sin(angle));
      samples.im()[i] = (float) (re * Math.sin(angle) + im * Math.cos(angle));
    }
  }

  List<Reception> receive(List<Channel> channels, Profile... profiles) {
    List<Reception> heard = new ArrayList<>();
    new Receiver(samples, channels, List.of(profiles), (reason, sample) -> abandoned.add(reason))
        .finish(heard::add);
    return heard;
  }
}
