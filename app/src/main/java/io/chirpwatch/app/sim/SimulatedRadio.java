package io.chirpwatch.app.sim;

import io.chirpwatch.app.sensor.SampleSource;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.schemas.IqBlock;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * A 16-bit radio somewhere in a {@link Town} or a {@link City}: its traffic, each device at its own
 * level, in noise.
 */
public final class SimulatedRadio implements SampleSource {
  /** The rate unless another is given. */
  public static final double RATE_HZ = 1e6;

  /** The centre unless another is given. With that rate, the whole town is in view. */
  public static final double CENTER_HZ = 868.2e6;

  private static final double NOISE_DBFS = -55;

  /** What is on the air. */
  interface Air {
    /** Every uplink that overlaps these times, and perhaps others. */
    List<Town.Uplink> during(double fromS, double toS);
  }

  private final Air air;
  private final ToDoubleFunction<Device> snrsDb;
  private final Instant origin;
  private final double rateHz;
  private final double centerHz;
  private final SplittableRandom noise;
  private long next;

  /**
   * Makes a radio that never runs out of samples.
   *
   * @param seed picks the noise, and each device's distance
   * @param typicalSnrDb devices are heard within 4 dB of this
   * @param origin the time of the first sample
   */
  public SimulatedRadio(Town town, long seed, double typicalSnrDb, Instant origin) {
    this(town, seed, typicalSnrDb, origin, RATE_HZ, CENTER_HZ);
  }

  /** The same, at another tuning. */
  public SimulatedRadio(
      Town town, long seed, double typicalSnrDb, Instant origin, double rateHz, double centerHz) {
    this(
        town::uplinksAround,
        seed,
        device -> typicalSnrDb + new SplittableRandom(seed + device.address()).nextDouble(-4, 4),
        origin,
        rateHz,
        centerHz);
  }

  SimulatedRadio(
      Air air,
      long seed,
      ToDoubleFunction<Device> snrsDb,
      Instant origin,
      double rateHz,
      double centerHz) {
    this.rateHz = rateHz;
    this.centerHz = centerHz;
    this.air = air;
    this.snrsDb = snrsDb;
    this.origin = origin;
    this.noise = new SplittableRandom(seed);
  }

  /** How to read the samples. */
  public Tuning tuning() {
    return new Tuning(SampleFormat.CS16, rateHz, centerHz);
  }

  @Override
  public IqBlock next(int count) {
    long first = next;
    return tuning().block(origin, first, ByteBuffer.wrap(read(count)));
  }

  /** The next samples, raw. */
  public byte[] read(int count) {
    float[] re = new float[count];
    float[] im = new float[count];
    double sigma = amplitude(NOISE_DBFS) / Math.sqrt(2);
    for (int i = 0; i < count; i++) {
      re[i] = (float) (sigma * noise.nextGaussian());
      im[i] = (float) (sigma * noise.nextGaussian());
    }
    for (Town.Uplink uplink : air.during(next / rateHz, (next + count - 1) / rateHz)) {
      if (hears(uplink)) {
        add(uplink, re, im);
      }
    }
    next += count;
    return tuning().format().encode(re, im, count);
  }

  /** Whether an uplink lies wholly in view. The others are left out. */
  public boolean hears(Town.Uplink uplink) {
    return isInView(uplink.device().carrierHz(), Town.BANDWIDTH_HZ);
  }

  private boolean isInView(double frequencyHz, double widthHz) {
    return Math.abs(frequencyHz - centerHz) + widthHz / 2 <= rateHz / 2;
  }

  private void add(Town.Uplink uplink, float[] re, float[] im) {
    Device device = uplink.device();
    double snrDb = snrsDb.applyAsDouble(device);
    double amplitude = amplitude(NOISE_DBFS + snrDb) * Math.sqrt(Town.BANDWIDTH_HZ / rateHz);
    double offsetHz = device.carrierHz() - centerHz;

    float[] frameRe = new float[re.length];
    float[] frameIm = new float[re.length];
    new Transmitter(device.sf(), Town.BANDWIDTH_HZ)
        .clockPpm(device.crystalPpm())
        .transmit(uplink.payload(), rateHz, uplink.startS() * rateHz, offsetHz, amplitude)
        .render(next, re.length, frameRe, frameIm);
    Device.Spur spur = device.spur();
    if (spur != null && !isInView(device.carrierHz() + spur.offsetHz(), 0)) {
      spur = null;
    }
    for (int i = 0; i < re.length; i++) {
      re[i] += frameRe[i];
      im[i] += frameIm[i];
      if (spur != null && (frameRe[i] != 0 || frameIm[i] != 0)) {
        double phase = 2 * Math.PI * ((offsetHz + spur.offsetHz()) / rateHz * (next + i) % 1);
        double level = amplitude * amplitude(spur.levelDbc());
        re[i] += (float) (level * Math.cos(phase));
        im[i] += (float) (level * Math.sin(phase));
      }
    }
  }

  private static double amplitude(double decibels) {
    return Math.pow(10, decibels / 20);
  }
}
