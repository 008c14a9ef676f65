package io.chirpwatch.radio.capture;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where an antenna stands, in WGS 84.
 *
 * @param altitudeM above the ellipsoid, or null if unknown
 */
public record Position(double latitudeDeg, double longitudeDeg, @Nullable Double altitudeM)
    implements Serializable {

  /** Refuses a place that is not on Earth. */
  public Position {
    if (!(Math.abs(latitudeDeg) <= 90 && Math.abs(longitudeDeg) <= 180)
        || (altitudeM != null && !Double.isFinite(altitudeM))) {
      throw new IllegalArgumentException(
          "latitude %s, longitude %s is no place; they reach 90 and 180 degrees"
              .formatted(latitudeDeg, longitudeDeg));
    }
  }

  /**
   * Reads latitude, longitude and perhaps altitude, such as {@code 52.52,13.405,40}.
   *
   * @throws IllegalArgumentException if the text is not that
   */
  public static Position parse(String text) {
    String number = "\\s*[+-]?\\d+(\\.\\d*)?\\s*";
    if (!text.matches(number + "(," + number + "){1,2}")) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a position; write latitude,longitude in degrees, as 52.52,13.405");
    }
    String[] parts = text.split(",", -1);
    return new Position(
        Double.parseDouble(parts[0]),
        Double.parseDouble(parts[1]),
        parts.length > 2 ? Double.valueOf(parts[2]) : null);
  }
}
