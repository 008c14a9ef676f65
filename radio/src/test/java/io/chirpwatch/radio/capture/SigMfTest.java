package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.RawCaptureTest.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigMfTest {
  private static final String CLEAN =
      """
      {"global": {"core:datatype": "ci16_le", "core:sample_rate": 1000000, "core:author": "Zoë"},
       "captures": [{"core:sample_start": 0, "core:frequency": 868100000,
                     "core:datetime": "2026-01-31T12:00:00.25Z"}]}
      """;

  @TempDir Path folder;
  private Path meta;
  private Capture expected;

  @BeforeEach
  void writeRecording() throws IOException {
    meta = Files.writeString(folder.resolve("roof.v2.sigmf-meta"), CLEAN);
    Path data = Files.write(folder.resolve("roof.v2.sigmf-data"), new byte[40_000]);
    Instant start = Instant.parse("2026-01-31T12:00:00.25Z");
    expected =
        new Capture(
            "roof.v2",
            data.toUri(),
            SampleFormat.CS16,
            1e6,
            868.1e6,
            start,
            0,
            10_000,
            List.of(),
            List.of());
  }

  @ParameterizedTest
  @ValueSource(strings = {"roof.v2.sigmf-meta", "roof.v2.sigmf-data", "roof.v2", "roof.v2.sigmf-"})
  void anyOfItsNamesOpensIt(String name) throws IOException {
    assertThat(Captures.open(folder.resolve(name), CaptureOptions.NONE)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "windows-1252, false"
  })
  void anEditorsEncodingChangesNothing(Charset charset, boolean marked) throws IOException {
    Files.writeString(meta, (marked ? "\ufeff" : "") + CLEAN.replace("\n", "\r\n"), charset);
    assertThat(Captures.open(meta, CaptureOptions.NONE)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ci16_le        | CI16_LE
          core:frequency | Core:Frequency
          global         | GLOBAL
          1000000,       | "1e6",
          T12:00:00.25Z  | ' 12:00:00.250'
          12:00:00.25Z   | 13:00:00.25+01:00
          .25Z           | .25+00:00Z
          .25Z           | .250000000000Z
          }]}            | },],} // edited
          }]}            | }, {"core:sample_start": 5000, "core:frequency": 868.1e6}]}
          }]}            | }, {"core:sample_start": 5000, "core:global_index": 5000}]}
          }]}            | }, {"core:sample_start": 5000, "core:datetime": "2026-01-31T12:00:00.255Z"}]}
          """)
  void otherSpellingsOfTheSameRecordingChangeNothing(String from, String to) throws IOException {
    assertThat(Captures.open(edited(from, to), CaptureOptions.NONE)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ci16_le       | ri16_le                                                    | real-valued
          ci16_le       | ci16_be                                                    | ci16_be
          ci16_le       | cf64_le                                                    | cf64_le
          core:datatype | x                                                          | --format
          sample_rate   | x                                                          | --rate
          1000000,      | -1,                                                        | --rate
          1000000,      | "1,000",                                                   | core:sample_rate
          868100000     | NaN                                                        | core:frequency
          "Zoë"         | 0, "core:num_channels": 2                                  | 2 channels
          "Zoë"         | 0, "core:dataset": "other.bin"                             | core:dataset
          "Zoë"         | 0, "core:sample_rate": 2e6                                 | twice
          }]}           | }, {"core:sample_start": 9, "core:frequency": 915e6}]}     | retune at sample 9
          }]}           | }, {"core:sample_start": 9, "core:global_index": 99}]}     | gap at sample 9
          }]}           | }, {"core:sample_start": 9, "core:header_bytes": 4}]}      | header
          }]}           | }, {"core:sample_start": 9, "core:datetime": "2026-01-31T12:00:09Z"}]} | jump in time
          }]}           | }]                                                         | line 4
          """)
  void whatWouldBeMisreadIsRefusedByName(String from, String to, String cause) throws IOException {
    assertRefused(edited(from, to), CaptureOptions.NONE, "roof.v2.sigmf-meta", cause);
  }

  @Test
  void headerAndTrailerAreNotSamples() throws IOException {
    Files.writeString(
        meta,
        CLEAN
            .replace("\"Zoë\"", "0, \"core:trailing_bytes\": 8")
            .replace("\"core:sample_start\"", "\"core:header_bytes\": 32, \"core:sample_start\""));

    Capture capture = Captures.open(meta, CaptureOptions.NONE);

    assertThat(capture.dataOffset()).isEqualTo(32);
    assertThat(capture.sampleCount()).isEqualTo(9990);
  }

  @Test
  void aDateThatCouldBeReadTwoWaysIsNotGuessed() throws IOException {
    Capture capture = Captures.open(edited("2026-01-31T", "01/02/2026 "), CaptureOptions.NONE);

    assertThat(capture.start()).isEqualTo(Instant.EPOCH);
    assertThat(capture.warnings()).singleElement().asString().contains("01/02/2026");
  }

  @Test
  void missingSamplesAreNamed() throws IOException {
    Files.delete(Path.of(expected.data()));
    assertRefused(meta, CaptureOptions.NONE, "roof.v2.sigmf-data");
  }

  @Test
  void realRecordersFilesAreReadOrRefusedRightly() throws IOException {
    Path real = Path.of(System.getProperty("chirpwatch.shared"), "captures", "containers");
    assumeTrue(Files.isDirectory(real), "the reference recordings are absent");

    Capture call = Captures.open(real.resolve("dmr_call_48k"), CaptureOptions.NONE);
    assertThat(call.seconds()).isEqualTo(1.7);
    assertThat(call.centerHz()).isEqualTo(446_006_250);
    assertThat(call.start()).isEqualTo("2026-08-11T14:52:02.213432Z");

    assertRefused(real.resolve("sigmf_logo"), CaptureOptions.NONE, "not IQ");
    assertRefused(real.resolve("0x0"), CaptureOptions.NONE, "--rate");
    Capture undated = Captures.open(real.resolve("0x0"), new CaptureOptions(1e6, null, null));
    assertThat(undated.sampleCount()).isEqualTo(1700);
    assertThat(undated.warnings()).singleElement().asString().contains("4042322160");
  }

  private Path edited(String from, String to) throws IOException {
    assertThat(CLEAN).contains(from);
    return Files.writeString(meta, CLEAN.replace(from, to));
  }
}
