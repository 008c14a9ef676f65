package io.chirpwatch.app.bench;

import io.chirpwatch.radio.capture.BlockBuffer;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.phy.Channel;
import io.chirpwatch.radio.phy.Crc;
import io.chirpwatch.radio.phy.Receiver;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Transmitter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Sends lone frames from ordinary crystals through white noise to the receiver. One seed gives the
 * same frames and noise at every SNR, which keeps a curve of few frames smooth.
 */
final class WeakFrames {
  static final int PAYLOAD_BYTES = 16;

  private static final double RATE_HZ = 500e3;
  private static final double CARRIER_HZ = 868.1e6;
  private static final double BANDWIDTH_HZ = 125e3;
  private static final double NOISE_POWER = Math.pow(10, -35 / 10.0);
  private static final double CRYSTAL_PPM = 10;
  private static final double DRIFT_HZ_S = 20;

  /** Each frame has this many symbols' time to itself, and fills about three quarters of it. */
  private static final int SLOT_SYMBOLS = 64;

  private final int sf;
  private final double amplitude;
  private final SplittableRandom random;
  private final float[] re;
  private final float[] im;

  private WeakFrames(int sf, double snrDb, long seed) {
    this.sf = sf;
    amplitude = Math.sqrt(NOISE_POWER * BANDWIDTH_HZ / RATE_HZ * Math.pow(10, snrDb / 10));
    random = new SplittableRandom(seed * 16 + sf);
    re = new float[(int) (SLOT_SYMBOLS * RATE_HZ / BANDWIDTH_HZ) << sf];
    im = new float[re.length];
  }

  /** Sends so many frames, and counts those that do not arrive whole with a good CRC. */
  static Loss measure(int sf, double snrDb, int frames, long seed) {
    WeakFrames air = new WeakFrames(sf, snrDb, seed);
    BlockBuffer samples = new BlockBuffer(SampleFormat.CS16, RATE_HZ, 0);
    Receiver receiver = new Receiver(samples, List.of(new Channel(0, BANDWIDTH_HZ)));
    Set<String> missing = new HashSet<>();
    List<Reception> invented = new ArrayList<>();
    Consumer<Reception> tally =
        frame -> {
          if (frame.crc() != Crc.BAD && !missing.remove(frame.payloadHex())) {
            invented.add(frame);
          }
        };
    for (int i = 0; i < frames; i++) {
      missing.add(air.nextSlot());
      samples.append(samples.format().encode(air.re, air.im, air.re.length));
      receiver.advance(tally);
      samples.dropBefore(receiver.neededFrom());
    }
    receiver.finish(tally);
    return new Loss(sf, snrDb, frames, missing.size(), invented.size());
  }

  /** Fills the arrays with a frame in noise, and returns its payload in hex. */
  private String nextSlot() {
    byte[] payload = new byte[PAYLOAD_BYTES];
    random.nextBytes(payload);
    // One crystal drives both the chip clock and the carrier, which drifts as it warms.
    double ppm = random.nextDouble(-CRYSTAL_PPM, CRYSTAL_PPM);
    double driftHzS = random.nextDouble(-DRIFT_HZ_S, DRIFT_HZ_S);
    double start = random.nextDouble(0.1, 0.18) * re.length;
    double phase = random.nextDouble(2 * Math.PI);
    new Transmitter(sf, BANDWIDTH_HZ)
        .clockPpm(ppm)
        .transmit(payload, RATE_HZ, start, CARRIER_HZ * ppm * 1e-6, amplitude)
        .render(0, re.length, re, im);
    double sigma = Math.sqrt(NOISE_POWER / 2);
    for (int i = 0; i < re.length; i++) {
      double t = (i - start) / RATE_HZ;
      double angle = phase + Math.PI * driftHzS * t * t;
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      double turned = re[i] * cos - im[i] * sin;
      im[i] = (float) (re[i] * sin + im[i] * cos + sigma * random.nextGaussian());
      re[i] = (float) (turned + sigma * random.nextGaussian());
    }
    return HexFormat.of().formatHex(payload);
  }
}
