package io.chirpwatch.radio.capture;

import io.chirpwatch.radio.text.EditedText;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A WAV file's {@code auxi} chunk. Null is "not stated".
 *
 * <p>SpectraVue's form, which HDSDR, SDR#, SDRuno and SDRangel follow, is the start and the stop as
 * Windows SYSTEMTIMEs of 16 bytes each, and then the centre in hertz as 32 bits. A SYSTEMTIME is
 * the year, month, weekday, day, hour, minute, second and millisecond. SDR Console writes XML
 * instead.
 */
record Auxi(@Nullable Double centerHz, @Nullable Instant start) {
  static final Auxi NONE = new Auxi(null, null);

  private static final int CENTER_AT = 32;

  static Auxi parse(byte[] body) {
    String text = EditedText.decode(body);
    if (text.startsWith("<")) {
      Long centerHz = attribute(text, "RadioCenterFreq");
      Long seconds = attribute(text, "UTCSeconds");
      return new Auxi(
          centerHz == null ? null : Double.valueOf(centerHz.doubleValue()),
          seconds == null ? null : TimeText.parse(seconds.toString()));
    }
    if (body.length < CENTER_AT + Integer.BYTES) {
      return NONE;
    }
    ByteBuffer fields = ByteBuffer.wrap(body).order(ByteOrder.LITTLE_ENDIAN);
    return new Auxi((double) Integer.toUnsignedLong(fields.getInt(CENTER_AT)), start(fields));
  }

  private static @Nullable Instant start(ByteBuffer time) {
    try {
      return time.getShort(0) < 1970 || time.getShort(0) > 2999
          ? null
          : LocalDateTime.of(
                  time.getShort(0),
                  time.getShort(2),
                  time.getShort(6),
                  time.getShort(8),
                  time.getShort(10),
                  time.getShort(12))
              .toInstant(ZoneOffset.UTC)
              .plusMillis(time.getShort(14));
    } catch (DateTimeException neverFilledIn) {
      return null;
    }
  }

  private static @Nullable Long attribute(String xml, String name) {
    Matcher value = Pattern.compile("\\s" + name + "=\"(\\d{1,12})\"").matcher(xml);
    return value.find() ? Long.valueOf(value.group(1)) : null;
  }
}
