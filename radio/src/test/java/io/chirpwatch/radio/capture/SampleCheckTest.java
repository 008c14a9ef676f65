package io.chirpwatch.radio.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SampleCheckTest {
  private static final int COUNT = 8192;

  @ParameterizedTest
  @EnumSource(SampleFormat.class)
  void noLevelFromSilenceToHardClippingRaisesADoubt(SampleFormat format) {
    for (double deviation : new double[] {0, 2e-5, 1e-4, 0.002, 0.01, 0.1, 0.3, 0.6, 1, 3, 30}) {
      for (double amplitude : new double[] {0, 0.01, 0.4, 0.7, 1, 1.5, 5, 100}) {
        assertThat(SampleCheck.doubt(format, Opened.signal(format, COUNT, deviation, amplitude)))
            .as("noise %s, tone %s", deviation, amplitude)
            .isEmpty();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "CS8, CU8, --format cs8",
    "CU8, CS8, --format cu8",
    "CU8, CS16, --format cu8",
    "CS8, CS16, like cs8",
    "CF32, CS16, like cf32",
    "CF32, CU8, like cf32",
    "CS16, CS8, like cs16",
    "CS16, CU8, like cs16",
    "CS16, CF32, absurd",
    "CU8, CF32, absurd",
    "CS8, CF32, absurd",
    "CF64, CF32, absurd",
  })
  void anotherFormatIsNoticed(SampleFormat actual, SampleFormat named, String words) {
    for (double[] level : new double[][] {{0.008, 0}, {0.03, 0}, {0.1, 0}, {0.03, 0.1}}) {
      assertThat(SampleCheck.doubt(named, Opened.signal(actual, COUNT, level[0], level[1])))
          .as("noise %s, tone %s", level[0], level[1])
          .hasValueSatisfying(doubt -> assertThat(doubt).contains(words));
    }
  }

  @Test
  void randomRealAndOneSidedDataAreNotIq() {
    byte[] random = new byte[2 * COUNT];
    new Random(1).nextBytes(random);
    byte[] mono = Opened.signal(SampleFormat.CS8, COUNT, 0.1, 0);
    byte[] real = mono.clone();
    for (int i = 0; i < mono.length; i += 2) {
      mono[i + 1] = mono[i];
      real[i + 1] = 0;
    }

    assertThat(List.of(random, mono, real))
        .allSatisfy(
            bytes ->
                assertThat(SampleCheck.doubt(SampleFormat.CS8, bytes).orElse(""))
                    .contains("not IQ"));
  }

  @ParameterizedTest
  @CsvSource({
    "clipped-sf11.cs8, CU8",
    "collision_868M_2000k.cs8, CU8",
    "g001_433.92M_250k.cu8, CS8",
    "rtlsdr_868.950M_1M6_samples2.cu8, CS8",
    "lorawan-a_868M_2000k.cf32, CS16",
    "software-sf8.cf32, CS16",
    "telemetry-500khz.wav,",
  })
  void realRecordingsAreDoubtedOnlyUnderAWrongName(String name, SampleFormat wrong)
      throws IOException {
    Path file = Path.of(System.getProperty("chirpwatch.shared"), "captures", name);
    assumeTrue(Files.exists(file), "the reference recordings are absent");

    assertThat(Captures.open(file, Opened.RATE).warnings()).isEmpty();
    if (wrong != null) {
      assertThat(Captures.open(file, new CaptureOptions(1e6, null, wrong)).warnings())
          .anyMatch(warning -> warning.contains("--format"));
    }
  }
}
