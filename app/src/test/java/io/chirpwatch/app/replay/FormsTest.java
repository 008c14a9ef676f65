package io.chirpwatch.app.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.chirpwatch.radio.capture.SampleFormat;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every form of a capture gives the frame that was sent, or the named error. */
class FormsTest {
  @TempDir Path folder;
  private Path in;
  private Forms forms;

  @BeforeEach
  void makeTheSamples() throws IOException {
    in = folder.resolve("in");
    forms = new Forms(in);
  }

  @Test
  void aFolderOfEveryFormGivesTheSameFrameFromEach() throws IOException {
    List<String> sensors = forms.writeAll();

    Replay replay = Replay.into(folder.resolve("out"), in);

    assertThat(replay.status()).as(replay.err()).isZero();
    assertThat(replay.records("frames"))
        .allSatisfy(frame -> assertIsTheFrame(frame, 0))
        .extracting(frame -> frame.get("sensor").asText())
        .containsExactlyInAnyOrderElementsOf(sensors);
    assertThat(replay.records("alerts")).isEmpty();
    assertThat(replay.err().lines().filter(line -> line.contains("warning")))
        .hasSize(2)
        .allMatch(line -> line.contains("killed"));
  }

  @Test
  void standardInputTakesEveryOption() throws IOException {
    byte[] swapped = forms.samples("f64");
    SampleFormat.CF64.swapIq(swapped);
    InputStream real = System.in;
    System.setIn(new ByteArrayInputStream(Forms.gzip(swapped)));
    String arguments =
        "- --format cf64 --rate 250k --center 868.1M --swap-iq --full-scale-dbm -30"
            + " --position -33.9,151.2";
    Replay replay;
    try {
      replay = Replay.into(folder.resolve("out"), (Object[]) arguments.split(" ", -1));
    } finally {
      System.setIn(real);
    }

    assertThat(replay.out()).as(replay.err()).contains("sensor stdin, 0.12 s of cf64");
    assertThat(replay.records("frames"))
        .singleElement()
        .satisfies(
            frame -> assertIsTheFrame(frame, 0),
            frame -> assertThat(frame.get("power_dbm").asDouble()).isCloseTo(-42, within(0.3)));
    assertThat(replay.records("spectra").get(0).at("/position/latitude_deg").asDouble())
        .isEqualTo(-33.9);
  }

  @Test
  void framesFarIntoAFileAndOnTheClockKeepTheirIndices() throws IOException {
    byte[] bytes = forms.samples("i8");
    long[] firsts = {(1L << 31) - Forms.START - 1000, 1L << 40, 3_500_000_000_000_001L};
    for (long first : firsts) {
      forms.sigMf("at " + first, "ci8", "", ", \"core:global_index\": " + first, bytes);
    }
    forms.sigMf("at 0", "ci8", "", ", \"core:header_bytes\": 5000000000", new byte[0]);
    try (RandomAccessFile file = new RandomAccessFile(in + "/at 0.sigmf-data", "rw")) {
      file.seek(5_000_000_000L);
      file.write(bytes);
    }

    assertThat(Replay.into(folder.resolve("out"), in).records("frames"))
        .hasSize(firsts.length + 1)
        .allSatisfy(
            frame -> {
              assertIsTheFrame(frame, Long.parseLong(frame.get("sensor").asText().substring(3)));
              assertThat(frame.get("time").asText()).matches("1970-01-01T00:00:00.0(399|400).*");
            });
  }

  @Test
  void eachKindOfDamageIsNamedAndCostsNoFrameThatCanBeHad() throws IOException {
    byte[] floats = forms.samples("f32");
    Arrays.fill(floats, 160_000, 160_016, (byte) 0xff);
    byte[] packed = Forms.gzip(forms.samples("i16"));
    Files.write(in.resolve("nan.cf32"), floats);
    Files.write(in.resolve("half.cs16"), Arrays.copyOf(forms.samples("i16"), 100_002));
    Files.write(in.resolve("cut.cs16.gz"), Arrays.copyOf(packed, packed.length - 2000));
    Files.write(in.resolve("signed.cu8"), forms.samples("i8"));
    Files.write(in.resolve("empty.cu8"), new byte[0]);
    Files.writeString(in.resolve("letter.cu8"), "Dear reader, this is no capture.\n".repeat(9));

    Replay replay = Replay.into(folder.resolve("out"), in, "--rate=250k", "--center=868.1M");

    assertThat(replay.status()).isEqualTo(2);
    assertThat(replay.err())
        .containsPattern("warning: .*nan.cf32: 2 of 30000 samples are NaN")
        .containsPattern("warning: .*half.cs16: the last sample is cut short")
        .containsPattern("cut.cs16.gz: its gzip data are cut short")
        .containsPattern("warning: .*signed.cu8: .*give --format cs8")
        .containsPattern("empty.cu8: the file is empty")
        .containsPattern("letter.cu8: it is text, not IQ");
    assertThat(replay.records("frames"))
        .filteredOn(frame -> !frame.get("sensor").asText().equals("signed"))
        .hasSize(3)
        .allSatisfy(frame -> assertIsTheFrame(frame, 0));
  }

  private static void assertIsTheFrame(JsonNode frame, long firstSample) {
    String sensor = frame.get("sensor").asText();
    assertThat(frame.get("payload").asText()).as(sensor).isEqualTo(Forms.PAYLOAD);
    assertThat(frame.get("inverted").asBoolean()).as(sensor).isFalse();
    assertThat(frame.get("start_sample").asLong() - firstSample)
        .as(sensor)
        .isCloseTo(Forms.START, within(2L));
    assertThat(frame.get("frequency_hz").asDouble()).as(sensor).isCloseTo(868.12e6, within(100.0));
    assertThat(frame.get("power_dbfs").asDouble()).as(sensor).isCloseTo(-12, within(0.3));
  }
}
