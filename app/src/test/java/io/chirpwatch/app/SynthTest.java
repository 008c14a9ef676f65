package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SynthTest {
  @TempDir Path folder;

  private Run synth(int seed) {
    return Run.of("synth", folder.resolve("a"), "--seconds", 0.01, "--seed", seed);
  }

  @Test
  void replayHearsWhatTheAnnotationsSay() throws IOException {
    Path meta = folder.resolve("new/it's 1.2.sigmf-meta");

    Run synth =
        Run.of("synth", meta, "--seconds=2.4", "--rate=250k", "--center=868.1M").succeeded();

    assertThat(synth.out()).contains("2 frames", "/new/it'\\''s 1.2.sigmf-meta' --out");
    JsonNode sent = new ObjectMapper().readTree(meta.toFile()).get("annotations");
    List<JsonNode> heard = Results.read(Results.replay(folder, meta), "frames");
    assertThat(heard).hasSize(2);
    for (int i = 0; i < heard.size(); i++) {
      assertThat(heard.get(i).get("payload")).isEqualTo(sent.get(i).get("core:comment"));
      assertThat(heard.get(i).get("start_sample").asLong())
          .isCloseTo(sent.get(i).get("core:sample_start").asLong(), within(8L));
      assertThat(heard.get(i).get("airtime_s").asDouble() * 250e3)
          .isCloseTo(sent.get(i).get("core:sample_count").asDouble(), within(8.0));
    }
  }

  @Test
  void itReplacesItsOwnFilesAndASeedGivesTheSameAgain() throws IOException {
    Path data = folder.resolve("a.sigmf-data");
    synth(1).succeeded();
    byte[] first = Files.readAllBytes(data);

    synth(2).succeeded();
    assertThat(Files.readAllBytes(data)).hasSize(40_000).isNotEqualTo(first);
    synth(1).succeeded();

    assertThat(data).hasBinaryContent(first);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a.sigmf-data", "a.sigmf-meta");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.sigmf-meta", "a.sigmf-data"})
  void itKeepsAFileThatIsAnothersOrWasEdited(String name) throws IOException {
    Path file = folder.resolve(name);
    for (String theirs : List.of("", "{\"global\": {}}", "not JSON")) {
      Files.writeString(file, theirs);
      synth(1).failedInOneLine(2, name, "not written by synth");
      assertThat(file).hasContent(theirs);
      assertThat(folder.toFile().list()).containsExactly(name);
    }

    Files.delete(file);
    synth(1).succeeded();
    byte[] edited = Files.readAllBytes(Files.writeString(file, " ", StandardOpenOption.APPEND));
    synth(2).failedInOneLine(2, name, "has changed");
    assertThat(file).hasBinaryContent(edited);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--seconds=0", "--seconds=NaN", "--seconds=1e9", "--snr=99", "--rate=2"})
  void anImpossibleSettingWritesNothing(String option) {
    Run.of("synth", folder.resolve("a"), option).failedInOneLine(2, option.split("=")[0]);
    assertThat(folder).isEmptyDirectory();
  }
}
