package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.app.cli.Logs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code replay --from}, against the real broker. */
@Tag("slow")
class TopicReplayTest {
  private static final Instant NOON = Instant.parse("2020-01-31T12:00:00Z");
  private static final Instant NOW = Instant.now().truncatedTo(ChronoUnit.SECONDS).minusSeconds(5);

  @TempDir static Path scratch;
  private static OutsideBroker broker;
  private static Path roof;

  @TempDir Path out;

  @BeforeAll
  static void fillTheTopic() throws Exception {
    broker = new OutsideBroker(scratch);
    // Long enough that neither the lead-in nor the lead-out, 19 s each, reaches an end.
    Recorded old =
        new Recorded("roof", NOON, 44)
            .frame(20.9, 10, "0101")
            .frame(21.5, 7, "0202")
            .frame(22.9, 11, "0303")
            .frame(23.6, 7, "0404");
    roof = old.save(scratch);
    List<byte[]> blocks = old.blocks(true);
    Collections.swap(blocks, 214, 216);
    blocks.add(100, blocks.get(438)); // From beyond the lead-out, which must not end the stream.
    blocks.addAll(List.copyOf(blocks.subList(210, 240)));
    Recorded.publish(broker.open(), "roof", blocks);
    // It falls silent within the range, and comes back after the lead-out.
    blocks = new Recorded("other", NOON.plusSeconds(21), 24).frame(0.7, 7, "0505").blocks(true);
    blocks.subList(10, 230).clear();
    Recorded.publish(broker.open(), "other", blocks);

    blocks =
        new Recorded("live", NOW, 3).frame(0.05, 7, "0606").frame(2.8, 7, "0707").blocks(false);
    Collections.swap(blocks, 0, 1);
    blocks.remove(15);
    blocks.addAll(9, Arrays.asList(new byte[] {1, 2, 3}, null));
    Recorded.publish(broker.open(), "live", blocks);
  }

  @AfterAll
  static void stopTheBroker() {
    Logs.off();
    if (broker != null) {
      broker.close();
    }
  }

  @Test
  void whatBeginsInTheRangeIsAsInTheWholeStreamAndNoGroupIsTouched() throws Exception {
    Path whole = Results.replay(scratch, roof);
    List<JsonNode> frames = Results.read(whole, "frames");
    Path properties = Files.writeString(scratch.resolve("kafka.properties"), "group.id=chirpwatch");

    Run run =
        replay(
            "--from=2020-01-31 13:00:21+01:00",
            "--to=2020-01-31T12:00:23Z",
            "--sensor=roof",
            "--kafka-properties=" + properties,
            "--export=csv");

    assertThat(payloads(frames)).containsExactly("0101", "0202", "0303", "0404");
    assertThat(Results.read(out, "frames")).isEqualTo(frames.subList(1, 3));
    assertThat(Results.read(out, "spectra"))
        .isEqualTo(Results.read(whole, "spectra").subList(21, 23));
    assertThat(Results.read(out, "alerts")).isEmpty();
    assertThat(out.resolve("report.html")).content().contains("sensor roof, 2.00 s");
    assertThat(out.resolve("frames.csv")).content().hasLineCount(3);
    assertThat(run.out()).contains("sensor roof, 2.00 s from 2020-01-31T12:00:21Z", "EU868");
    try (Admin admin = Admin.create(broker.open().clientSettings())) {
      assertThat(admin.listGroups().all().get()).isEmpty();
    }

    // A frame's own time includes it as the start, and leaves it out as the end.
    replay(
        "--from", frames.get(1).get("time").asText(), "--to", frames.get(2).get("time").asText());
    assertThat(payloads(Results.read(out, "frames"))).containsExactly("0202", "0505");
    assertThat(Results.read(out, "alerts"))
        .extracting(alert -> alert.get("rule").asText() + " " + alert.get("measured").asLong())
        .containsExactly("gap " + 22 * 250_000);
  }

  @Test
  void anOpenStreamWithALossAndGarbageEndsThoughTheRangeDoesNot() throws IOException {
    Run run = replay("--from", NOON, "--to", "2999-01-01", "--max-skew", 0, "--sensor", "live");

    assertThat(payloads(Results.read(out, "frames"))).containsExactly("0606", "0707");
    assertThat(Results.read(out, "alerts"))
        .extracting(alert -> alert.get("rule").asText())
        .containsExactly("gap", "bad-input");
    assertThat(run.out()).contains("sensor live, 2.90 s", "2 records could not be used");
  }

  @Test
  void anEmptyRangeSaysWhatWasRead() throws IOException {
    assertThat(replay("--from", "2019-01-01", "--to", "2019-01-02").out())
        .contains("no samples in that range; those read run from " + NOON, "0 frames", "0 alerts");
    // These samples reached the broker years after their time.
    assertThat(replay("--from", NOON, "--to", NOON.plusSeconds(60), "--max-skew", 3600).out())
        .contains("none were read");
    assertThat(out.resolve("frames.jsonl")).isEmptyFile();
  }

  @ParameterizedTest
  @CsvSource({
    "--to=2026-01-01, --from",
    "--from=soon, 'soon'",
    "--from=2026-01-02 --to=2026-01-01, later than",
    "--from=2026-01-01 --max-skew=-1, seconds",
    "--from=2026-01-01 --rate=2M, leave out --rate",
    "--from=2026-01-01 --export=sigmf, annotates files",
    "--from=2026-01-01 a.cu8, or captures"
  })
  void wrongOptionsAreOneLine(String options, String fix) {
    run((Object[]) options.split(" ", -1)).failedInOneLine(2, fix);
    assertThat(out).isEmptyDirectory();
  }

  private Run replay(Object... options) {
    return run(options).succeeded();
  }

  private Run run(Object... options) {
    Object[] command = {"replay", "--kafka", broker.open(), "--out", out};
    return Run.of(Stream.of(command, options).flatMap(Stream::of).toArray());
  }

  private static List<String> payloads(List<JsonNode> frames) {
    return frames.stream().map(frame -> frame.get("payload").asText()).toList();
  }
}
