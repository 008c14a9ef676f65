package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.phy.Transmitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * What the fault tests hear: two sensors, each near one device that sends a frame in every turn.
 * Only the last frame takes a device over its duty cycle, so its alert needs them all, once each.
 */
final class Street {
  /** These fall to different subtasks at parallelism 2. */
  static final List<String> SENSORS = List.of("north", "south");

  static final int TURNS = 8;

  private static final int RATE_HZ = 250_000;
  static final int BLOCK_SAMPLES = 12_500;
  private static final int TURN_BLOCKS = 12;

  static final int BLOCKS = (TURNS + 1) * TURN_BLOCKS;
  static final List<String> OPTIONS =
      List.of(
          "--format=cs16", "--rate=" + RATE_HZ, "--center=868.1M", "--block-size=" + BLOCK_SAMPLES);

  /** Semtech's formula for 20 bytes at SF8, 125 kHz and rate 4/5. */
  private static final double AIRTIME_S = 0.102912;

  private static final List<byte[]> SAMPLES = List.of(render(0), render(1));

  private Street() {}

  /** How many blocks reach to the middle of a turn's frames. */
  static int blocksInto(int turn) {
    return turn * TURN_BLOCKS + 7;
  }

  static int framesBefore(int turn) {
    return turn * SENSORS.size();
  }

  static byte[] samples(int sensor, int fromBlock, int toBlock) {
    int size = BLOCK_SAMPLES * SampleFormat.CS16.bytesPerSample();
    return Arrays.copyOfRange(SAMPLES.get(sensor), fromBlock * size, toBlock * size);
  }

  static List<String> payloads(int sensor) {
    return IntStream.range(0, TURNS)
        .mapToObj(turn -> "40%02x000b2600%02x0001%s".formatted(sensor, turn, "a5".repeat(11)))
        .toList();
  }

  static Path rules(Path folder) throws IOException {
    double percent = 100 * (TURNS - 0.5) * AIRTIME_S / 3600;
    return Files.writeString(
        Files.createTempFile(folder, "rules", ".json"),
        """
        {"regions": [{"name": "EU868", "sub_bands": [
          {"from_hz": 868e6, "duty_cycle": {"percent": %s}}]}]}"""
            .formatted(percent));
  }

  /** Holds a run's results against what was sent. */
  static void check(Trial.Outcome outcome) {
    for (String sensor : SENSORS) {
      assertThat(Results.of(sensor, outcome.frames()))
          .extracting(frame -> frame.get("payload").asText())
          .isEqualTo(payloads(SENSORS.indexOf(sensor)));
      assertThat(Results.of(sensor, outcome.spectra())).isNotEmpty();
    }
    assertThat(outcome.alerts()).hasSameSizeAs(SENSORS);
    for (JsonNode alert : outcome.alerts()) {
      assertThat(alert.get("rule").asText()).isEqualTo("duty-cycle");
      assertThat(alert.get("measured").asDouble()).isCloseTo(TURNS * AIRTIME_S, within(0.001));
    }
  }

  private static byte[] render(int sensor) {
    int count = BLOCKS * BLOCK_SAMPLES;
    SplittableRandom noise = new SplittableRandom(sensor);
    float[] re = new float[count];
    float[] im = new float[count];
    float[] frameRe = new float[TURN_BLOCKS * BLOCK_SAMPLES];
    float[] frameIm = new float[frameRe.length];
    for (int turn = 0; turn < TURNS; turn++) {
      int first = turn * frameRe.length;
      double start = blocksInto(turn) * BLOCK_SAMPLES - AIRTIME_S / 2 * RATE_HZ;
      new Transmitter(8, 125e3)
          .transmit(HexFormat.of().parseHex(payloads(sensor).get(turn)), RATE_HZ, start, 0, 0.03)
          .render(first, frameRe.length, frameRe, frameIm);
      System.arraycopy(frameRe, 0, re, first, frameRe.length);
      System.arraycopy(frameIm, 0, im, first, frameIm.length);
    }
    for (int i = 0; i < count; i++) {
      re[i] += (float) (0.01 * noise.nextGaussian());
      im[i] += (float) (0.01 * noise.nextGaussian());
    }
    return SampleFormat.CS16.encode(re, im, count);
  }
}
