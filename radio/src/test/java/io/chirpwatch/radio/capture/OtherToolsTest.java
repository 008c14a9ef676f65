package io.chirpwatch.radio.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Files that other programs wrote, each named after its writer. All hold the same 60 samples at 1
 * MS/s, of which value i is (37 i mod 255 - 127) / 128. The piped ones have no true length.
 */
class OtherToolsTest {
  @TempDir Path folder;

  static List<Path> files() throws IOException, URISyntaxException {
    try (Stream<Path> files =
        Files.list(Path.of(OtherToolsTest.class.getResource("other-tools").toURI()))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void eachGivesTheSameSamples(Path file) throws IOException {
    float[] expected = new float[120];
    for (int i = 0; i < expected.length; i++) {
      expected[i] = (37 * i % 255 - 127) / 128f;
    }

    Capture capture = Captures.open(file, CaptureOptions.NONE);

    assertThat(Opened.values(capture)).containsExactly(expected);
    assertThat(capture.rateHz()).isEqualTo(1e6);
    assertThat(capture.warnings()).hasSize(file.endsWith("sox-piped.wav") ? 1 : 0);
  }

  @ParameterizedTest
  @MethodSource("files")
  void damageGivesSamplesOrACleanRefusal(Path file) throws IOException {
    byte[] clean = Files.readAllBytes(file);
    Path path = folder.resolve(file.getFileName());
    Random random = new Random(clean.length);
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      byte[] damaged = clean.clone();
      int reach = Math.min(clean.length, trial % 2 == 0 ? 80 : 5000);
      for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
        damaged[random.nextInt(reach)] = (byte) (random.nextBoolean() ? random.nextInt() : -1);
      }
      Files.write(path, trial % 3 == 0 ? Arrays.copyOf(damaged, random.nextInt(reach)) : damaged);
      try {
        assertThat(Opened.bytes(Captures.open(path, CaptureOptions.NONE))).isNotEmpty();
      } catch (CaptureException e) {
        assertThat(e).hasMessageStartingWith(path.toString()).hasMessageContaining("; ");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
