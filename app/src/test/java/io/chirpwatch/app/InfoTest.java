package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.app.replay.Forms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InfoTest {
  @TempDir Path folder;

  @Test
  void saysWhatACaptureIs() throws IOException {
    byte[] samples = new byte[100_000];
    for (int i = 0; i < samples.length; i++) {
      // A tenth of the samples lie on the corners, and the rest are near silence.
      samples[i] = (byte) (i < 10_000 ? (i % 3 == 0 ? 127 : -128) : i % 7 - 3);
    }
    String more =
        """
        , "core:datetime": "2026-01-31T12:00:00Z", "core:geolocation": {"coordinates": [13.4, 52.5]}},
        {"core:sample_start": 20000, "core:global_index": 20500},
        {"core:sample_start": 30000, "core:frequency": 869525000
        """;
    Path meta = new Forms(folder).sigMf("roof", "ci8", "", more, samples);

    JsonNode json = new ObjectMapper().readTree(Run.of("info", meta, "--json").succeeded().out());

    assertThat(json.toString())
        .contains(
            "\"sensor\":\"roof\",\"container\":\"SigMF\",\"format\":\"cs8\",\"rate_hz\":250000",
            "\"centers_hz\":[868100000,869525000],\"start\":\"2026-01-31T12:00:00Z\"",
            "\"samples\":50000,\"duration_s\":0.2,\"streams\":2,\"gaps\":1,\"lost_samples\":500",
            "\"latitude_deg\":52.5");
    assertThat(json.get("mean_dbfs").asDouble()).isCloseTo(-7, within(0.05));
    assertThat(json.get("peak_dbfs").asDouble()).isCloseTo(3.01, within(0.01));
    assertThat(json.get("clipped_fraction").asDouble()).isEqualTo(0.1);
    assertThat(Run.of("info", meta).succeeded().out())
        .contains(
            "cs8 (SigMF)", "250 kHz", "868.1 MHz, 869.525 MHz", "0.200 s", "-7.0 dBFS", "10.0%");
  }

  @Test
  void everyFormHasTheSameLengthAndLevel() throws IOException {
    int count = new Forms(folder).writeAll().size();

    Run run = Run.of("info", folder).succeeded();

    assertThat(run.out().lines().filter(line -> line.contains("30,000 samples"))).hasSize(count);
    assertThat(run.out().lines().filter(line -> line.contains("dBFS mean")))
        .hasSize(count)
        .allMatch(line -> line.matches(".* -17\\.\\d dBFS mean.*"));
  }

  @Test
  void realRecordersFilesAreDescribedOrRefused() {
    Path real = Path.of(System.getProperty("chirpwatch.shared"), "captures", "containers");
    assumeTrue(Files.isDirectory(real), "the reference recordings are absent");

    Run run = Run.of("info", real);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).contains("dmr_call_48k", "446.00625 MHz", "1.700 s");
    assertThat(run.err().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("0x0.sigmf-meta", "--rate"),
            line -> assertThat(line).contains("sigmf_logo.sigmf-meta", "not IQ"),
            line -> assertThat(line).contains("skipped", "sigmf-schema.json"));
  }
}
