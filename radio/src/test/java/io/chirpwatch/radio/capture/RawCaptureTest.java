package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.Opened.RATE;
import static io.chirpwatch.radio.capture.Opened.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RawCaptureTest {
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
    "RTL-SDR-20260101_120000-433_92MHz-2_048MSps-2MHz, 2.048e6, 433.92e6, 2026-01-01T12:00:00Z",
    "telemetry-500khz, , ,",
    "sf7_125k, , ,",
    "lora_868.1M_bw_125k, , 868.1e6,",
    "lora_868.1M_125kHz, , 868.1e6,",
    "lora_868.1M_125k_1M, , 868.1e6,",
    "from_868M_to_915M, , ,",
    "lora_868M_500k_sf7_2Msps, 2e6, 868e6,",
    "range_100m, , ,",
    "range_100m_2Msps, 2e6, ,",
    "g001_868M_1024k_300m, 1024e3, 868e6,",
    "g001_868m_1024k, 1024e3, 868e6,",
    "2026-01-31_12-00-00_2000000SPS_868100000Hz, 2e6, 868.1e6, 2026-01-31T12:00:00Z",
    "roof_20260131T120000+0100_868M, , 868e6, 2026-01-31T11:00:00Z",
    "roof 2026-01-31T12:00:00-05:30, , , 2026-01-31T17:30:00Z",
    "HackRF-20260101_120000-1200MHz-2MSps, 2e6, 1200e6, 2026-01-01T12:00:00Z",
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
    "a.Cf64, CF64",
    "a.C16, CS16",
    "a.c8, CS8",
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

  @Test
  void aCentreThatLacksItsMegaIsWarnedOf() throws IOException {
    Capture capture = Captures.open(file("a.cu8", 16), new CaptureOptions(1e6, 868.1, null));

    assertThat(capture.warnings()).singleElement().asString().contains("868.1 Hz", "868.1M");
  }

  @ParameterizedTest
  @CsvSource({
    "a.cu8, 16, sample rate is unknown, --rate",
    "a.bin, 16, format is unknown, --format",
    "a.raw, 16, format is unknown, --format",
    "a.wav, 16, no WAV header, --format",
    "a.sigmf, 16, no .sigmf-meta, unpack",
    "a_1Msps.cf32, 7, no samples, again",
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<html><body>404 Not Found, and so on and so forth</body></html>|is text",
        "0.013,-0.220 0.101,0.007 -0.310,0.001 0.120,0.050|is text",
        "version https://git-lfs.github.com/spec/v1|git lfs pull",
        "%PDF-1.7|PDF",
        "BZh91AY&SY|bzip2",
      })
  void whatIsSomethingElseIsRefusedAsThat(String content, String cause) throws IOException {
    assertRefused(Files.writeString(folder.resolve("a.cu8"), content), RATE, cause);
  }

  @Test
  void integersNamedAsFloatsAreRefusedAndAWrongSignIsWarnedOf() throws IOException {
    byte[] signed = Opened.signal(SampleFormat.CS8, 5000, 0.05, 0);

    assertRefused(Files.write(folder.resolve("a.cf32"), signed), RATE, "absurd", "--format");
    assertThat(Captures.open(Files.write(folder.resolve("a.cu8"), signed), RATE).warnings())
        .singleElement()
        .asString()
        .contains("--format cs8");
  }

  @Test
  void samplesThatAreNoNumbersAreCountedAndReadAsZero() throws IOException {
    float[] re = {0.5f, Float.NaN, 0.5f, 1e30f};
    float[] im = {0.25f, 0.25f, Float.NEGATIVE_INFINITY, 0.25f};
    for (SampleFormat format : List.of(SampleFormat.CF32, SampleFormat.CF64)) {
      Path path = Files.write(folder.resolve("a." + format.label()), format.encode(re, im, 4));
      Capture capture = Captures.open(path, RATE);

      assertThat(Opened.values(capture)).containsExactly(0.5f, 0.25f, 0, 0, 0, 0, 0, 0);
      assertThat(readingWarnings(capture)).singleElement().asString().contains("3 of 4", "NaN");
    }
  }

  @Test
  void aFileOfOneValueIsSaidToHoldNoSignal() throws IOException {
    assertThat(readingWarnings(Captures.open(file("a.cs8", 100), RATE)))
        .singleElement()
        .asString()
        .contains("no signal");
  }

  @Test
  void compressionIsNoticedWhateverTheNameAndHalfASampleToo() throws IOException {
    Path path = Files.write(folder.resolve("a.cu8"), gzip(new byte[] {1, 2, 3, 4, 5}));
    Capture capture = Captures.open(path, RATE);

    assertThat(capture.sampleCount()).isEqualTo(-1);
    assertThat(Opened.bytes(capture)).containsExactly(1, 2, 3, 4);
    assertThat(readingWarnings(capture)).singleElement().asString().contains("cut short");
  }

  @ParameterizedTest
  @CsvSource({"gzip, true, cut short", "zstd, true, cut short", "gzip, false, damaged"})
  void brokenCompressionGivesWhatCameBeforeAndThenTheCause(String kind, boolean cut, String cause)
      throws IOException {
    byte[] samples = Opened.signal(SampleFormat.CU8, 400_000, 0.1, 0);
    byte[] packed = kind.equals("gzip") ? gzip(samples) : Zstd.compress(samples);
    packed[packed.length - 6] ^= 1; // In gzip's checksum.
    Path path = folder.resolve("a.cu8." + kind);
    Files.write(path, Arrays.copyOf(packed, cut ? packed.length / 2 : packed.length));

    try (CaptureReader reader = new CaptureReader(Captures.open(path, RATE))) {
      byte[] read = reader.read(0, 500_000);

      assertThat(read).hasSizeGreaterThan(200_000).isEqualTo(Arrays.copyOf(samples, read.length));
      assertThatExceptionOfType(CaptureException.class)
          .isThrownBy(() -> reader.read(read.length / 2, 1))
          .withMessageContaining(kind + " data are " + cause);
    }
  }

  @Test
  void zerosAfterAGzipMemberArePaddingAndAnythingElseIsDamage() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(gzip(new byte[] {1, 2}));
    file.write(gzip(new byte[] {3, 4}));
    file.write(new byte[100_000]);
    Path path = Files.write(folder.resolve("a.cu8.gz"), file.toByteArray());

    try (CaptureReader reader = new CaptureReader(Captures.open(path, RATE))) {
      assertThat(reader.read(0, 9)).containsExactly(1, 2, 3, 4);
      assertThat(reader.read(2, 9)).isEmpty();
    }
    file.write(new byte[] {7, 7, 7});
    Files.write(path, file.toByteArray());
    try (CaptureReader reader = new CaptureReader(Captures.open(path, RATE))) {
      assertThat(reader.read(0, 9)).containsExactly(1, 2, 3, 4);
      assertThatExceptionOfType(CaptureException.class)
          .isThrownBy(() -> reader.read(2, 9))
          .withMessageContaining("damaged");
    }
  }

  @Test
  void standardInputIsReadFromItsFirstByte() throws IOException {
    byte[] samples = Opened.signal(SampleFormat.CS16, 90_000, 0.1, 0);
    InputStream real = System.in;
    try {
      for (byte[] piped : List.of(samples, gzip(samples))) {
        System.setIn(new ByteArrayInputStream(piped));
        Capture capture =
            Captures.open(Path.of("-"), new CaptureOptions(1e6, null, SampleFormat.CS16));

        assertThat(capture.name()).isEqualTo("stdin");
        assertThat(Opened.bytes(capture)).isEqualTo(samples);
      }
    } finally {
      System.setIn(real);
    }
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

  private static List<String> readingWarnings(Capture capture) throws IOException {
    try (CaptureReader reader = new CaptureReader(capture)) {
      reader.read(0, 1000);
      return reader.takeTally().warnings();
    }
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private Path file(String name, int bytes) throws IOException {
    return Files.write(folder.resolve(name), new byte[bytes]);
  }
}
