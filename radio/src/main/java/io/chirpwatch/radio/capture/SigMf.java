package io.chirpwatch.radio.capture;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.radio.text.EditedJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads the metadata of a SigMF recording that is one channel of IQ, unbroken and at one tuning.
 */
final class SigMf {
  static final String META = "sigmf-meta";
  static final String DATA = "sigmf-data";

  /** Segments whose times agree with the sample count this closely are one unbroken recording. */
  private static final double CLOCK_SLACK_S = 0.001;

  private static final String SPLIT = "is not supported; split it into one recording for each part";

  private final Path meta;
  private final CaptureOptions options;
  private final List<String> warnings = new ArrayList<>();

  private SigMf(Path meta, CaptureOptions options) {
    this.meta = meta;
    this.options = options;
  }

  /** Describes a recording. Values that the options override need not be valid. */
  static Container read(Path meta, Path data, CaptureOptions options) throws IOException {
    JsonNode root;
    try {
      root = EditedJson.read(meta);
    } catch (IllegalArgumentException e) {
      throw new CaptureException(meta, "the metadata " + e.getMessage(), e);
    }
    return new SigMf(meta, options).describe(root, data);
  }

  private Container describe(JsonNode root, Path data) throws IOException {
    JsonNode global = root.path("global");
    if (!global.isObject()) {
      throw refusal("the metadata has no \"global\" object; write it as the SigMF standard says");
    }
    SampleFormat format = format(global);
    refuseOtherLayouts(global);
    if (!Files.isRegularFile(data)) {
      throw refusal("its samples are missing; put " + data.getFileName() + " beside it");
    }
    Double rateHz =
        options.rateHz() != null ? options.rateHz() : number(global, "core:sample_rate");
    List<Segment> segments = segments(root.path("captures"));
    Segment first = segments.get(0);
    for (Segment segment : segments) {
      refuseBreak(first, segment, rateHz);
    }
    Instant start = first.time;
    long skipped = first.sampleStart - count(global, "core:offset");
    if (start != null && rateHz != null && rateHz > 0 && skipped > 0) {
      start = start.minusNanos(Math.round(skipped * 1e9 / rateHz));
    }
    long length = Files.size(data) - first.headerBytes - count(global, "core:trailing_bytes");
    return new Container(
        data,
        first.headerBytes,
        Math.max(0, length),
        format,
        rateHz,
        first.centerHz,
        start,
        warnings);
  }

  private SampleFormat format(JsonNode global) throws CaptureException {
    if (options.format() != null) {
      return options.format();
    }
    String datatype = global.path("core:datatype").asText("").strip().toLowerCase(Locale.ROOT);
    return switch (datatype) {
      case "cu8", "cu8_le", "cu8_be" -> SampleFormat.CU8;
      case "ci8", "ci8_le", "ci8_be" -> SampleFormat.CS8;
      case "ci16_le" -> SampleFormat.CS16;
      case "cf32_le" -> SampleFormat.CF32;
      case "" -> throw refusal("the sample format is unknown; add core:datatype or give --format");
      default ->
          throw refusal(
              datatype.matches("r[fiu]\\d+(_[lb]e)?")
                  ? "its samples are real-valued (" + datatype + "), not IQ; record complex samples"
                  : "core:datatype '%s' is not supported; convert it to cu8, ci8, ci16_le or cf32_le"
                      .formatted(datatype));
    };
  }

  private void refuseOtherLayouts(JsonNode global) throws CaptureException {
    long channels = count(global, "core:num_channels");
    if (channels > 1) {
      throw refusal("a recording of " + channels + " channels " + SPLIT);
    }
    if (global.path("core:metadata_only").asBoolean()) {
      throw refusal("it is marked core:metadata_only; give a recording that has samples");
    }
    String dataset = global.path("core:dataset").asText("").strip();
    String usual = FileName.of(meta).base() + "." + DATA;
    if (!dataset.isEmpty() && !dataset.equals(usual)) {
      throw refusal(
          "core:dataset is not supported; rename '%s' to %s and remove that field"
              .formatted(dataset, usual));
    }
  }

  /** One entry of "captures". */
  private record Segment(
      long sampleStart,
      @Nullable Double globalIndex,
      long headerBytes,
      @Nullable Double centerHz,
      @Nullable Instant time) {}

  private List<Segment> segments(JsonNode captures) throws CaptureException {
    if (!captures.isArray() && !captures.isMissingNode() && !captures.isNull()) {
      throw refusal("\"captures\" is not a list; put its entries between [ and ]");
    }
    List<Segment> segments = new ArrayList<>();
    for (JsonNode capture : captures) {
      segments.add(
          new Segment(
              count(capture, "core:sample_start"),
              number(capture, "core:global_index"),
              count(capture, "core:header_bytes"),
              options.centerHz() != null && captures.size() == 1
                  ? null
                  : number(capture, "core:frequency"),
              time(capture.path("core:datetime"))));
    }
    return segments.isEmpty() ? List.of(new Segment(0, null, 0, null, null)) : segments;
  }

  private void refuseBreak(Segment first, Segment segment, @Nullable Double rateHz)
      throws CaptureException {
    long samples = segment.sampleStart - first.sampleStart;
    if (samples == 0 && segment.equals(first)) {
      return;
    }
    String where = " at sample " + segment.sampleStart + " ";
    if (segment.centerHz != null && !segment.centerHz.equals(first.centerHz)) {
      throw refusal("a retune" + where + SPLIT);
    }
    if (segment.headerBytes > 0) {
      throw refusal("a header among the samples" + where + SPLIT);
    }
    double firstIndex = Objects.requireNonNullElse(first.globalIndex, (double) first.sampleStart);
    if (segment.globalIndex != null && segment.globalIndex - firstIndex != samples) {
      throw refusal("a gap" + where + SPLIT);
    }
    if (first.time != null && segment.time != null && rateHz != null) {
      Duration apart = Duration.between(first.time, segment.time);
      double seconds = apart.getSeconds() + apart.getNano() / 1e9;
      // Some recorders stamp every segment with the recording's start.
      if (!apart.isZero() && Math.abs(seconds - samples / rateHz) > CLOCK_SLACK_S) {
        throw refusal("a jump in time" + where + SPLIT);
      }
    }
  }

  private @Nullable Instant time(JsonNode value) {
    if (isAbsent(value)) {
      return null;
    }
    Instant time = value.isTextual() ? IsoTime.parse(value.asText()) : null;
    if (time == null && warnings.isEmpty()) {
      warnings.add(
          "core:datetime " + value + " is ignored; write it as 2026-01-31T12:00:00Z to use it");
    }
    return time;
  }

  /** A number, even if written in quotes, or null if the field is absent. */
  private @Nullable Double number(JsonNode parent, String field) throws CaptureException {
    JsonNode value = parent.path(field);
    if (isAbsent(value)) {
      return null;
    }
    try {
      double number = value.isNumber() ? value.asDouble() : Hertz.parse(value.asText());
      if (Double.isFinite(number)) {
        return number;
      }
    } catch (IllegalArgumentException e) {
      throw new CaptureException(meta, field + " is " + value + "; write a plain number", e);
    }
    throw refusal(field + " is " + value.asText() + "; write a finite number");
  }

  /** A whole number, or 0 if the field is absent. */
  private long count(JsonNode parent, String field) throws CaptureException {
    double value = Objects.requireNonNullElse(number(parent, field), 0.0);
    if (value < 0 || value > 0x1p53 || value != Math.rint(value)) {
      throw refusal(field + " is " + parent.path(field) + "; write a whole number from 0 to 2^53");
    }
    return (long) value;
  }

  private static boolean isAbsent(JsonNode value) {
    return value.isMissingNode()
        || value.isNull()
        || (value.isTextual() && value.asText().isBlank());
  }

  private CaptureException refusal(String causeAndFix) {
    return new CaptureException(meta, causeAndFix);
  }
}
