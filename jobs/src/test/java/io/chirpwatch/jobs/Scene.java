package io.chirpwatch.jobs;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.radio.capture.Captures;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** Frames in noise, as a narrow sensor on 868.1 MHz would hear them. */
final class Scene {
  static final int RATE = 250_000;
  static final double CENTER_HZ = 868.1e6;
  static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private final float[] re;
  private final float[] im;

  Scene(double seconds) {
    re = new float[(int) (seconds * RATE)];
    im = new float[re.length];
    Random random = new Random(1);
    for (int i = 0; i < re.length; i++) {
      re[i] = 0.01f * (float) random.nextGaussian();
      im[i] = 0.01f * (float) random.nextGaussian();
    }
  }

  Scene frame(double atS, int sf, String payloadHex) {
    return frame(atS, sf, payloadHex, 0.1);
  }

  Scene frame(double atS, int sf, String payloadHex, double amplitude) {
    return frame(atS, new Transmitter(sf, 125e3), payloadHex, amplitude);
  }

  Scene frame(double atS, Transmitter transmitter, String payloadHex, double amplitude) {
    byte[] payload = HexFormat.of().parseHex(payloadHex);
    int first = (int) (atS * RATE);
    int count =
        Math.min(re.length - first, (int) (transmitter.airtimeS(payload.length) * RATE) + 2);
    float[] frameRe = new float[count];
    float[] frameIm = new float[count];
    transmitter
        .transmit(payload, RATE, first, 1500, amplitude)
        .render(first, count, frameRe, frameIm);
    for (int i = 0; i < count; i++) {
      re[first + i] += frameRe[i];
      im[first + i] += frameIm[i];
    }
    return this;
  }

  /** The whole stream, the last block marking its end. */
  List<IqBlock> blocks(String sensor, String stream, int blockSamples) {
    byte[] bytes = bytes();
    List<IqBlock> blocks = new ArrayList<>();
    for (int first = 0; first < re.length; first += blockSamples) {
      int end = Math.min(re.length, first + blockSamples);
      IqBlock block = block(sensor, stream, first, Arrays.copyOfRange(bytes, 2 * first, 2 * end));
      block.setEndOfStream(end == re.length);
      blocks.add(block);
    }
    return blocks;
  }

  /** Saves it as SigMF. */
  Capture capture(Path folder, String name) throws IOException {
    return capture(folder, name, "");
  }

  /** The same, with more entries for "captures", each after a comma. */
  Capture capture(Path folder, String name, String moreCaptures) throws IOException {
    Files.write(folder.resolve(name + ".sigmf-data"), bytes());
    String meta =
        """
        {"global": {"core:datatype": "ci8", "core:sample_rate": %d},
         "captures": [{"core:frequency": %s, "core:datetime": "%s"}%s]}
        """
            .formatted(RATE, CENTER_HZ, START, moreCaptures);
    return Captures.open(
        Files.writeString(folder.resolve(name + ".sigmf-meta"), meta), CaptureOptions.NONE);
  }

  static IqBlock block(String sensor, String stream, long first, byte[] samples) {
    return IqBlock.newBuilder()
        .setSensor(sensor)
        .setStream(stream)
        .setFirstSample(first)
        .setOriginTime(START)
        .setRateHz(RATE)
        .setCenterHz(CENTER_HZ)
        .setFormat("cs8")
        .setSamples(ByteBuffer.wrap(samples))
        .build();
  }

  private byte[] bytes() {
    return SampleFormat.CS8.encode(re, im, re.length);
  }
}
