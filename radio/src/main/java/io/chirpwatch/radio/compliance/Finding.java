package io.chirpwatch.radio.compliance;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A broken limit: the content of one alert.
 *
 * @param rule the rule that fired
 * @param measured the worst value measured
 * @param limit the limit there
 * @param unit of both, such as {@code dBm/1kHz}, {@code dBc}, {@code Hz} or {@code fraction}
 * @param offsetHz where it was measured, from the frame's carrier; null if at no one frequency
 * @param assumptions sentences on what the finding takes for granted
 * @param message what is wrong and what to do about it
 * @param curves the spectra behind it, or null if none were measured
 */
public record Finding(
    Rule rule,
    double measured,
    double limit,
    String unit,
    @Nullable Double offsetHz,
    List<String> assumptions,
    String message,
    @Nullable Curves curves) {
  /** Copies the list. */
  public Finding {
    assumptions = List.copyOf(assumptions);
  }

  Finding with(Curves spectra) {
    return new Finding(rule, measured, limit, unit, offsetHz, assumptions, message, spectra);
  }

  Finding assuming(String sentence) {
    List<String> all = Stream.concat(assumptions.stream(), Stream.of(sentence)).toList();
    return new Finding(rule, measured, limit, unit, offsetHz, all, message, curves);
  }
}
