package io.chirpwatch.app.info;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureException;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.radio.capture.Tally;
import io.chirpwatch.radio.dsp.Kernels;
import io.chirpwatch.radio.dsp.LevelMeter;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What reading a whole capture shows.
 *
 * @param meanPower where full scale is 1
 * @param peakPower of the strongest sample
 * @param damage why reading stopped short, or null if it did not
 */
record Levels(
    Tally tally,
    double meanPower,
    double peakPower,
    double clippedFraction,
    @Nullable CaptureException damage) {

  private static final int READ_SAMPLES = 1 << 16;
  private static final int METER_SAMPLES = 1 << 12;

  static Levels measure(Capture capture) throws IOException {
    int size = capture.format().bytesPerSample();
    LevelMeter meter = new LevelMeter(METER_SAMPLES);
    float[] re = new float[METER_SAMPLES];
    float[] im = new float[METER_SAMPLES];
    float[] power = new float[METER_SAMPLES];
    double energy = 0;
    float peak = 0;
    long samples = 0;
    CaptureException damage = null;
    try (CaptureReader reader = new CaptureReader(capture)) {
      try {
        for (byte[] bytes = reader.read(0, READ_SAMPLES);
            bytes.length > 0;
            bytes = reader.read(samples, READ_SAMPLES)) {
          for (int at = 0; at < bytes.length; at += METER_SAMPLES * size) {
            int count = Math.min(METER_SAMPLES, (bytes.length - at) / size);
            capture.format().decode(bytes, at, count, re, im, 0);
            meter.add(re, im, count);
            energy += Kernels.FASTEST.power(re, im, power, count);
            peak = Math.max(peak, Kernels.FASTEST.max(power, count));
            samples += count;
          }
        }
      } catch (CaptureException e) {
        damage = e;
      }
      double mean = energy / (double) Math.max(1, samples);
      return new Levels(reader.takeTally(), mean, peak, meter.clippedFraction(), damage);
    }
  }
}
