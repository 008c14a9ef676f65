package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.RawCaptureTest.assertRefused;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WavTest {
  private static final byte[] SAMPLES = new byte[48];

  static {
    new Random(1).nextBytes(SAMPLES);
  }

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"PCM_UNSIGNED, 8, CU8", "PCM_SIGNED, 16, CS16", "PCM_FLOAT, 32, CF32"})
  void filesFromTheJdksWriterAreRead(String encoding, int bits, SampleFormat format)
      throws IOException {
    Path path = folder.resolve("baseband_868100000Hz_12-00-00_31-01-2026.wav");
    AudioFormat audio =
        new AudioFormat(new AudioFormat.Encoding(encoding), 2e6f, bits, 2, bits / 4, 2e6f, false);
    AudioSystem.write(
        new AudioInputStream(new ByteArrayInputStream(SAMPLES), audio, SAMPLES.length / (bits / 4)),
        AudioFileFormat.Type.WAVE,
        path.toFile());

    Capture capture = Captures.open(path, CaptureOptions.NONE);

    assertThat(capture.format()).isEqualTo(format);
    assertThat(capture.rateHz()).isEqualTo(2e6);
    assertThat(capture.centerHz()).isEqualTo(868.1e6);
    assertThat(capture.start()).isEqualTo("2026-01-31T12:00:00Z");
    assertThat(samples(capture)).isEqualTo(SAMPLES);
  }

  @Test
  void otherChunksAreSteppedOverWithTheirPadding() throws IOException {
    byte[] decoy = chunk("JUNK", "data!".getBytes(US_ASCII));
    Path path = wav(decoy, fmt(1, 2, 16), decoy, chunk("data", SAMPLES), chunk("LIST", SAMPLES));

    Capture capture = Captures.open(path, CaptureOptions.NONE);

    assertThat(samples(capture)).isEqualTo(SAMPLES);
    assertThat(capture.warnings()).isEmpty();
  }

  @Test
  void anExtensibleHeaderGivesItsSubFormat() throws IOException {
    byte[] body = Arrays.copyOfRange(fmt(0xfffe, 2, 32), 8, 48);
    body[24] = 3;
    Path path = wav(chunk("fmt ", body), chunk("data", SAMPLES));

    assertThat(Captures.open(path, CaptureOptions.NONE).format()).isEqualTo(SampleFormat.CF32);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 8, 4000, -1})
  void aKilledRecordersLengthLosesNoSamples(int stated) throws IOException {
    byte[] data = chunk("data", SAMPLES);
    littleEndian(data).putInt(4, stated);

    Capture capture = Captures.open(wav(fmt(1, 2, 16), data), CaptureOptions.NONE);

    assertThat(samples(capture)).isEqualTo(SAMPLES);
    assertThat(capture.warnings()).singleElement().asString().contains("holds 48");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 16, 1 channel",
    "1, 4, 16, 4 channels",
    "1, 2, 24, 24-bit integer",
    "1, 2, 32, 32-bit integer",
    "3, 2, 64, 64-bit float",
    "7, 2, 8, compressed"
  })
  void otherEncodingsAreRefusedByName(int encoding, int channels, int bits, String cause)
      throws IOException {
    Path path = wav(fmt(encoding, channels, bits), chunk("data", SAMPLES));
    assertRefused(path, CaptureOptions.NONE, cause);
  }

  @Test
  void rf64IsRefusedByName() throws IOException {
    Path path = Files.writeString(folder.resolve("big.wav"), "RF64....WAVEds64");
    assertRefused(path, CaptureOptions.NONE, "RF64");
  }

  @Test
  void damageGivesARefusalOrSamplesInsideTheFile() throws IOException {
    Path path = wav(fmt(1, 2, 16), chunk("data", SAMPLES));
    byte[] clean = Files.readAllBytes(path);
    Random random = new Random(2);
    int refused = 0;
    for (int trial = 0; trial < 500; trial++) {
      byte[] damaged = clean.clone();
      damaged[random.nextInt(44)] = (byte) random.nextInt();
      Files.write(path, Arrays.copyOf(damaged, 1 + random.nextInt(clean.length)));
      try {
        assertThat(samples(Captures.open(path, CaptureOptions.NONE))).isNotEmpty();
      } catch (CaptureException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 450);
  }

  private static byte[] samples(Capture capture) throws IOException {
    try (CaptureReader reader = new CaptureReader(capture)) {
      return reader.read(0, 1000);
    }
  }

  private Path wav(byte[]... chunks) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.write("WAVE".getBytes(US_ASCII));
    for (byte[] chunk : chunks) {
      body.write(chunk);
    }
    return Files.write(folder.resolve("iq.wav"), chunk("RIFF", body.toByteArray()));
  }

  private static byte[] fmt(int encoding, int channels, int bits) {
    int frameBytes = channels * bits / 8;
    ByteBuffer body = littleEndian(new byte[16]);
    body.putShort((short) encoding).putShort((short) channels).putInt(1_000_000);
    body.putInt(1_000_000 * frameBytes).putShort((short) frameBytes).putShort((short) bits);
    return chunk("fmt ", body.array());
  }

  private static byte[] chunk(String id, byte[] body) {
    ByteBuffer chunk = littleEndian(new byte[8 + body.length + body.length % 2]);
    return chunk.put(id.getBytes(US_ASCII)).putInt(body.length).put(body).array();
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
