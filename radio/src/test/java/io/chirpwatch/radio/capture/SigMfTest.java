package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.Opened.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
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

  @BeforeEach
  void writeRecording() throws IOException {
    meta = Files.writeString(folder.resolve("roof.v2.sigmf-meta"), CLEAN);
    Files.write(folder.resolve("roof.v2.sigmf-data"), new byte[40_000]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"roof.v2.sigmf-meta", "roof.v2.sigmf-data", "roof.v2", "roof.v2.sigmf-"})
  void anyOfItsNamesOpensIt(String name) throws IOException {
    assertIsTheCleanRecording(Captures.open(folder.resolve(name), CaptureOptions.NONE));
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
    assertIsTheCleanRecording(Captures.open(meta, CaptureOptions.NONE));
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
          1000000,       | "1,000,000",
          ci16_le        | ci16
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
    assertIsTheCleanRecording(Captures.open(edited(from, to), CaptureOptions.NONE));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ci16_le       | ri16_le                                                    | real-valued
          ci16_le       | ci12_le                                                    | ci12_le
          core:datatype | x                                                          | --format
          sample_rate   | x                                                          | --rate
          1000000,      | -1,                                                        | --rate
          1000000,      | "1,000",                                                   | core:sample_rate
          868100000     | NaN                                                        | core:frequency
          "Zoë"         | 0, "core:num_channels": 1e6                                | core:num_channels
          "Zoë"         | 0, "core:dataset": "other.bin"                             | put other.bin
          "Zoë"         | 0, "core:sample_rate": 2e6                                 | twice
          }]}           | }, {"core:sample_start": 9, "core:sample_rate": 2e6}]}     | changes
          }]}           | }]                                                         | line 4
          """)
  void whatWouldBeMisreadIsRefusedByName(String from, String to, String cause) throws IOException {
    assertRefused(edited(from, to), CaptureOptions.NONE, "roof.v2.sigmf-meta", cause);
  }

  /** Each holds the one sample 0.5 - j, or as near to it as it can. */
  @ParameterizedTest
  @CsvSource({
    "cu8, bf00",
    "ci8, 4080",
    "ci16_le, 00400080",
    "ci16_be, 40008000",
    "cu16_le, 00c00000",
    "cu16_be, c0000000",
    "ci32_le, 0000004000000080",
    "ci32_be, 4000000080000000",
    "cu32_le, 000000c000000000",
    "cu32_be, c000000000000000",
    "cf32_le, 0000003f000080bf",
    "cf32_be, 3f000000bf800000",
    "cf64_le, 000000000000e03f000000000000f0bf",
    "cf64_be, 3fe0000000000000bff0000000000000",
  })
  void everyComplexDatatypeIsRead(String datatype, String hex) throws IOException {
    Files.write(folder.resolve("roof.v2.sigmf-data"), HexFormat.of().parseHex(hex));

    assertThat(Opened.values(Captures.open(edited("ci16_le", datatype), CaptureOptions.NONE)))
        .containsExactly(new float[] {0.5f, -1}, within(datatype.equals("cu8") ? 0.002f : 0));
  }

  @Test
  void eachChannelIsACaptureUnlessOneIsChosen() throws IOException {
    Files.write(folder.resolve("roof.v2.sigmf-data"), new byte[] {1, 2, 3, 4, 5, 6, 7, 8});
    edited("\"ci16_le\"", "\"ci8\", \"core:num_channels\": 2");

    List<Capture> both = Batch.open(List.of(meta), CaptureOptions.NONE).captures();
    Capture swapped =
        Captures.open(meta, new CaptureOptions(null, null, null, null, null, true, 1));

    assertThat(both).extracting(Capture::name).containsExactly("roof.v2-ch0", "roof.v2-ch1");
    assertThat(Opened.bytes(both.get(0))).containsExactly(1, 2, 5, 6);
    assertThat(Opened.bytes(swapped)).containsExactly(4, 3, 8, 7);
    assertThat(swapped.name()).isEqualTo("roof.v2");
    assertRefused(meta, new CaptureOptions(null, null, null, null, null, false, 2), "no channel 2");
  }

  @ParameterizedTest
  @CsvSource({"cf32_le, 10", "ci16_le, -20"})
  void positionAndCalibrationComeFromTheCaptureOrTheOptions(String datatype, double fullScaleDbm)
      throws IOException {
    Files.writeString(
        meta,
        CLEAN
            .replace("ci16_le", datatype)
            .replace("\"Zoë\"", "0, \"core:geolocation\": {\"coordinates\": [1, 2]}")
            .replace(
                "}]}",
                """
                , "core:geolocation": {"type": "Point", "coordinates": [-107.6, 34.1, 2120]},
                "ntia-sensor:sigan_calibration": {"gain": 12},
                "ntia-sensor:sensor_calibration": {"gain": 30}}]}
                """));
    Position given = new Position(52, 13, null);

    Segment stated = Captures.open(meta, CaptureOptions.NONE).segments().get(0);
    Segment overridden =
        Captures.open(meta, new CaptureOptions(null, null, null, -5.0, given, false, null))
            .segments()
            .get(0);

    assertThat(stated.position()).isEqualTo(new Position(34.1, -107.6, 2120.0));
    assertThat(stated.tuning().fullScaleDbm()).isEqualTo(fullScaleDbm);
    assertThat(overridden.position()).isEqualTo(given);
    assertThat(overridden.tuning().fullScaleDbm()).isEqualTo(-5);
  }

  @Test
  void aDateThatCouldBeReadTwoWaysIsNotGuessed() throws IOException {
    Capture capture = Captures.open(edited("2026-01-31T", "01/02/2026 "), CaptureOptions.NONE);

    assertThat(capture.start()).isEqualTo(Instant.EPOCH);
    assertThat(capture.warnings()).singleElement().asString().contains("01/02/2026");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2026-01-31 | 0000-01-01                                            | core:datetime
          2026-01-31 | 9999-12-31                                            | core:datetime
          }]}        | , "ntia-sensor:sensor_calibration": {"gain": 1e30}}]} | gain
          }]}        | , "ntia-sensor:sensor_calibration": {"gain": "x"}}]}  | gain
          """)
  void anAbsurdDateOrGainIsIgnoredWithAWarning(String from, String to, String field)
      throws IOException {
    Capture capture = Captures.open(edited(from, to), CaptureOptions.NONE);

    assertThat(capture.warnings()).singleElement().asString().contains(field, "ignored");
    assertThat(capture.segments().get(0).tuning().fullScaleDbm()).isNull();
  }

  @Test
  void optionsThatContradictTheFileAreSaidTo() throws IOException {
    CaptureOptions same = new CaptureOptions(1e6, 868.1e6, SampleFormat.CS16);
    CaptureOptions other = new CaptureOptions(2e6, 915e6, SampleFormat.CS8);

    assertThat(Captures.open(meta, same).assumptions()).isEmpty();
    assertThat(Captures.open(meta, other).assumptions())
        .containsExactlyInAnyOrder(
            "--format is given as cs8, though the file states cs16",
            "--rate is given as 2 MHz, though the file states 1 MHz",
            "--center is given as 915 MHz, though the file states 868.1 MHz");
  }

  @ParameterizedTest
  @CsvSource({"ci16_le, short", "1000000, '\"fast\"'", "868100000, NaN", "868100000, 1e300"})
  void whatAnOptionOverridesNeedNotBeValid(String from, String to) throws IOException {
    assertIsTheCleanRecording(
        Captures.open(edited(from, to), new CaptureOptions(1e6, 868.1e6, SampleFormat.CS16)));
  }

  @Test
  void missingSamplesAreNamed() throws IOException {
    Files.delete(folder.resolve("roof.v2.sigmf-data"));
    assertRefused(meta, CaptureOptions.NONE, "roof.v2.sigmf-data");
  }

  @Test
  void realRecordersFilesAreReadOrRefusedRightly() throws IOException {
    Path real = Path.of(System.getProperty("chirpwatch.shared"), "captures", "containers");
    assumeTrue(Files.isDirectory(real), "the reference recordings are absent");

    Capture call = Captures.open(real.resolve("dmr_call_48k"), CaptureOptions.NONE);
    assertThat(call.sampleCount() / call.rateHz()).isEqualTo(1.7);
    assertThat(call.warnings()).isEmpty();
    assertThat(call.centerHz()).isEqualTo(446_006_250);
    assertThat(call.start()).isEqualTo("2026-08-11T14:52:02.213432Z");

    assertRefused(real.resolve("sigmf_logo"), CaptureOptions.NONE, "not IQ");
    assertRefused(real.resolve("0x0"), CaptureOptions.NONE, "--rate");
    Capture undated = Captures.open(real.resolve("0x0"), new CaptureOptions(1e6, null, null));
    assertThat(undated.sampleCount()).isEqualTo(1700);
    assertThat(undated.warnings()).first().asString().contains("4042322160");
  }

  private static void assertIsTheCleanRecording(Capture capture) {
    assertThat(capture.name()).isEqualTo("roof.v2");
    assertThat(capture.format()).isEqualTo(SampleFormat.CS16);
    assertThat(capture.rateHz()).isEqualTo(1e6);
    assertThat(capture.sampleCount()).isEqualTo(10_000);
    assertThat(capture.warnings()).isEmpty();
    assertThat(capture.segments())
        .allMatch(segment -> segment.firstSample() == segment.before())
        .extracting(Segment::tuning)
        .containsOnly(
            new Segment.Tuning(0, Instant.parse("2026-01-31T12:00:00.25Z"), 868.1e6, null));
  }

  private Path edited(String from, String to) throws IOException {
    assertThat(CLEAN).contains(from);
    return Files.writeString(meta, CLEAN.replace(from, to));
  }
}
