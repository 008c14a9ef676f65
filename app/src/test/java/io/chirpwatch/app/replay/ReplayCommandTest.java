package io.chirpwatch.app.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.phy.Transmitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayCommandTest {
  private static final String NAME = "roof_868.1M_250k";

  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void nameTheOutput() {
    out = folder.resolve("out");
  }

  @Test
  void summarisesOnStdoutAndReplacesOnlyItsOwnResults() throws IOException {
    Files.writeString(Files.createDirectory(out).resolve("notes.txt"), "mine");
    Replay first = Replay.into(out, capture(NAME + ".cs8", 1));

    assertThat(first.status()).isZero();
    assertThat(first.out()).contains("1 frame", "0 alerts", "Region EU868 is assumed");
    assertThat(first.err()).contains("100%").matches("[\\p{Print}\\n]+");

    Replay second = Replay.into(out, capture(NAME + ".cs8", 2));

    assertThat(second.records("frames"))
        .extracting(f -> f.get("payload").asText())
        .containsExactly("0202");
    assertThat(out.resolve("replay.log")).content().contains("org.apache.flink");
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "frames.jsonl",
            "alerts.jsonl",
            "spectra.jsonl",
            "report.html",
            "replay.log",
            ".chirpwatch-replay",
            "notes.txt");

    Files.writeString(out.resolve("frames.jsonl"), "edited", StandardOpenOption.APPEND);
    assertThat(Replay.into(out, capture(NAME + ".cs8", 3)).status()).isEqualTo(2);
    assertThat(out.resolve("frames.jsonl")).content().endsWith("edited");
  }

  @ParameterizedTest
  @ValueSource(strings = {"alerts.jsonl", "replay.log", "replay.log.2", ".chirpwatch-replay"})
  void refusesAFolderWhereAnothersFileIsInTheWay(String name) throws IOException {
    Files.writeString(Files.createDirectory(out).resolve(name), "mine");

    Replay replay = Replay.into(out, capture(NAME + ".cs8", 1));

    assertThat(replay.status()).isEqualTo(2);
    assertThat(replay.err()).hasLineCount(1).contains(name, "--out");
    assertThat(out.resolve(name)).hasContent("mine");
    assertThat(out.toFile().list()).containsExactly(name);
  }

  @Test
  void filesOfOneNameStayApartAndABadOneCostsThemNothing() throws IOException {
    Path one = capture("a/" + NAME + ".cs8", 1);

    Replay replay =
        Replay.into(out, one, folder.resolve("missing.cu8"), capture("b/" + NAME + ".cs8", 2), one);

    assertThat(replay.status()).isEqualTo(2);
    assertThat(replay.err()).contains("missing.cu8");
    assertThat(replay.records("frames"))
        .extracting(frame -> frame.get("sensor").asText() + " " + frame.get("payload").asText())
        .containsExactlyInAnyOrder(NAME + " 0101", NAME + "-2 0202");
  }

  @ParameterizedTest
  @CsvSource({
    "missing.cu8, , missing.cu8",
    "roof.xyz, , --format",
    "roof.cs8, , --rate",
    "roof_868.1M_250k.cs8, --region=Mars, EU868",
    "roof_868.1M_250k.cs8, --parallelism=0, 1 to"
  })
  void unusableInputIsOneLineBeforeAnythingIsWritten(String name, String option, String fix)
      throws IOException {
    List<Object> arguments = new ArrayList<>();
    arguments.add(name.startsWith("missing") ? folder.resolve(name) : capture(name, 1));
    if (option != null) {
      arguments.add(option);
    }

    Replay replay = Replay.into(out, arguments.toArray());

    assertThat(replay.status()).isEqualTo(2);
    assertThat(replay.err()).hasLineCount(1).contains(fix);
    assertThat(replay.out()).isEmpty();
    assertThat(out).doesNotExist();
  }

  private Path capture(String name, int payloadByte) throws IOException {
    float[] re = new float[50_000];
    float[] im = new float[re.length];
    byte[] payload = {(byte) payloadByte, (byte) payloadByte};
    new Transmitter(7, 125e3).transmit(payload, 250e3, 10_000, 0, 0.5).render(0, re.length, re, im);
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, SampleFormat.CS8.encode(re, im, re.length));
  }
}
