package io.chirpwatch.app;

import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.phy.Transmitter;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Frames in noise on 868.1 MHz, as a file and as a sensor's blocks of a tenth of a second. */
final class Recorded {
  private static final int RATE = 250_000;
  private static final int BLOCK = RATE / 10;

  private final String sensor;
  private final Instant start;
  private final float[] re;
  private final float[] im;

  Recorded(String sensor, Instant start, int seconds) {
    this.sensor = sensor;
    this.start = start;
    re = new float[seconds * RATE];
    im = new float[re.length];
    SplittableRandom noise = new SplittableRandom(1);
    for (int i = 0; i < re.length; i++) {
      re[i] = (float) (0.02 * noise.nextGaussian());
      im[i] = (float) (0.02 * noise.nextGaussian());
    }
  }

  Recorded frame(double atS, int sf, String payload) {
    int first = (int) (atS * RATE);
    float[] frameRe = new float[Math.min(RATE, re.length - first)];
    float[] frameIm = new float[frameRe.length];
    new Transmitter(sf, 125e3)
        .transmit(HexFormat.of().parseHex(payload), RATE, first, 1500, 0.1)
        .render(first, frameRe.length, frameRe, frameIm);
    for (int i = 0; i < frameRe.length; i++) {
      re[first + i] += frameRe[i];
      im[first + i] += frameIm[i];
    }
    return this;
  }

  Path save(Path folder) throws IOException {
    Files.write(folder.resolve(sensor + ".sigmf-data"), SampleFormat.CS8.encode(re, im, re.length));
    return Files.writeString(
        folder.resolve(sensor + ".sigmf-meta"),
        """
        {"global": {"core:datatype": "ci8", "core:sample_rate": %d},
         "captures": [{"core:frequency": 868.1e6, "core:datetime": "%s"}]}"""
            .formatted(RATE, start));
  }

  List<byte[]> blocks(boolean withEndMark) {
    byte[] bytes = SampleFormat.CS8.encode(re, im, re.length);
    List<byte[]> blocks = new ArrayList<>();
    for (int first = 0; first < re.length; first += BLOCK) {
      ByteBuffer samples = ByteBuffer.wrap(bytes, 2 * first, 2 * BLOCK);
      boolean end = withEndMark && first + BLOCK == re.length;
      blocks.add(
          Codec.IQ.encode(
              new IqBlock(
                  sensor,
                  "a",
                  (long) first,
                  start,
                  (double) RATE,
                  868.1e6,
                  "cs8",
                  samples,
                  end,
                  null,
                  null)));
    }
    return blocks;
  }

  static void publish(BrokerAddress broker, String sensor, List<byte[]> values) {
    try (Producer<byte[], byte[]> producer =
        new KafkaProducer<>(
            broker.clientSettings(), new ByteArraySerializer(), new ByteArraySerializer())) {
      byte[] key = sensor.getBytes(StandardCharsets.UTF_8);
      values.forEach(value -> producer.send(new ProducerRecord<>(Topics.IQ, key, value)));
    }
  }
}
