package io.chirpwatch.app.cli;

import io.chirpwatch.radio.capture.Hertz;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an option written as {@code 868.1M}, {@code 500k}, {@code 2e6} or plain hertz. */
public final class HertzConverter implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) {
    try {
      return Hertz.parse(text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }
}
