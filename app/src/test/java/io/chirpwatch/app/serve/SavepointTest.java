package io.chirpwatch.app.serve;

import static io.chirpwatch.app.serve.SavepointRig.BLOCKS;
import static io.chirpwatch.app.serve.SavepointRig.BLOCKS_BEFORE;
import static io.chirpwatch.app.serve.SavepointRig.GREEDY;
import static io.chirpwatch.app.serve.SavepointRig.MODEST;
import static io.chirpwatch.app.serve.SavepointRig.payload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's job on the savepoints of earlier ones, on a cluster that has no dead-letter topic. */
@Tag("slow")
class SavepointTest {
  private static final Path SAVEPOINTS = Path.of("src/test/resources/savepoints");
  private static final byte[] GARBAGE = {1, 2, 3};

  @TempDir Path scratch;

  /** With {@code -Dsavepoint=NAME}, today's job adds one of that name. */
  @BeforeAll
  static void addSavepoint(@TempDir Path folder) throws Exception {
    String name = System.getProperty("savepoint");
    if (name != null) {
      try (SavepointRig rig = new SavepointRig(folder)) {
        rig.takeSavepoint(SAVEPOINTS.resolve(name + ".zip"));
      }
    }
  }

  static Stream<Path> savepoints() throws IOException {
    return Files.list(SAVEPOINTS).sorted();
  }

  @ParameterizedTest
  @MethodSource("savepoints")
  void itIsRestoredWholeAndTheJobCarriesOn(Path zip) throws Exception {
    Path savepoint = unpack(zip);
    JsonNode opened = parse(Files.readAllLines(savepoint.resolve("alerts.jsonl"))).get(0);
    try (SavepointRig rig = new SavepointRig(scratch)) {
      // Only the savepoint has the rules and the first samples. Garbage takes their offsets.
      rig.send(Topics.RULES, GARBAGE);
      for (int i = 0; i < BLOCKS_BEFORE + 1; i++) {
        rig.send(Topics.IQ, GARBAGE);
      }
      rig.play(BLOCKS_BEFORE, BLOCKS);
      rig.start(rig.monitor(), 1, savepoint);
      rig.await("three alerts", () -> rig.lines(Topics.ALERTS, Codec.ALERTS).size() >= 3);

      assertThat(parse(rig.lines(Topics.FRAMES, Codec.FRAMES)))
          .extracting(frame -> frame.get("payload").asText() + " " + frame.get("region").asText())
          .containsExactly(payload(4) + " Lab", payload(5) + " Lab", payload(6) + " Lab");
      assertThat(parse(rig.lines(Topics.SPECTRA, Codec.SPECTRA)))
          .extracting(spectrum -> spectrum.get("start_sample").asInt())
          .containsExactly(250_000, 500_000);
      List<JsonNode> alerts = parse(rig.lines(Topics.ALERTS, Codec.ALERTS));
      assertThat(only(alerts, "device", MODEST).get("measured").asDouble())
          .isCloseTo(3 * 0.165, within(0.002));
      assertThat(only(alerts, "device", GREEDY).get("id")).isEqualTo(opened.get("id"));
      assertThat(only(alerts, "device", GREEDY).get("count").asInt()).isEqualTo(2);
      assertThat(only(alerts, "rule", "bad-input").get("message").asText())
          .contains("offset " + BLOCKS_BEFORE);

      rig.create(List.of(Topics.DEAD_LETTERS));
      rig.await(
          "the job to take up the new topic",
          () -> {
            rig.send(Topics.IQ, GARBAGE);
            return !rig.lines(Topics.DEAD_LETTERS, Codec.DEAD_LETTERS).isEmpty();
          });
    }
  }

  /** A broker answers for an id that has expired as it does for one that it never knew. */
  @Test
  void itOpensWhenTheBrokerHasForgottenItsTransactions() throws Exception {
    Path savepoint;
    List<String> frames = new ArrayList<>();
    try (SavepointRig rig = new SavepointRig(scratch.resolve("then"))) {
      savepoint = rig.stopInATransaction();
      frames.addAll(rig.lines(Topics.FRAMES, Codec.FRAMES));
    }
    assertThat(frames).isNotEmpty();

    try (SavepointRig rig = new SavepointRig(scratch.resolve("now"))) {
      rig.play(0, BLOCKS);
      rig.start(rig.monitor(), 2, savepoint);
      rig.awaitCheckpointAfter(Topics.IQ, BLOCKS);
      rig.stop();
      frames.addAll(rig.lines(Topics.FRAMES, Codec.FRAMES));
    }
    assertThat(parse(frames))
        .map(frame -> frame.get("payload").asText())
        .isEqualTo(IntStream.range(0, 7).mapToObj(SavepointRig::payload).toList());
  }

  @Test
  void jsonTopicsMustExistAndAreSwitchedAtAnySavepoint() throws Exception {
    try (SavepointRig rig = new SavepointRig(scratch)) {
      rig.start(rig.monitor().withJsonTopics(true), 1, null);
      assertThatThrownBy(() -> rig.await("its failure", () -> false))
          .hasStackTraceContaining(".json is missing");

      rig.create(Topics.JSON);
      Path savepoint = null;
      int[] blocks = {0, 9, 23, BLOCKS};
      int[] frames = new int[3];
      for (int part = 0; part < 3; part++) {
        rig.start(rig.monitor().withJsonTopics(part == 1), 1, savepoint);
        rig.play(blocks[part], blocks[part + 1]);
        rig.awaitCheckpointAfter(Topics.IQ, blocks[part + 1]);
        savepoint = rig.stop();
        frames[part] = rig.lines(Topics.FRAMES, Codec.FRAMES).size();
      }

      List<String> all = rig.lines(Topics.FRAMES, Codec.FRAMES);
      assertThat(all).hasSize(7).doesNotHaveDuplicates();
      assertThat(rig.lines(Topics.json(Topics.FRAMES), null))
          .isEqualTo(all.subList(frames[0], frames[1]))
          .hasSizeBetween(1, 5);
    }
  }

  private Path unpack(Path zip) throws IOException {
    Path folder = Files.createDirectory(scratch.resolve("fixture"));
    try (FileSystem packed = FileSystems.newFileSystem(zip);
        Stream<Path> files = Files.list(packed.getPath("/"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName().toString()));
      }
    }
    return folder;
  }

  private static JsonNode only(List<JsonNode> records, String field, String value) {
    List<JsonNode> found =
        records.stream().filter(each -> each.get(field).asText().equals(value)).toList();
    assertThat(found).as("%s in %s", value, records).hasSize(1);
    return found.get(0);
  }

  private static List<JsonNode> parse(List<String> lines) throws IOException {
    List<JsonNode> records = new ArrayList<>();
    for (String line : lines) {
      records.add(new ObjectMapper().readTree(line));
    }
    return records;
  }
}
