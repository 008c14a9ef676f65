package io.chirpwatch.radio.capture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chirpwatch.radio.capture.Container.Data;
import io.chirpwatch.radio.text.EditedJson;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A capture's own metadata, restated for its {@link SigMfCopy}. What says where the samples lie
 * gives way to the copy's layout, and what the capture was read as replaces what the file said.
 * Core fields are mended or dropped until SigMF's schema holds. All else is kept as it is.
 */
final class SigMfOriginal {
  private static final String VERSION = "1.2.5";
  private static final String START = "core:sample_start";
  private static final String COUNT = "core:sample_count";
  private static final String INDEX = "core:global_index";
  private static final String RATE = "core:sample_rate";
  private static final String TIME = "core:datetime";
  private static final String PLACE = "core:geolocation";
  private static final String LOW = "core:freq_lower_edge";
  private static final String HIGH = "core:freq_upper_edge";
  private static final double MAX_HZ = 1e12;

  private static final Set<String> LAYOUT =
      core("collection dataset header_bytes metadata_only num_channels offset trailing_bytes");

  /** IQEngine writes these, and would go by them to the original's samples and not the copy's. */
  private static final Set<String> TRACES =
      Set.of("traceability:origin", "traceability:sample_length");

  private static final Set<String> TEXTS =
      core("author comment data_doi description generator hw label meta_doi recorder");

  /** The fields that the schema holds to a form. */
  private static final Map<String, String> FORMS =
      Map.of(
          "core:version", "\\d+\\.\\d+\\.\\d.*",
          "core:license", "[A-Za-z][A-Za-z\\d+.-]*:[\\w.~:/?#@!$&'()*+,;=%-]+",
          "core:uuid", "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final Capture capture;
  private final JsonNode root;
  private final SigMfValues values;
  private final long offset;

  /** What the captures' indices count from: see {@link SigMf#indexBase}. */
  private final long base;

  private SigMfOriginal(Capture capture, JsonNode root) throws CaptureException {
    this.capture = capture;
    this.root = root;
    this.values = new SigMfValues(new Remarks(capture.shown()));
    this.offset = values.countOrZero(tidied(root.path("global")), "core:offset", Long.MAX_VALUE);
    this.base = SigMf.indexBase(offset, entries("captures"), values);
  }

  static SigMfOriginal of(Capture capture) throws IOException {
    Data metadata = capture.metadata();
    if (metadata == null) {
      return new SigMfOriginal(capture, NODES.objectNode());
    }
    try (ByteReader bytes = new ByteReader(metadata.source())) {
      ObjectNode root = NODES.objectNode();
      for (Map.Entry<String, JsonNode> part :
          EditedJson.parseAsWritten(SigMf.bytes(bytes, metadata)).properties()) {
        root.set(lowered(part.getKey()), part.getValue());
      }
      return new SigMfOriginal(capture, root);
    }
  }

  ObjectNode global(SampleFormat format) {
    ObjectNode global = tidied(root.path("global"));
    global.remove(LAYOUT);
    global.remove(TRACES);
    global.put("core:datatype", datatype(format));
    global.set(RATE, number(capture.rateHz()));
    global.putIfAbsent("core:version", NODES.textNode(VERSION));
    keepPlace(global, values.position(global));
    if (global.has("core:extensions")) {
      global.set("core:extensions", extensions(global.path("core:extensions")));
    }
    return global;
  }

  /** One for each segment of which the copy has a sample. */
  ArrayNode captures(long samples) throws CaptureException {
    Map<Long, ObjectNode> stated = new HashMap<>();
    for (ObjectNode entry : entries("captures")) {
      stated.put(values.countOrZero(entry, START, Long.MAX_VALUE) - base, entry);
    }
    Position everywhere = values.position(tidied(root.path("global")));
    ArrayNode captures = NODES.arrayNode();
    for (Segment segment : capture.segments()) {
      if (segment.before() < samples) {
        ObjectNode entry = stated.getOrDefault(segment.before(), NODES.objectNode());
        restate(entry, segment);
        if (entry.has(PLACE) || !Objects.equals(segment.position(), everywhere)) {
          keepPlace(entry, segment.position());
        }
        captures.add(entry);
      }
    }
    return captures;
  }

  private void restate(ObjectNode entry, Segment segment) {
    entry.remove(LAYOUT);
    entry.remove(RATE); // It belongs in "global", where an option may have corrected it.
    entry.put(START, segment.before());
    Long index = count(entry, INDEX);
    if (entry.has(INDEX) || segment.firstSample() != segment.before()) {
      entry.put(INDEX, index != null ? index : segment.firstSample());
    }
    // IQEngine draws no annotation without a centre. Offsets count from 0.
    entry.set(
        "core:frequency", number(Objects.requireNonNullElse(segment.tuning().centerHz(), 0.0)));
    Instant time = values.time(entry);
    if (time == null && segment.before() == 0 && !capture.start().equals(Instant.EPOCH)) {
      time = capture.start();
    }
    if (time == null) {
      entry.remove(TIME);
    } else if (!entry.path(TIME).asText().matches("\\d{4}(-\\d\\d){2}T(\\d\\d:){2}[\\d.]+Z")) {
      entry.put(TIME, time.toString());
    }
  }

  /** Its annotations, counted from the first of the copy's samples. */
  List<ObjectNode> annotations(long samples) {
    List<ObjectNode> all = entries("annotations");
    all.removeIf(entry -> count(entry, START) == null);
    List<Long> starts = all.stream().map(entry -> count(entry, START)).toList();
    // They count as the captures do, unless only absolute indices would fit the file.
    boolean absolute =
        starts.stream().allMatch(start -> start >= offset)
            && starts.stream().anyMatch(start -> start >= samples);
    for (int i = 0; i < all.size(); i++) {
      ObjectNode entry = all.get(i);
      long start = starts.get(i) - (absolute ? offset : base);
      Long count = count(entry, COUNT);
      entry.put(START, Math.max(0, start));
      if (count == null) {
        entry.remove(COUNT);
      } else {
        entry.put(COUNT, Math.max(0, count + Math.min(0, start)));
      }
      Double lowHz = hertz(entry, LOW);
      Double highHz = hertz(entry, HIGH);
      if (lowHz == null || highHz == null) {
        entry.remove(List.of(LOW, HIGH));
      } else {
        entry.set(LOW, number(lowHz));
        entry.set(HIGH, number(highHz));
      }
    }
    return all;
  }

  private List<ObjectNode> entries(String section) {
    JsonNode listed = root.path(section);
    List<ObjectNode> entries = new ArrayList<>();
    for (JsonNode entry : listed.isObject() ? List.of(listed) : listed) {
      if (entry.isObject()) {
        entries.add(tidied(entry));
      }
    }
    return entries;
  }

  /** A copy with the core fields in lower case, and those that hold text in order. */
  private static ObjectNode tidied(JsonNode object) {
    ObjectNode tidy = NODES.objectNode();
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String key = lowered(field.getKey());
      JsonNode value = field.getValue();
      if (!key.startsWith("core:")) {
        tidy.set(field.getKey(), value);
      } else if (TEXTS.contains(key) && !value.isNull()) {
        tidy.put(key, value.isValueNode() ? value.asText() : value.toString());
      } else if (!value.isNull()
          && (!FORMS.containsKey(key) || value.asText().matches(FORMS.get(key)))) {
        tidy.set(key, value);
      }
    }
    return tidy;
  }

  private static ArrayNode extensions(JsonNode listed) {
    ArrayNode extensions = NODES.arrayNode();
    if (listed.isObject()) { // Before version 1, names stood for keys.
      listed.properties().forEach(each -> extend(extensions, each.getKey(), each.getValue(), true));
    } else {
      for (JsonNode each : listed) {
        boolean optional = !SigMfValues.text(each, "optional").equalsIgnoreCase("false");
        String name = each.isTextual() ? each.asText() : SigMfValues.text(each, "name");
        extend(extensions, name, each.path("version"), optional);
      }
    }
    return extensions;
  }

  private static void extend(ArrayNode to, String name, JsonNode version, boolean optional) {
    if (!name.isEmpty()) {
      to.addObject().put("name", name).put("version", version.asText()).put("optional", optional);
    }
  }

  /** Leaves a point that already says this, with whatever else it holds. */
  private void keepPlace(ObjectNode holder, @Nullable Position position) {
    if (position == null) {
      holder.remove(PLACE);
      return;
    }
    ObjectNode point =
        position.equals(values.position(holder)) && holder.path(PLACE) instanceof ObjectNode own
            ? own
            : holder.putObject(PLACE);
    JsonNode box = point.path("bbox");
    if (!box.isArray() || box.size() < 4 || !box.valueStream().allMatch(JsonNode::isNumber)) {
      point.remove("bbox");
    }
    ArrayNode at = point.put("type", "Point").putArray("coordinates");
    at.add(position.longitudeDeg()).add(position.latitudeDeg());
    if (position.altitudeM() != null) {
      at.add(position.altitudeM());
    }
  }

  private @Nullable Long count(JsonNode parent, String field) {
    try {
      return values.count(parent, field, Long.MAX_VALUE);
    } catch (CaptureException invalid) {
      return null;
    }
  }

  private @Nullable Double hertz(JsonNode parent, String field) {
    try {
      Double hertz = values.number(parent, field);
      return hertz != null && Math.abs(hertz) <= MAX_HZ ? hertz : null;
    } catch (CaptureException invalid) {
      return null;
    }
  }

  /** 868100000 reads better than 8.681E8. */
  private static JsonNode number(double hertz) {
    return hertz == Math.rint(hertz) ? NODES.numberNode((long) hertz) : NODES.numberNode(hertz);
  }

  private static String datatype(SampleFormat format) {
    return switch (format) {
      case CU8 -> "cu8";
      case CS8 -> "ci8";
      case CS16 -> "ci16_le";
      case CF32 -> "cf32_le";
      case CF64 -> "cf64_le";
    };
  }

  private static String lowered(String key) {
    return key.strip().toLowerCase(Locale.ROOT);
  }

  private static Set<String> core(String names) {
    return Set.of(("core:" + names.replace(" ", " core:")).split(" ", -1));
  }
}
