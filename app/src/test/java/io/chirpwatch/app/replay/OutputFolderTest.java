package io.chirpwatch.app.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
  @TempDir Path folder;

  @Test
  void earlierResultsGoUnlessTheUserChangedThem() throws IOException {
    write("kept", "stale 1 a", "edited");
    Files.writeString(folder.resolve("edited"), "mine");

    write("kept");

    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("kept", "edited", ".chirpwatch-replay");
    assertThatThrownBy(() -> write("edited")).hasMessageContaining("edited was not written by");
  }

  @Test
  void anAnnotatedRecordingOutlivesLaterReplaysAndIsStillTheirsToReplace() throws IOException {
    write("frames.csv", "a.sigmf-meta", "a.sigmf-data");

    write("b.sigmf-meta");

    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(
            "a.sigmf-meta", "a.sigmf-data", "b.sigmf-meta", ".chirpwatch-replay");
    assertThatNoException().isThrownBy(() -> write("a.sigmf-meta", "a.sigmf-data"));
  }

  @Test
  void aSearchSkipsEarlierCopiesUnlessItIsAskedForTheirFolder() throws IOException {
    write("a.sigmf-meta");
    Path copy = folder.resolve("a.sigmf-meta");
    Path elsewhere = folder.resolve("elsewhere");

    assertThat(new EarlierCopies(List.of(folder.getParent()), elsewhere))
        .accepts(copy)
        .rejects(folder.resolve("mine.sigmf-meta"), folder.resolveSibling("a.sigmf-meta"));
    assertThat(new EarlierCopies(List.of(folder.resolve(".")), folder)).accepts(copy);
    assertThat(new EarlierCopies(List.of(folder.resolve(".")), elsewhere)).rejects(copy);
  }

  @Test
  void aRunningReplayKeepsOthersOutAndAKilledOnesRemainsGo() throws IOException {
    Path killed = Files.createDirectory(folder.resolve(".replaying-1"));
    Files.createFile(killed.resolve(".chirpwatch-lock"));
    Path mine = Files.createDirectory(folder.resolve(".replaying-notes"));

    try (OutputFolder running = OutputFolder.claim(folder, List.of(), file -> false)) {
      assertThatThrownBy(() -> write("frames")).hasMessageContaining("in use by another replay");
      assertThat(running.staging()).exists();
    }

    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(mine.getFileName().toString(), ".chirpwatch-replay");
  }

  @Test
  void aReplayThatFailsLeavesTheEarlierResultsWhole() throws IOException {
    write("frames", "alerts");

    try (OutputFolder failed = OutputFolder.claim(folder, List.of("frames"), file -> false)) {
      Files.writeString(failed.staging().resolve("frames"), "half");
    }

    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("frames", "alerts", ".chirpwatch-replay");
    assertThat(folder.resolve("frames")).hasContent("frames");
  }

  private void write(String... names) throws IOException {
    try (OutputFolder output = OutputFolder.claim(folder, List.of(names), file -> false)) {
      for (String name : names) {
        Files.writeString(output.staging().resolve(name), name);
      }
      output.commit();
    }
  }
}
