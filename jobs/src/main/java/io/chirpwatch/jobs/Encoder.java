package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Letter;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.DeadLetter;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.JsonLines;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.Topics;
import io.chirpwatch.schemas.TrustedClasses;
import java.nio.charset.StandardCharsets;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.function.SerializableFunction;

/** Makes a result's Kafka record, and its copy in JSON if that is wanted. */
record Encoder<T extends SpecificRecord>(
    String topic, SerializableFunction<T, byte[]> avro, boolean asJsonToo)
    implements FlatMapFunction<T, Letter> {
  static {
    TrustedClasses.install(); // A TaskManager may run nothing else of ours.
  }

  /**
   * A record over Kafka's 1 MiB would fail the job at every restart, and JSON takes up to six times
   * the room. Only a rule file's texts can make a result this large.
   */
  private static final int ABRIDGED_OVER_BYTES = 128 << 10;

  static Encoder<Frame> frames(boolean asJsonToo) {
    return new Encoder<>(Topics.FRAMES, frame -> Codec.FRAMES.encode(frame), asJsonToo);
  }

  static Encoder<Spectrum> spectra(boolean asJsonToo) {
    return new Encoder<>(Topics.SPECTRA, spectrum -> Codec.SPECTRA.encode(spectrum), asJsonToo);
  }

  static Encoder<Alert> alerts(boolean asJsonToo) {
    return new Encoder<>(Topics.ALERTS, alert -> Codec.ALERTS.encode(alert), asJsonToo);
  }

  static Encoder<DeadLetter> deadLetters() {
    return new Encoder<>(
        Topics.DEAD_LETTERS, letter -> Codec.DEAD_LETTERS.encode(letter), /* asJsonToo= */ false);
  }

  @Override
  public void flatMap(T whole, Collector<Letter> out) {
    T result = whole;
    byte[] value = avro.apply(whole);
    if (value.length > ABRIDGED_OVER_BYTES) {
      result = Texts.abridge(whole);
      value = avro.apply(result);
    }
    String sensor = result.get(result.getSchema().getField("sensor").pos()).toString();
    out.collect(new Letter(topic, sensor, value));
    if (asJsonToo) {
      byte[] json = JsonLines.render(result).getBytes(StandardCharsets.US_ASCII);
      out.collect(new Letter(Topics.json(topic), sensor, json));
    }
  }
}
