package io.chirpwatch.radio.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several entries in "captures", over 200 cu8 samples at 1 kS/s. */
class SigMfTimelineTest {
  private static final Instant NOON = Instant.parse("2026-01-31T12:00:00Z");

  @TempDir Path folder;

  /** A segment reads: stream, first index + count @ byte, MHz, milliseconds after noon. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          | start:50 | 0 0+50@0 868 0, 0 50+150@100 868 50 |
          | start:50, frequency:915e6 | 0 0+50@0 868 0, 1 50+150@100 915 50 |
          | start:50, frequency:915e6, datetime:'12:00:00.056' | 0 0+50@0 868 0, 1 50+150@100 915 56 |
          | start:50, frequency:915e6, datetime:'12:00:00' | 0 0+50@0 868 0, 1 50+150@100 915 50 |
          | start:50, global_index:80 | 0 0+50@0 868 0, 0 80+150@100 868 80 |
          | start:50, global_index:80, datetime:'12:00:00.2' | 0 0+50@0 868 0, 0 80+150@100 868 80 |
          | start:50, datetime:'12:00:00.053' | 0 0+50@0 868 0, 0 50+150@100 868 50 |
          | start:50, datetime:'12:00:09' | 0 0+50@0 868 0, 1 50+150@100 868 9000 | jumps
          | start:50, global_index:10 | 0 0+50@0 868 0, 1 10+150@100 868 50 | goes back
          | start:900 | 0 0+200@0 868 0 | cut short
          header_bytes:4 | start:50, header_bytes:4 | 0 0+50@4 868 0, 0 50+146@108 868 50 |
          global_index:5000000001 | start:50 | 0 5000000001+50@0 868 0, 0 5000000051+150@100 868 50 |
          global_index:9000000000000000001 | start:50, global_index:9000000000000000054 | 0 0+50@0 868 0, 0 53+150@100 868 53 |
          """)
  void eachEntryLandsWhereTheStandardSays(
      String first, String second, String expected, String warning) throws IOException {
    Capture capture =
        open(
            "",
            "{start:0, frequency:868e6, datetime:'12:00:00'%s}, {%s}"
                .formatted(first == null ? "" : ", " + first, second),
            CaptureOptions.NONE);

    assertThat(shown(capture)).isEqualTo(expected);
    assertThat(capture.start()).isEqualTo(NOON);
    assertThat(capture.warnings())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(text -> text.contains(warning));
  }

  @Test
  void indicesAreAbsoluteAndEntriesMayComeLateAndOutOfOrder() throws IOException {
    Capture capture =
        open(
            ", offset:1000",
            "{start:1150, frequency:915e6}, {start:1020, frequency:868e6, datetime:'12:00:00.02'}",
            CaptureOptions.NONE);

    assertThat(shown(capture))
        .isEqualTo("0 1000+20@0 868 0, 0 1020+130@40 868 20, 1 1150+50@300 915 150");
  }

  @Test
  void headersAmongTheSamplesAreLeftOut() throws IOException {
    Capture capture =
        open(
            ", trailing_bytes:389",
            "{start:0, header_bytes:3}, {start:2, header_bytes:2}",
            CaptureOptions.NONE);

    assertThat(Opened.bytes(capture)).containsExactly(3, 4, 5, 6, 9, 10);
  }

  @Test
  void aGivenCentreMovesEveryRetune() throws IOException {
    Capture capture =
        open(
            "",
            "{start:0, frequency:868e6}, {start:9, frequency:870e6}",
            new CaptureOptions(null, 400e6, null));

    assertThat(capture.centersHz()).containsExactly(400e6, 402e6);
  }

  @Test
  void wildEntriesGiveSegmentsInsideTheFileOrACleanRefusal() throws IOException {
    String[] fields = {
      "start", "global_index", "header_bytes", "frequency", "datetime", "geolocation"
    };
    String[] values = {
      "0",
      "1",
      "7",
      "50",
      "199",
      "200",
      "-1",
      "0.5",
      "1e12",
      "1e15",
      "1e300",
      "1e999",
      "NaN",
      "null",
      "[]",
      "{}",
      "true",
      "\"x\"",
      "9223372036854775807",
      "'12:00:01'",
      "\"0000-01-01\"",
      "\"9999-12-31\""
    };
    Random random = new Random(3);
    int read = 0;
    for (int trial = 0; trial < 1000; trial++) {
      StringBuilder entries = new StringBuilder();
      for (int entry = random.nextInt(4); entry > 0; entry--) {
        entries.append('{');
        for (String field : fields) {
          if (random.nextInt(3) == 0) {
            int choices = random.nextBoolean() ? 6 : values.length;
            entries.append(field).append(':').append(values[random.nextInt(choices)]).append(", ");
          }
        }
        entries.append("}, ");
      }
      String offset = trial % 4 == 0 ? ", offset:" + values[random.nextInt(values.length)] : "";
      try {
        Capture capture = open(offset, entries.toString(), CaptureOptions.NONE);
        assertThat(Opened.bytes(capture))
            .as("%s", entries)
            .hasSize(2 * (int) capture.sampleCount());
        assertThat(capture.segments())
            .allMatch(each -> each.firstSample() >= 0 && each.count() > 0);
        read++;
      } catch (CaptureException e) {
        assertThat(e).hasMessageContaining("; ").hasMessageNotContaining("cannot be read");
      }
    }
    assertThat(read).isBetween(300, 900);
  }

  private Capture open(String global, String captures, CaptureOptions options) throws IOException {
    byte[] data = new byte[400];
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) i;
    }
    Files.write(folder.resolve("a.sigmf-data"), data);
    String json =
        "{\"global\": {datatype:\"cu8\", sample_rate:1000%s}, \"captures\": [%s]}"
            .formatted(global, captures)
            .replace("start:", "sample_start:")
            .replaceAll("([a-z_]+):", "\"core:$1\":")
            .replaceAll("'(.*?)'", "\"2026-01-31T$1Z\"");
    return Captures.open(Files.writeString(folder.resolve("a.sigmf-meta"), json), options);
  }

  private static String shown(Capture capture) {
    return capture.segments().stream()
        .map(
            each ->
                "%d %d+%d@%d %.0f %d"
                    .formatted(
                        each.tuning().stream(),
                        each.firstSample(),
                        each.count(),
                        each.byteOffset(),
                        each.tuning().centerHz() / 1e6,
                        each.tuning().origin().toEpochMilli()
                            + each.firstSample()
                            - NOON.toEpochMilli()))
        .collect(Collectors.joining(", "));
  }
}
