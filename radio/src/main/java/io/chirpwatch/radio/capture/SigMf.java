package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.SigMfValues.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.chirpwatch.radio.capture.Container.Data;
import io.chirpwatch.radio.capture.Container.Part;
import io.chirpwatch.radio.text.EditedJson;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The metadata of one SigMF recording. Values that the options override need not be valid. */
final class SigMf {
  static final String META = "sigmf-meta";
  static final String DATA = "sigmf-data";

  private static final Pattern DATATYPE =
      Pattern.compile("([cr])(f32|f64|[iu](?:8|16|32))(?:_([lb])e)?");

  /** Past the limit on metadata, which then refuses it. */
  private static final int MAX_META_BYTES = (64 << 20) + 1;

  private static final int MAX_CAPTURES = 200_000;
  private static final long MAX_SAMPLES = 1L << 48;
  private static final long MAX_HEADER_BYTES = 1L << 40;
  private static final double MAX_GAIN_DB = 200;

  /** A tone of 1 V peak in 50 ohms, as NTIA's sensors reckon power from samples. */
  private static final double ONE_VOLT_DBM = 10;

  private final JsonNode root;
  private final JsonNode global;
  private final Remarks remarks;
  private final SigMfValues values;

  private SigMf(JsonNode root, Remarks remarks) {
    this.root = root;
    this.global = root.path("global");
    this.remarks = remarks;
    this.values = new SigMfValues(remarks);
  }

  static SigMf read(InputStream in, String shown) throws IOException {
    SigMf metadata = new SigMf(json(in, shown), new Remarks(shown));
    if (!metadata.global.isObject()) {
      throw metadata.remarks.refusal(
          "the metadata has no \"global\" object; write it as the SigMF standard says");
    }
    return metadata;
  }

  /** The bytes of metadata that lie in a source. */
  static byte[] bytes(ByteReader source, Data metadata) throws IOException {
    return source.read(metadata.offset(), (int) Math.min(metadata.length(), MAX_META_BYTES));
  }

  static JsonNode json(InputStream in, String shown) throws IOException {
    try {
      return EditedJson.read(in);
    } catch (IllegalArgumentException e) {
      throw new CaptureException(shown, "the metadata " + e.getMessage(), e);
    }
  }

  /** The file that core:dataset names, or null if the samples are in the usual place. */
  @Nullable String dataset() throws CaptureException {
    String dataset = text(global, "core:dataset");
    return dataset.isEmpty() ? null : inside(dataset, "core:dataset", remarks.file());
  }

  /** A path from metadata, with slashes, once sure that it stays in the metadata's folder. */
  static String inside(String path, String field, String shown) throws CaptureException {
    String slashed = path.replace('\\', '/');
    if (slashed.matches("(?s)/.*|[A-Za-z]:/.*") || ("/" + slashed + "/").contains("/../")) {
      throw outside(path, field, shown);
    }
    return slashed.startsWith("./") ? slashed.substring(2) : slashed;
  }

  static CaptureException outside(String path, String field, String shown) {
    return new CaptureException(
        shown,
        "%s '%s' leads outside its folder; put that file beside it, and give its name alone"
            .formatted(field, path));
  }

  CaptureException samplesMissing(String file) {
    return remarks.refusal(
        SigMfValues.isTrue(global, "core:metadata_only")
            ? "it is marked core:metadata_only; give a recording that has samples"
            : "its samples are missing; put " + file + " beside it");
  }

  Remarks remarks() {
    return remarks;
  }

  Container describe(String kind, String name, Data metadata, Data data, CaptureOptions options)
      throws IOException {
    Encoding encoding =
        options.format() != null ? remarks.override(options.format(), this::encoding) : encoding();
    int channels =
        (int) Math.max(1, values.countOrZero(global, "core:num_channels", Container.MAX_CHANNELS));
    if (datatype().startsWith("r")) {
      channels = Math.max(1, channels / 2); // The user says that pairs of them are I and Q.
    }
    for (JsonNode extension : global.path("core:extensions")) {
      String needed = text(extension, "name").toLowerCase(Locale.ROOT);
      if (text(extension, "optional").equalsIgnoreCase("false") && !needed.startsWith("ntia-")) {
        remarks.warnOnce(
            "extension",
            "it asks for the extension %s, which is ignored"
                .formatted(SigMfValues.shown(extension.path("name"))));
      }
    }
    List<JsonNode> captures = captures();
    return new Container(
        kind,
        name,
        withoutTrailer(data),
        encoding,
        channels,
        Remarks.stated(options.rateHz() != null, () -> rateHz(captures)),
        parts(captures, encoding, options),
        metadata,
        remarks);
  }

  private String datatype() {
    return text(global, "core:datatype").toLowerCase(Locale.ROOT);
  }

  private Encoding encoding() throws CaptureException {
    Matcher type = DATATYPE.matcher(datatype());
    if (datatype().isEmpty()) {
      throw remarks.refusal("the sample format is unknown; add core:datatype or give --format");
    } else if (!type.matches()) {
      throw remarks.refusal(
          "core:datatype %s is not one of SigMF's; correct it, or give --format"
              .formatted(SigMfValues.shown(global.path("core:datatype"))));
    } else if (type.group(1).equals("r")) {
      throw remarks.refusal(
          "its samples are real-valued (" + datatype() + "), not IQ; record complex samples");
    }
    int bytes = Integer.parseInt(type.group(2).substring(1)) / Byte.SIZE;
    if (bytes > 1 && type.group(3) == null) {
      remarks.assume("little-endian samples, as core:datatype does not say");
    }
    Encoding.Kind kind =
        switch (type.group(2).charAt(0)) {
          case 'u' -> Encoding.Kind.UNSIGNED;
          case 'i' -> Encoding.Kind.SIGNED;
          default -> Encoding.Kind.FLOAT;
        };
    return new Encoding(kind, bytes, bytes > 1 && "b".equals(type.group(3)));
  }

  private Data withoutTrailer(Data data) throws IOException {
    long trailer = values.countOrZero(global, "core:trailing_bytes", MAX_HEADER_BYTES);
    long length = data.length();
    if (trailer > 0 && length == ByteSource.UNKNOWN) {
      try (ByteReader bytes = new ByteReader(data.source())) {
        length = bytes.measure();
      }
    }
    return new Data(data.source(), data.offset(), length - trailer);
  }

  private List<JsonNode> captures() throws CaptureException {
    JsonNode listed = root.path("captures");
    List<JsonNode> captures = new ArrayList<>();
    if (listed.isObject()) {
      captures.add(listed); // Some writers unwrap a list of one.
    } else if (listed.isArray()) {
      listed.forEach(captures::add);
    }
    if ((listed.isValueNode() && !listed.isNull())
        || !captures.stream().allMatch(JsonNode::isObject)) {
      throw remarks.refusal("\"captures\" is not a list of objects; write it as [{...}]");
    } else if (captures.size() > MAX_CAPTURES) {
      throw remarks.refusal("it has over " + MAX_CAPTURES + " captures; split the recording");
    }
    return captures.isEmpty() ? List.of(JsonNodeFactory.instance.objectNode()) : captures;
  }

  /** The standard has the rate in "global" only, but some recorders put it in each capture. */
  private @Nullable Double rateHz(List<JsonNode> captures) throws CaptureException {
    Double rateHz = values.number(global, "core:sample_rate");
    for (JsonNode capture : captures) {
      Double own = values.number(capture, "core:sample_rate");
      if (own != null && rateHz != null && !own.equals(rateHz)) {
        throw remarks.refusal("core:sample_rate changes; make one recording for each rate");
      }
      rateHz = own != null ? own : rateHz;
    }
    return rateHz;
  }

  private List<Part> parts(List<JsonNode> captures, Encoding encoding, CaptureOptions options)
      throws CaptureException {
    long offset = values.countOrZero(global, "core:offset", Long.MAX_VALUE / 2);
    long lowest = lowestStart(captures, values);
    long base = indexBase(offset, captures, values);
    List<Part> parts = new ArrayList<>();
    for (JsonNode capture : captures) {
      long start = values.countOrZero(capture, "core:sample_start", base + MAX_SAMPLES) - base;
      Long index = values.count(capture, "core:global_index", Long.MAX_VALUE);
      boolean first = start == lowest - base;
      boolean overridden = options.centerHz() != null && captures.size() == 1;
      parts.add(
          new Part(
              start,
              index == null && first ? Long.valueOf(offset + start) : index,
              values.countOrZero(capture, "core:header_bytes", MAX_HEADER_BYTES),
              Remarks.stated(
                  overridden,
                  () -> values.number(holder(capture, "core:frequency"), "core:frequency")),
              values.time(first ? holder(capture, "core:datetime") : capture),
              options.fullScaleDbm() != null ? null : fullScaleDbm(capture, encoding),
              options.position() != null
                  ? null
                  : values.position(holder(capture, "core:geolocation"))));
      if (SigMfValues.isTrue(capture, "ntia-sensor:overload")) {
        remarks.warnOnce("overload", "the sensor was overloaded, from sample " + start + " on");
      }
    }
    parts.sort(Comparator.comparingLong(Part::sampleStart));
    return withLead(parts);
  }

  /** Indices should be absolute, and so no less than core:offset, but many count from the file. */
  static long indexBase(long offset, List<? extends JsonNode> captures, SigMfValues values)
      throws CaptureException {
    return lowestStart(captures, values) >= offset ? offset : 0;
  }

  private static long lowestStart(List<? extends JsonNode> captures, SigMfValues values)
      throws CaptureException {
    long lowest = Long.MAX_VALUE;
    for (JsonNode capture : captures) {
      lowest = Math.min(lowest, values.countOrZero(capture, "core:sample_start", Long.MAX_VALUE));
    }
    return lowest;
  }

  /** A capture if it has the field, or else "global". */
  private JsonNode holder(JsonNode capture, String field) {
    return capture.hasNonNull(field) ? capture : global;
  }

  /** Samples before the first capture are taken to be like it. */
  private static List<Part> withLead(List<Part> parts) {
    Part first = parts.get(0);
    if (first.sampleStart() > 0) {
      Long index = first.index();
      parts.add(
          0,
          new Part(
              0,
              index == null ? null : Long.valueOf(Math.max(0, index - first.sampleStart())),
              0,
              first.centerHz(),
              null,
              first.fullScaleDbm(),
              first.position()));
    }
    return parts;
  }

  /**
   * NTIA's extension gives a gain, but not what the samples mean. Its own sensors store floats in
   * volts, already divided by that gain. Integers cannot have been, so they still include it.
   */
  private @Nullable Double fullScaleDbm(JsonNode capture, Encoding encoding) {
    for (String field :
        List.of("ntia-sensor:sensor_calibration", "ntia-sensor:sigan_calibration")) {
      Double gainDb;
      try {
        gainDb = values.number(holder(capture, field).path(field), "gain");
      } catch (CaptureException e) {
        gainDb = Double.NaN;
      }
      if (gainDb != null && !(Math.abs(gainDb) <= MAX_GAIN_DB)) {
        remarks.warn("the gain in " + field + " is ignored; write a plain number of decibels");
        return null;
      }
      if (gainDb != null) {
        boolean volts = encoding.kind() == Encoding.Kind.FLOAT;
        remarks.assume(
            volts
                ? "calibration: samples are volts in 50 ohms, already divided by the gain in "
                    + field
                : "calibration: full scale is 1 V in 50 ohms, after the gain in " + field);
        return volts ? ONE_VOLT_DBM : ONE_VOLT_DBM - gainDb;
      }
    }
    return null;
  }
}
