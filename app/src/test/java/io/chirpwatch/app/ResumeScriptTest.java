package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The script that starts Compose's JobManager, on metadata that Flink writes. */
class ResumeScriptTest {
  @TempDir Path state;

  @Test
  void withNoSavedStateTheJobStartsAfresh() throws Exception {
    Files.createDirectories(state.resolve("checkpoints/a/chk-1"));

    assertThat(resume().succeeded().out()).isEqualTo("standalone-job --kafka k\n");
  }

  @Test
  void theHighestIdWinsWhateverTheNamesAndDatesAndOnlyOlderCheckpointsGo() throws Exception {
    Path latest = save("checkpoints/b/chk-300", 300);
    Path older = save("checkpoints/c/chk-99", 99);
    Path savepoint = save("savepoints/savepoint-c-1", 98);
    Files.createDirectories(state.resolve("checkpoints/b/chk-301"));

    assertThat(resume().succeeded().out())
        .isEqualTo("standalone-job --fromSavepoint file://" + latest + " --kafka k\n");
    assertThat(List.of(latest, savepoint)).allMatch(Files::exists);
    assertThat(older).doesNotExist();

    Path stoppedAt = save("savepoints/savepoint-b-1", 301);
    assertThat(resume().succeeded().out()).contains("file://" + stoppedAt);
  }

  @Test
  void damagedStateStartsNothingAndDeletesNothing() throws Exception {
    Path older = save("checkpoints/a/chk-7", 7);
    Path damaged = save("checkpoints/b/chk-8", 8);
    Files.write(damaged.resolve("_metadata"), new byte[0]);

    Run run = resume();

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(damaged + " is damaged");
    assertThat(older).exists();
  }

  private Path save(String name, long id) throws IOException {
    Path folder = Files.createDirectories(state.resolve(name));
    try (OutputStream out = Files.newOutputStream(folder.resolve("_metadata"))) {
      Checkpoints.storeCheckpointMetadata(new CheckpointMetadata(id, List.of(), List.of()), out);
    }
    return folder;
  }

  private Run resume() throws Exception {
    Path script = Deployments.ROOT.resolve("docker/resume.sh");
    return Deployments.tool(
        state, Map.of(), "bash", script, state, "echo", "standalone-job", "--kafka", "k");
  }
}
