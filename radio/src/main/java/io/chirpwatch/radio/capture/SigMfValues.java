package io.chirpwatch.radio.capture;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads single fields of SigMF metadata, as recorders and people write them. */
final class SigMfValues {
  private static final int SHOWN_LENGTH = 60;

  private final Remarks remarks;

  SigMfValues(Remarks remarks) {
    this.remarks = remarks;
  }

  static String text(JsonNode parent, String field) {
    return isAbsent(parent.path(field)) ? "" : trimmed(parent.path(field));
  }

  /** A number, even if written in quotes, or null if the field is absent. */
  @Nullable Double number(JsonNode parent, String field) throws CaptureException {
    JsonNode value = parent.path(field);
    if (isAbsent(value)) {
      return null;
    }
    double number;
    try {
      number = value.isNumber() ? value.asDouble() : Hertz.parse(ungrouped(value));
    } catch (IllegalArgumentException e) {
      number = Double.NaN;
    }
    if (!Double.isFinite(number)) {
      throw remarks.refusal(field + " is " + shown(value) + "; write a plain number");
    }
    return number;
  }

  /** A whole number from 0 to {@code most}, to its last digit, or null if the field is absent. */
  @Nullable Long count(JsonNode parent, String field, long most) throws CaptureException {
    JsonNode value = parent.path(field);
    Double number = number(parent, field);
    if (number == null) {
      return null;
    }
    String digits = ungrouped(value);
    BigDecimal exact =
        digits.matches("\\d{1,19}") ? new BigDecimal(digits) : new BigDecimal(number);
    if (number < 0 || number != Math.rint(number) || exact.compareTo(new BigDecimal(most)) > 0) {
      throw remarks.refusal(
          field + " is " + shown(value) + "; write a whole number from 0 to " + most);
    }
    return exact.longValue();
  }

  /** The same, but 0 if the field is absent. */
  long countOrZero(JsonNode parent, String field, long most) throws CaptureException {
    Long count = count(parent, field, most);
    return count == null ? 0 : count;
  }

  /** The time in core:datetime. One that is in doubt is left out, with a warning. */
  @Nullable Instant time(JsonNode parent) {
    JsonNode value = parent.path("core:datetime");
    if (isAbsent(value)) {
      return null;
    }
    Instant time =
        TimeText.parse(
            value.isNumber() && Double.isFinite(value.asDouble())
                ? value.decimalValue().toPlainString()
                : trimmed(value));
    if (time == null) {
      remarks.warnOnce(
          "datetime",
          "core:datetime %s is unclear and is ignored; write it as 2026-01-31T12:00:00Z"
              .formatted(shown(value)));
    }
    return time;
  }

  /** The GeoJSON point in core:geolocation, which has the longitude first. */
  @Nullable Position position(JsonNode parent) {
    JsonNode point = parent.path("core:geolocation");
    if (isAbsent(point)) {
      return null;
    }
    JsonNode at = point.path("coordinates");
    try {
      return new Position(
          coordinate(at.path(1)),
          coordinate(at.path(0)),
          isAbsent(at.path(2)) ? null : coordinate(at.path(2)));
    } catch (IllegalArgumentException e) {
      remarks.warnOnce(
          "geolocation",
          "core:geolocation %s is ignored; write a point with coordinates [longitude, latitude]"
              .formatted(shown(point)));
      return null;
    }
  }

  static boolean isTrue(JsonNode parent, String field) {
    return text(parent, field).toLowerCase(Locale.ROOT).equals("true");
  }

  /** A value as the file has it, short enough for a line. */
  static String shown(JsonNode value) {
    String json = value.toString();
    return json.length() <= SHOWN_LENGTH ? json : json.substring(0, SHOWN_LENGTH) + "...";
  }

  private static double coordinate(JsonNode value) {
    return Double.parseDouble(trimmed(value));
  }

  /** Two separators or more, or a space, can only group thousands; "1,000" stays in doubt. */
  private static String ungrouped(JsonNode value) {
    String text = trimmed(value);
    if (text.length() > SHOWN_LENGTH) {
      return "";
    }
    if (text.matches("\\d{1,3}(?:\\.\\d{3}){2,}")) {
      return text.replace(".", "");
    }
    return text.matches("\\d{1,3}(?:(?:,\\d{3}){2,}|(?:[\\h_']\\d{3})+)(?:\\.\\d+)?")
        ? text.replaceAll("[\\h_',]", "")
        : text;
  }

  private static String trimmed(JsonNode value) {
    return value.asText().replace('\u00a0', ' ').strip();
  }

  private static boolean isAbsent(JsonNode value) {
    return value.isMissingNode()
        || value.isNull()
        || (value.isTextual() && trimmed(value).isEmpty());
  }
}
