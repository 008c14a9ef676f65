package io.chirpwatch.app.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.app.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SensitivityTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  @TempDir Path folder;

  @Test
  void losesEveryFrameBeyondAnIdealReceiverAndNoneAboveTheChipsThreshold() {
    assertThat(run("--sf", "7", "--frames", "4", "--snr", "-6,-16", "--json")).isZero();
    assertThat(out.toString().replace('"', '\'').lines())
        .containsExactly(
            "{'sf':7,'snr_db':-16.0,'frames':4,'lost':4,'loss_percent':100.0,'false_frames':0}",
            "{'sf':7,'snr_db':-6.0,'frames':4,'lost':0,'loss_percent':0.0,'false_frames':0}");
  }

  @Test
  void aSweepCoversTheWholeFall() {
    LossCurve curve =
        LossCurve.sweep(
            7, 1, db -> new Loss(7, db, 100, (int) Math.min(100, Math.max(0, -140 - 20 * db)), 0));
    assertThat(curve.points()).map(Loss::lost).containsExactly(100, 80, 60, 40, 20, 0);
    assertThat(curve.sensitivityDb()).hasValue(-7.5);
  }

  @Test
  void drawsResultsFromElsewhere() throws IOException {
    Path results =
        write(
            "{'sf':9,'snr_db':-13,'frames':50,'lost':0}\r\n\r\n"
                + "{'sf':9,'snr_db':-15,'frames':50,'lost':20}");
    Path svg = folder.resolve("new/loss.svg");
    assertThat(run("--from", results.toString(), "--svg", svg.toString())).isZero();
    assertThat(out.toString()).contains("SF9: 10% at -13.5 dB");
    assertThat(svg).content().contains("SF9: 10% at −13.5 dB");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`` | holds no results",
        "sf,lost | not JSON lines",
        "{'sf':7,'snr_db':-9,'frames':10} | line 1: lost must be",
        "{'sf':7,'snr_db':-9,'frames':10,'lost':11} | no fewer than lost",
      })
  void refusesUnusableResults(String text, String cause) throws IOException {
    assertThat(run("--from", write(text).toString())).isEqualTo(2);
    assertThat(err.toString()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({"--sf, 13", "--frames, 0", "--step, 0", "--snr, NaN"})
  void refusesValuesOutOfRange(String option, String value) {
    assertThat(run(option, value)).isEqualTo(2);
    assertThat(err.toString()).contains(option);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("results.jsonl"), text.replace('\'', '"'));
  }

  private int run(String... options) {
    return Main.run(
        new PrintWriter(out),
        new PrintWriter(err),
        Stream.concat(Stream.of("bench", "sensitivity"), Stream.of(options))
            .toArray(String[]::new));
  }
}
