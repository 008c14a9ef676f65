package io.chirpwatch.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.JsonLines;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SortedRunsTest {
  @Test
  void mergesManyRunsOfSeveralWriters(@TempDir Path folder) throws Exception {
    SortedRuns<Alert> sink = new SortedRuns<>(Alert.class, folder).withRunBytes(4000);
    Random random = new Random(1);
    List<Alert> written = new ArrayList<>();
    for (int subtask = 0; subtask < 2; subtask++) {
      try (var writer = sink.createWriter(null)) {
        for (int i = 0; i < 50; i++) {
          var time = Scene.START.plusSeconds(random.nextInt(30));
          Alert alert = Alerts.badInput(new Rejection("roof", time, subtask + "/" + i, "bad"), 1);
          written.add(alert);
          writer.write(alert, null);
        }
        writer.flush(true);
      }
    }

    List<Alert> merged = new ArrayList<>();
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    sink.merge(lines, merged::add);

    written.sort(Comparator.comparing(Alert::getTime).thenComparing(Alert::getId));
    assertThat(merged).isEqualTo(written);
    assertThat(lines.toString(UTF_8).lines())
        .containsExactlyElementsOf(written.stream().map(JsonLines::render).toList());
    assertThat(folder.toFile().list()).hasSizeBetween(6, 50);
  }
}
