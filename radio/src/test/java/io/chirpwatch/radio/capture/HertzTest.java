package io.chirpwatch.radio.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HertzTest {
  @ParameterizedTest
  @CsvSource({
    "868.1M, 868100000, 868.1 MHz",
    "500k, 500000, 500 kHz",
    "2e6, 2000000, 2 MHz",
    "1.024Msps, 1024000, 1.024 MHz",
    "2.4 GHz, 2400000000, 2400 MHz",
    "512, 512, 512 Hz",
  })
  void valuesAreReadExactly(String text, double hertz, String written) {
    assertThat(Hertz.parse(text)).isEqualTo(hertz);
    assertThat(Hertz.format(hertz)).isEqualTo(written);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "M", "NaN", "Infinity", "1e999", "868,1M", "2f", "0x10"})
  void anythingElseIsRefused(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Hertz.parse(text))
        .withMessageContaining("868.1M");
  }
}
