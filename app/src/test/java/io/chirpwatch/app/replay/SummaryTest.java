package io.chirpwatch.app.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.Setup;
import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.CaptureOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SummaryTest {
  @Test
  void aScanOfManyCentresFitsOnAScreen(@TempDir Path folder) throws IOException {
    String retunes =
        IntStream.range(0, 60)
            .mapToObj(
                i -> "{\"core:sample_start\": %d, \"core:frequency\": %de5}".formatted(i, 8630 + i))
            .collect(Collectors.joining(","));
    Files.write(folder.resolve("scan.sigmf-data"), new byte[120]);
    Files.writeString(
        folder.resolve("scan.sigmf-meta"),
        "{\"global\": {\"core:datatype\": \"ci8\"}, \"captures\": [" + retunes + "]}");
    Batch batch = Batch.open(List.of(folder), new CaptureOptions(2e6, null, null));
    StringWriter out = new StringWriter();

    new Summary(batch, Setup.defaults())
        .print(new PrintWriter(out), folder, List.of("frames.jsonl"));

    assertThat(out.toString()).contains("863 MHz and 59 others", "each further centre");
    assertThat(out.toString().lines()).hasSizeLessThan(24);
  }
}
