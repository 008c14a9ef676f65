package io.chirpwatch.app.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Curves;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Severity;
import io.chirpwatch.schemas.TrustedClasses;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  @Test
  void numbersStayNumbersAndHexStaysText() throws IOException {
    Frame.Builder frame = Records.frame().setReasons(Map.of("shape", "wide", "band", "no region"));

    assertThat(row(frame))
        .containsEntry("id", frame.getId())
        .containsEntry("time", "2026-01-31T12:00:00.000250Z")
        .containsEntry("start_sample", "-3")
        .containsEntry("frequency_hz", "868107934")
        .containsEntry("snr_db", "-7.25")
        .containsEntry("power_dbm", "")
        .containsEntry("coding_rate", "'4/5")
        .containsEntry("device", "'00001e10")
        .containsEntry("payload", Records.UPLINK)
        .containsEntry("crc", "ok")
        .containsEntry("verdicts.shape", "fail")
        .containsEntry("reasons", "band: no region | shape: wide");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "=1+1",
        "+B1",
        "-B1",
        "@SUM(B1)",
        "\troof",
        "\rroof",
        "  =B1",
        "\u00a0=B1",
        "\uff1dB1",
        "\"=B1",
        "'roof",
        "#N/A",
        "TRUE",
        "false",
        "007",
        "12345678901234567890",
        "1E5",
        "3-4",
        "1dec",
        "feb2",
        "May 5",
        "Mon Jan 5 2026",
        "Saturday, 31 January 2026 5 pm",
        "12:30",
        "5 pm",
        "50%",
        "$5",
        "(5)",
        "1,000",
        "2026-01-31T12:00"
      })
  void textThatASpreadsheetWouldActOnGetsAnApostrophe(String name) throws IOException {
    assertThat(row(Records.frame().setSensor(name))).containsEntry("sensor", "'" + name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"roof-2", "26011bda", "may", "Z\u00fcrich, \"Nord\"\r\nroof", "a;b", "a=b", ""})
  void otherTextComesBackAsItWas(String name) throws IOException {
    assertThat(row(Records.frame().setSensor(name))).containsEntry("sensor", name);
  }

  @Test
  void anAlertsTextHidesNoFormulaBehindASeparatorOrAControlCharacter() throws IOException {
    TrustedClasses.install();
    Alert alert =
        Alert.newBuilder()
            .setId("a")
            .setRule("gap")
            .setSeverity(Severity.WARNING)
            .setSensor("\0=B1")
            .setTime(Records.NOON)
            .setMeasured(Double.NaN)
            .setLimit(-36)
            .setUnit("dBm")
            .setMessage("lost;=B1\n@B1")
            .setSensors(List.of("=B1", "b"))
            .setCurves(new Curves())
            .build();
    StringWriter out = new StringWriter();
    Csv.alerts(out).write(alert);

    assertThat(onlyRow(out.toString()))
        .containsEntry("sensor", "\ufffd=B1")
        .containsEntry("message", "lost;'=B1\n'@B1")
        .containsEntry("sensors", "'=B1 | b")
        .containsEntry("measured", "")
        .containsEntry("limit", "-36.0")
        .doesNotContainKey("curves");
  }

  private static Map<String, String> row(Frame.Builder frame) throws IOException {
    StringWriter out = new StringWriter();
    Csv.frames(out).write(frame.build());
    return onlyRow(out.toString());
  }

  private static Map<String, String> onlyRow(String csv) throws IOException {
    assertThat(csv).startsWith("\ufeffid,").endsWith("\r\n");
    List<Map<String, String>> rows =
        new CsvMapper()
            .readerForMapOf(String.class)
            .with(CsvSchema.emptySchema().withHeader())
            .<Map<String, String>>readValues(csv.substring(1))
            .readAll();
    assertThat(rows).hasSize(1);
    return rows.get(0);
  }
}
