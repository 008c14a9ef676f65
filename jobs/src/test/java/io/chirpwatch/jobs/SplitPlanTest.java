package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.CaptureOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On one 125 kHz channel, where a cut costs a lead-in of about 19 s. */
class SplitPlanTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "600, 1, '', 1",
    "600, 2, 310, 2",
    "60, 2, 40, 2",
    "25, 2, '', 1",
    "60 60, 2, '', 2",
    "61 59 2, 2, '', 2",
    "60 60 60, 2, 40, 2",
    "10000, 4, 2510 5010 7510, 4",
  })
  void filesAreCutOnlyWhereItPays(String lengthsS, int parallelism, String cutsS, int subtasks)
      throws IOException {
    int number = 0;
    for (String seconds : lengthsS.split(" ", -1)) {
      try (RandomAccessFile file = new RandomAccessFile(folder + "/" + number++ + ".cs8", "rw")) {
        file.setLength(2 * Long.parseLong(seconds) * Scene.RATE);
      }
    }

    SplitPlan plan = plan(parallelism);

    assertThat(
            plan.splits().stream()
                .filter(split -> split.from() > 0)
                .map(split -> String.valueOf(split.from() / Scene.RATE))
                .collect(Collectors.joining(" ")))
        .isEqualTo(cutsS);
    assertThat(plan.subtasks()).isEqualTo(subtasks);
  }

  @Test
  void aCompressedFileStaysWhole() throws IOException {
    Path path = folder.resolve("a.cs8.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(path))) {
      out.write(new byte[100_000]);
    }
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.setLength(1L << 30);
    }

    assertThat(plan(4).splits()).extracting(Split::span).containsExactly(Messages.Span.ALL);
  }

  private SplitPlan plan(int parallelism) {
    CaptureOptions options = new CaptureOptions((double) Scene.RATE, Scene.CENTER_HZ, null);
    return SplitPlan.of(
        Batch.open(List.of(folder), options).captures(), Setup.defaults(), parallelism);
  }
}
