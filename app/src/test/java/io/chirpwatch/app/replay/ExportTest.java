package io.chirpwatch.app.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.export.Tshark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code replay --export}. */
class ExportTest {
  /** Semtech's formula for 3 bytes at SF7 and 125 kHz, 30.976 ms, at 250 kS/s. */
  private static final long FRAME_SAMPLES = 7744;

  @TempDir Path folder;
  private Path in;
  private Path out;
  private Forms forms;

  @BeforeEach
  void makeTheSamples() throws IOException {
    in = folder.resolve("in");
    out = folder.resolve("out");
    forms = new Forms(in);
  }

  @Test
  void everyFormIsCopiedAsPlainSigMfWithItsFrameMarked() throws Exception {
    List<String> sensors = forms.writeAll();

    Replay replay = Replay.into(out, in, "--export", "pcap,sigmf,csv");

    assertThat(replay.status()).as(replay.err()).isZero();
    for (String sensor : sensors) {
      JsonNode meta = meta(sensor);
      assertThat(meta.get("annotations")).as(sensor).hasSize(1);
      assertMarks(meta.at("/annotations/0"), Forms.START, 868.12e6);
      assertThat(meta.at("/captures/0/core:frequency").asDouble()).isEqualTo(868.1e6);
      // What inspectrum opens.
      assertThat(meta.at("/global/core:datatype").asText())
          .isIn("cu8", "ci8", "ci16_le", "cf32_le");
      assertThat(meta.toString()).doesNotContain("_bytes", "dataset", "num_channels");
    }
    for (String sensor : List.of("ci16_be", "headers", "two-ch1", "packed archive")) {
      assertThat(out.resolve(sensor + "-annotated.sigmf-data"))
          .hasBinaryContent(forms.samples("i16"));
    }
    assertThat(out.resolve("cf64_be-annotated.sigmf-data")).hasBinaryContent(forms.samples("f32"));
    assertThat(Files.readAllLines(out.resolve("frames.csv")))
        .hasSize(1 + sensors.size())
        .filteredOn(row -> row.contains(Forms.PAYLOAD))
        .hasSameSizeAs(sensors);
    assertThat(Files.readAllLines(out.resolve("alerts.csv"))).hasSize(1);
    assertThat(Tshark.fields(out.resolve("frames.pcap"), "loratap.channel.sf", "frame.len"))
        .hasSameSizeAs(sensors)
        .containsOnly("7 18");
  }

  @Test
  void marksFollowTheFileAcrossOffsetsGapsAndRetunesAndNoInputIsTouched() throws IOException {
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (int part = 0; part < 4; part++) {
      data.write(forms.samples("i8"));
    }
    Files.write(in.resolve("scan.sigmf-data"), data.toByteArray());
    // A gap, a retune, and a clock that goes back and so repeats the first frame's index.
    String original =
        """
        {"Global": {"core:datatype": "ci8", "core:sample_rate": "250000", "core:offset": 1000000,
                    "Core:Author": "Ann", "core:hw": 7, "lab:gainDB": {"LNA": 3},
                    "traceability:origin": {"file_path": "scan"}, "traceability:sample_length": 9,
                    "core:license": "see:<LICENSE>",
                    "core:geolocation": {"coordinates": [8.5, 47.3], "bbox": [1]}},
         "captures": [
          {"core:sample_start": 1000000, "core:frequency": 868.1e6, "core:datetime": "2026-01-31 12:00"},
          {"core:sample_start": 1030000, "core:global_index": 2000000, "lab:note": "lost some"},
          {"core:sample_start": 1060000, "core:frequency": 868.3e6, "core:sample_rate": 250000},
          {"core:sample_start": 1090000, "core:global_index": 1000000}],
         "annotations": [
          {"core:sample_start": 1050000, "core:sample_count": 5, "core:label": "door"},
          {"core:sample_start": "1000001", "core:freq_lower_edge": 868e6}]}
        """;
    Path input = Files.writeString(in.resolve("scan.sigmf-meta"), original);
    out = in;

    assertThat(Replay.into(out, input, "--export=sigmf,csv").status()).isZero();

    JsonNode meta = meta("scan");
    assertThat(meta.get("global"))
        .isEqualTo(
            Replay.JSON.readTree(
                """
                {"core:datatype": "ci8", "core:sample_rate": 250000, "core:version": "1.2.5",
                 "core:geolocation": {"type": "Point", "coordinates": [8.5, 47.3]},
                 "core:author": "Ann", "core:hw": "7", "lab:gainDB": {"LNA": 3}}"""));
    assertThat(meta.get("captures").findValuesAsText("core:sample_start"))
        .containsExactly("0", "30000", "60000", "90000");
    assertThat(meta.get("captures").findValuesAsText("core:global_index"))
        .containsExactly("1000000", "2000000", "2030000", "1000000");
    assertThat(meta.at("/captures/0/core:datetime").asText()).isEqualTo("2026-01-31T12:00:00Z");
    assertThat(meta.get("captures").findValues("core:sample_rate")).isEmpty();
    assertThat(meta.at("/captures/1/lab:note").asText()).isEqualTo("lost some");
    assertThat(meta.get("annotations"))
        .satisfiesExactly(
            own -> assertThat(own.toString()).isEqualTo("{\"core:sample_start\":1}"),
            frame -> assertMarks(frame, 10_000, 868.12e6),
            frame -> assertMarks(frame, 40_000, 868.12e6),
            own -> assertThat(own.toString()).contains(":50000,", "door"),
            frame -> assertMarks(frame, 70_000, 868.32e6),
            frame -> assertMarks(frame, 100_000, 868.32e6));
    assertThat(input).hasContent(original);
    assertThat(in.resolve("scan.sigmf-data")).hasBinaryContent(data.toByteArray());

    // A search of the folder skips the copy. Once named, it is neither replaced nor removed.
    assertThat(Replay.into(out, in, "--export=sigmf").records("frames")).hasSize(4);
    assertThat(Replay.into(out, input, out.resolve("scan-annotated"), "--export=sigmf").err())
        .contains("scan-annotated.sigmf-meta is being replayed");
    Replay again = Replay.into(out, out.resolve("scan-annotated"), "--export=sigmf");
    assertThat(again.status()).isZero();
    assertThat(meta("scan")).isEqualTo(meta);
    assertThat(out.resolve("scan-annotated.sigmf-data")).exists();
    assertThat(out.resolve("frames.csv")).doesNotExist();
    assertThat(meta("scan-annotated").get("annotations").findValues("core:sample_start"))
        .isEqualTo(meta.get("annotations").findValues("core:sample_start"));
  }

  @Test
  void aCopyThatTheDiskCannotHoldIsRefusedBeforeTheWork() throws IOException {
    Path huge = forms.sigMf("huge", "ci8", "", "", forms.samples("i8"));
    try (RandomAccessFile sparse = new RandomAccessFile(in + "/huge.sigmf-data", "rw")) {
      sparse.setLength(folder.toFile().getUsableSpace() / 2 * 2 + (1L << 34));
    } catch (IOException tooLarge) {
      abort("this disk takes no sparse file larger than itself");
    }

    Replay replay = Replay.into(out, huge, "--export=sigmf");

    assertThat(replay.status()).isEqualTo(1);
    assertThat(replay.err()).contains("MiB free").doesNotContain("Replaying");
    assertThat(out).isDirectoryNotContaining("glob:**{.jsonl,.sigmf-*,.replaying-*}");
  }

  private JsonNode meta(String sensor) throws IOException {
    return Replay.JSON.readTree(out.resolve(sensor + "-annotated.sigmf-meta").toFile());
  }

  private static void assertMarks(JsonNode annotation, long start, double carrierHz) {
    assertThat(annotation.get("core:label").asText()).isEqualTo("LoRa SF7");
    assertThat(annotation.get("core:comment").asText()).contains(Forms.PAYLOAD);
    assertThat(annotation.get("core:sample_start").asLong()).isCloseTo(start, within(2L));
    assertThat(annotation.get("core:sample_count").asLong()).isCloseTo(FRAME_SAMPLES, within(2L));
    assertThat(annotation.get("core:freq_lower_edge").asDouble())
        .isCloseTo(carrierHz - 62.5e3, within(100.0));
    assertThat(annotation.get("core:freq_upper_edge").asDouble())
        .isCloseTo(carrierHz + 62.5e3, within(100.0));
  }
}
