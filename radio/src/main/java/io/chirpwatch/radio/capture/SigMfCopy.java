package io.chirpwatch.radio.capture;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chirpwatch.radio.capture.FileIndex.Range;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;

/**
 * Writes a capture of any form as a plain SigMF pair, with annotations added.
 *
 * <p>The samples are copied, because that is the one form that viewers share. IQEngine looks only
 * for a {@code .sigmf-data} of the metadata's name. Neither it nor inspectrum unpacks anything,
 * skips a header, picks a channel, or applies {@code core:offset}.
 */
public final class SigMfCopy {
  private static final String GENERATOR = "chirpwatch replay";
  private static final int BLOCK_SAMPLES = 1 << 16;
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * A signal to mark.
   *
   * @param time that of its first sample
   * @param firstSample on its stream's clock, as results count
   * @param leadS how long before the samples in which it was heard it may be said to begin
   */
  public record Signal(
      String uuid,
      Instant time,
      long firstSample,
      double durationS,
      double leadS,
      double lowHz,
      double highHz,
      String label,
      String comment) {}

  /** A tree takes many times a signal's memory, so each is made as it is written. */
  private record Annotation(long first, Supplier<JsonNode> json) {}

  private final Capture capture;
  private final SampleFormat format;
  private final FileIndex index;
  private final List<Annotation> added = new ArrayList<>();

  /** Prepares a copy of a capture that can be read again. */
  public SigMfCopy(Capture capture) {
    this.capture = capture;
    // Neither viewer opens doubles.
    this.format = capture.format() == SampleFormat.CF64 ? SampleFormat.CF32 : capture.format();
    this.index = new FileIndex(capture);
  }

  /** The size of the copy's samples, or 0 if only unpacking the capture will tell. */
  public long knownBytes() {
    return capture.isSeekable() ? capture.sampleCount() * format.bytesPerSample() : 0;
  }

  /** Adds an annotation, as far as the file holds the signal's samples. */
  public void mark(Signal signal) {
    long count = Math.round(signal.durationS * capture.rateHz());
    long lead = Math.min(count / 2, Math.round(signal.leadS * capture.rateHz()));
    Range range = index.find(signal.time, signal.firstSample, count, lead);
    if (range != null) {
      added.add(new Annotation(range.first(), () -> json(signal, range)));
    }
  }

  /** Writes two new files. A damaged capture is copied as far as it can be read. */
  public void write(Path meta, Path data) throws IOException {
    SigMfOriginal original = SigMfOriginal.of(capture);
    ObjectNode global = original.global(format);
    long samples;
    try (OutputStream out = Files.newOutputStream(data, CREATE_NEW)) {
      if (global.has("core:sha512")) {
        MessageDigest digest = sha512();
        samples = copySamples(new DigestOutputStream(out, digest));
        global.put("core:sha512", HexFormat.of().formatHex(digest.digest()));
      } else {
        samples = copySamples(out);
      }
    }
    List<Annotation> annotations = new ArrayList<>();
    for (JsonNode own : original.annotations(samples)) {
      // Those of an earlier export would stand twice.
      if (!own.path("core:generator").asText().equals(GENERATOR)) {
        annotations.add(new Annotation(own.path("core:sample_start").asLong(), () -> own));
      }
    }
    annotations.addAll(added);
    annotations.sort(Comparator.comparingLong(Annotation::first));
    try (JsonGenerator json = JSON.createGenerator(Files.newOutputStream(meta, CREATE_NEW))) {
      json.useDefaultPrettyPrinter().writeStartObject();
      json.writeObjectField("global", global);
      json.writeObjectField("captures", original.captures(samples));
      json.writeArrayFieldStart("annotations");
      for (Annotation annotation : annotations) {
        json.writeTree(annotation.json.get());
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private long copySamples(OutputStream out) throws IOException {
    long copied = 0;
    float[] re = new float[BLOCK_SAMPLES];
    float[] im = new float[BLOCK_SAMPLES];
    try (CaptureReader reader = new CaptureReader(capture)) {
      while (true) {
        byte[] bytes = reader.read(copied, BLOCK_SAMPLES);
        int count = bytes.length / capture.format().bytesPerSample();
        if (count == 0) {
          return copied;
        } else if (format != capture.format()) {
          capture.format().decode(bytes, 0, count, re, im, 0);
          bytes = format.encode(re, im, count);
        }
        out.write(bytes);
        copied += count;
      }
    } catch (CaptureException reportedByTheReplay) {
      return copied;
    }
  }

  private static JsonNode json(Signal signal, Range range) {
    return JSON.createObjectNode()
        .put("core:sample_start", range.first())
        .put("core:sample_count", range.count())
        .put("core:freq_lower_edge", Math.round(signal.lowHz))
        .put("core:freq_upper_edge", Math.round(signal.highHz))
        .put("core:label", signal.label)
        .put("core:comment", signal.comment)
        .put("core:generator", GENERATOR)
        .put("core:uuid", signal.uuid);
  }

  private static MessageDigest sha512() {
    try {
      return MessageDigest.getInstance("SHA-512");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this JVM has no SHA-512", e);
    }
  }
}
