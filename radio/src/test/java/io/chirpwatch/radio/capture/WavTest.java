package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.Opened.assertRefused;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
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
    Arrays.fill(SAMPLES, (byte) 0x3e);
    for (int i = 0; i < SAMPLES.length; i += 2) {
      SAMPLES[i] = (byte) (91 * i);
    }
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
    assertThat(Opened.bytes(capture)).isEqualTo(SAMPLES);
  }

  @Test
  void otherChunksAreSteppedOverWithTheirPadding() throws IOException {
    byte[] decoy = chunk("JUNK", "data!".getBytes(US_ASCII));
    Path path = wav(decoy, fmt(1, 2, 16), decoy, chunk("data", SAMPLES), chunk("LIST", SAMPLES));

    Capture capture = Captures.open(path, CaptureOptions.NONE);

    assertThat(Opened.bytes(capture)).isEqualTo(SAMPLES);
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

    assertThat(Opened.bytes(capture)).isEqualTo(SAMPLES);
    assertThat(capture.warnings()).singleElement().asString().contains("holds 48");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 16, 1 channel",
    "1, 3, 16, 3 channels",
    "1, 2, 64, 64-bit integer",
    "7, 2, 8, compressed"
  })
  void otherEncodingsAreRefusedByName(int encoding, int channels, int bits, String cause)
      throws IOException {
    Path path = wav(fmt(encoding, channels, bits), chunk("data", SAMPLES));
    assertRefused(path, CaptureOptions.NONE, cause);
  }

  @Test
  void quietSamplesAreNotTakenForAChunk() throws IOException {
    byte[] data = chunk("data", "~~}~\0\0\0\0~}~~".getBytes(US_ASCII));
    littleEndian(data).putInt(4, 0);

    assertThat(Captures.open(wav(fmt(1, 2, 8), data), CaptureOptions.NONE).sampleCount())
        .isEqualTo(6);
  }

  @Test
  void auxiGivesCentreAndStartBeforeOrAfterTheSamplesAndAsXml() throws IOException {
    ByteBuffer fields = littleEndian(new byte[164]);
    for (int field : new int[] {2026, 1, 6, 31, 12, 5, 7, 0}) {
      fields.putShort((short) field);
    }
    byte[] binary = chunk("auxi", fields.putInt(32, (int) 2_403_000_000L).array());
    String text =
        "<?xml version=\"1.0\"?><SDR-XML-Root><Definition RadioCenterFreq=\"2403000000\""
            + " UTCSeconds=\"1769861107\"/></SDR-XML-Root>";
    byte[] xml = chunk("auxi", text.getBytes(UTF_16LE));
    byte[] data = chunk("data", SAMPLES);

    for (byte[][] chunks : new byte[][][] {{binary, data}, {data, binary}, {xml, data}}) {
      Capture capture =
          Captures.open(wav(fmt(1, 2, 16), chunks[0], chunks[1]), CaptureOptions.NONE);

      assertThat(capture.centerHz()).isEqualTo(2403e6);
      assertThat(capture.start()).isEqualTo("2026-01-31T12:05:07Z");
      assertThat(Opened.bytes(capture)).isEqualTo(SAMPLES);
    }
  }

  @Test
  void fourChannelsAreTwoCaptures() throws IOException {
    Path path = wav(fmt(1, 4, 8), chunk("data", new byte[] {1, 2, 3, 4, 5, 6, 7, 8}));

    assertThat(Opened.bytes(Batch.open(List.of(path), CaptureOptions.NONE).captures().get(1)))
        .containsExactly(3, 4, 7, 8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"RF64", "RIFF"})
  void aFileOverFourGibibytesIsReadToTheEndOfItsSamples(String kind) throws IOException {
    long length = 5L << 30;
    byte[] ds64 = chunk("ds64", littleEndian(new byte[28]).putLong(8, length).array());
    byte[] data = chunk("data", new byte[0]);
    littleEndian(data).putInt(4, kind.equals("RF64") ? -1 : (int) length);
    Path path = kind.equals("RF64") ? wav(ds64, fmt(1, 2, 8), data) : wav(fmt(1, 2, 8), data);
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.writeBytes(kind);
      file.seek(file.length() + length - 2);
      file.write(new byte[] {1, 2});
      file.write(chunk("LIST", SAMPLES));
    }

    Capture capture = Captures.open(path, CaptureOptions.NONE);

    assertThat(capture.warnings()).isEmpty();
    try (CaptureReader reader = new CaptureReader(capture)) {
      assertThat(reader.read(length / 2 - 1, 100)).containsExactly(1, 2);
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
