package io.chirpwatch.radio.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RawCaptureTest {
  private static final CaptureOptions RATE = new CaptureOptions(1e6, null, null);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "g001_868.3M_1024k, 1024e3, 868.3e6,",
    "rtlsdr_868.950M_1M6_samples2, 1.6e6, 868.95e6,",
    "roof 2Msps 915MHz, 2e6, 915e6,",
    "gqrx_20260101_120000_868100000_2000000_fc, 2e6, 868.1e6, 2026-01-01T12:00:00Z",
    "baseband_868100000Hz_12-00-00_31-01-2026, , 868.1e6, 2026-01-31T12:00:00Z",
    "SDRSharp_20260101_120000Z_868100000Hz_IQ, , 868.1e6, 2026-01-01T12:00:00Z",
    "HDSDR_20260101_120000Z_868100kHz_RF, , 868.1e6, 2026-01-01T12:00:00Z",
    "telemetry-500khz, , ,",
    "sf7_125k, , ,",
    "lora_868.1M_bw_125k, , 868.1e6,",
    "lora_868.1M_125kHz, , 868.1e6,",
    "lora_868.1M_125k_1M, , 868.1e6,",
    "from_868M_to_915M, , ,",
    "run_20261399_120000, , ,",
  })
  void aNameGivesOnlyWhatItLeavesNoDoubtOf(
      String name, Double rateHz, Double centerHz, Instant start) {
    assertThat(RecorderName.parse(name))
        .isEqualTo(new RecorderName(rateHz, centerHz, start, name.startsWith("gqrx")));
  }

  @ParameterizedTest
  @CsvSource({
    "a.cu8, CU8",
    "a.CS16, CS16",
    "a.cfile, CF32",
    "a.fc32, CF32",
    "a.complex, CF32",
    "a.complex16s, CS8",
    "a.complex16u, CU8",
    "a.complex32s, CS16",
    "gqrx_20260101_120000_868100000_2000000_fc.raw, CF32",
  })
  void theExtensionGivesTheFormat(String name, SampleFormat format) throws IOException {
    assertThat(Captures.open(file(name, 16), RATE).format()).isEqualTo(format);
  }

  @Test
  void whatComesFromTheNameIsSaidToBeAssumed() throws IOException {
    Capture capture = Captures.open(file("g001_433.92M_250k.cu8", 17), CaptureOptions.NONE);

    assertThat(capture.name()).isEqualTo("g001_433.92M_250k");
    assertThat(capture.sampleCount()).isEqualTo(8);
    assertThat(capture.start()).isEqualTo(Instant.EPOCH);
    assertThat(String.join("\n", capture.assumptions())).contains("250 kHz", "433.92 MHz", "1970");
    assertThat(capture.warnings()).singleElement().asString().contains("cut short");
  }

  @Test
  void optionsOverrideTheName() throws IOException {
    Capture capture =
        Captures.open(
            file("g001_433.92M_250k.cu8", 16), new CaptureOptions(1e6, 868e6, SampleFormat.CS16));

    assertThat(capture.rateHz()).isEqualTo(1e6);
    assertThat(capture.centerHz()).isEqualTo(868e6);
    assertThat(capture.sampleCount()).isEqualTo(4);
    assertThat(capture.assumptions()).noneMatch(line -> line.contains("name"));
  }

  @ParameterizedTest
  @CsvSource({
    "a.cu8, 16, sample rate is unknown, --rate",
    "a.bin, 16, format is unknown, --format",
    "a.raw, 16, format is unknown, --format",
    "a.wav, 16, no WAV header, --format",
    "a.cf64, 16, cf64 is not supported, convert",
    "a.sigmf, 16, archives, unpack",
    "a.cu8.zst, 16, compressed, unpack",
    "a.sigmf-data, 16, metadata is missing, a.sigmf-meta",
    "a.cu8, 0, no samples, again",
    "a_2sps.cu8, 16, rate of 2 Hz, --rate",
    "SDRSharp_20260101_120000Z_868100kHz_AF.wav, 16, audio, baseband",
  })
  void aRefusalNamesTheFileTheCauseAndTheFix(String name, int bytes, String cause, String fix)
      throws IOException {
    assertRefused(file(name, bytes), CaptureOptions.NONE, name, cause, fix);
  }

  @Test
  void whatIsNoFileIsRefused() {
    assertRefused(folder.resolve("absent.cu8"), RATE, "absent.cu8", "no such file");
    assertRefused(folder, RATE, "folder");
  }

  @Test
  void compressionIsNoticedWhateverTheName() throws IOException {
    Path path = folder.resolve("a.cu8");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(path))) {
      out.write(new byte[100]);
    }
    assertRefused(path, RATE, "compressed");
  }

  @Test
  void samplesBeyondFourGibibytesAreReached() throws IOException {
    Path path = folder.resolve("sparse file.cu8");
    long sample = 3_000_000_000L;
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.seek(2 * sample);
      file.write(new byte[] {1, 2, 3, 4});
    }
    Capture capture = Captures.open(path, RATE);

    try (CaptureReader reader = new CaptureReader(capture)) {
      assertThat(reader.read(sample, 100)).containsExactly(1, 2, 3, 4);
      assertThat(reader.read(sample + 2, 100)).isEmpty();
    }
    assertThat(capture.sampleCount()).isEqualTo(sample + 2);
  }

  private Path file(String name, int bytes) throws IOException {
    return Files.write(folder.resolve(name), new byte[bytes]);
  }

  static void assertRefused(Path path, CaptureOptions options, String... words) {
    assertThatExceptionOfType(CaptureException.class)
        .isThrownBy(() -> Captures.open(path, options))
        .withMessageContainingAll(words)
        .withMessageNotContaining("\n");
  }
}
