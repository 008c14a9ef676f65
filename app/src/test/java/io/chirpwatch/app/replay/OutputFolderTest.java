package io.chirpwatch.app.replay;

import static org.assertj.core.api.Assertions.assertThat;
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

  private void write(String... names) throws IOException {
    try (OutputFolder output = OutputFolder.claim(folder, List.of(names), file -> false)) {
      for (String name : names) {
        Files.writeString(output.staging().resolve(name), name);
      }
      output.commit();
    }
  }
}
