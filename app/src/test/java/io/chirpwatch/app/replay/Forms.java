package io.chirpwatch.app.replay;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import io.chirpwatch.radio.phy.Transmitter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** One frame at 868.12 MHz, saved in every form that recorders use. */
public final class Forms {
  public static final String PAYLOAD = "c0ffee";
  public static final int START = 10_000;

  private static final int COUNT = 30_000;
  private static final String TUNED = "_868.1M_250k";

  private final Path folder;
  private final List<String> sensors = new ArrayList<>();
  private final float[] values = new float[2 * COUNT];

  public Forms(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    float[] re = new float[COUNT];
    float[] im = new float[COUNT];
    new Transmitter(7, 125e3)
        .transmit(HexFormat.of().parseHex(PAYLOAD), 250e3, START, 20e3, 0.25)
        .render(0, COUNT, re, im);
    Random random = new Random(1);
    for (int i = 0; i < values.length; i++) {
      values[i] = (i % 2 == 0 ? re : im)[i / 2] + 0.03f * (float) random.nextGaussian();
    }
  }

  /** Writes them all, and returns the names of their sensors. */
  public List<String> writeAll() throws IOException {
    for (String type : "u8 i8 u16 i16 u32 i32 f32 f64".split(" ", -1)) {
      for (String order : type.endsWith("8") ? List.of("") : List.of("_le", "_be")) {
        sigMf("c" + type + order, "c" + type + order, "", "", samples(type + order));
      }
    }
    writeLayouts();
    writeWavs();
    for (String pair : "CU8=u8 cs8=i8 Cs16=i16 cf32=f32 cf64=f64 complex32u=u16".split(" ", -1)) {
      String[] names = pair.split("=", -1);
      write("raw " + names[1] + TUNED, "." + names[0], samples(names[1]));
    }
    write("gqrx_20260101_120000_868100000_250000_fc", ".raw", samples("f32"));
    write("gzip" + TUNED, ".cu8.gz", gzip(samples("u8")));
    write("zstd" + TUNED, ".CS16.ZST", Zstd.compress(samples("i16")));
    return sensors;
  }

  private void writeLayouts() throws IOException {
    byte[] bytes = samples("i16");
    ByteBuffer headed = ByteBuffer.allocate(bytes.length + 3 + 5 + 7);
    int cut = 4 * (START + 3000);
    headed.position(3).put(bytes, 0, cut).position(cut + 8).put(bytes, cut, bytes.length - cut);
    Files.write(folder.resolve("packets.bin"), headed.array());
    String dataset = ", \"core:dataset\": \"packets.bin\", \"core:trailing_bytes\": 7";
    String headers =
        ", \"core:header_bytes\": 3}, {\"core:header_bytes\": 5, \"core:sample_start\": " + cut / 4;
    write("headers", ".sigmf-meta", meta("ci16_le", dataset, headers).getBytes(UTF_8));

    ByteBuffer two = ByteBuffer.allocate(2 * bytes.length);
    for (int at = 0; at < bytes.length; at += 4) {
      two.put(bytes, at, 4).put(bytes, at, 4);
    }
    sigMf("two", "ci16_le", ", \"core:num_channels\": 2", "", two.array());
    sensors.remove("two");
    sensors.addAll(List.of("two-ch0", "two-ch1"));

    String edited = "\uFEFF" + meta("CI16_LE", "", "").replace("core:", "Core:") + "\r\n";
    Files.write(folder.resolve("edited.SIGMF-DATA"), bytes);
    write("edited", ".SIGMF-META", edited.getBytes(UTF_16LE));
    Files.write(folder.resolve("packed.sigmf-data.zst"), Zstd.compress(bytes));
    write("packed", ".sigmf-meta", meta("ci16_le", "", "").getBytes(UTF_8));

    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(archive)) {
      for (String kind : List.of("data", "meta")) {
        byte[] member = kind.equals("data") ? bytes : meta("ci16_le", "", "").getBytes(UTF_8);
        TarArchiveEntry entry = new TarArchiveEntry("inner/inner.sigmf-" + kind);
        entry.setSize(member.length);
        tar.putArchiveEntry(entry);
        tar.write(member);
        tar.closeArchiveEntry();
      }
    }
    write("archive", ".sigmf", archive.toByteArray());
    write("packed archive", ".sigmf.gz", gzip(archive.toByteArray()));
  }

  private void writeWavs() throws IOException {
    for (String type : "u8 i16 i24 i32 f32 f64".split(" ", -1)) {
      write("wav " + type + "_868100kHz", ".wav", wav(type, false, null));
    }
    write("killed early_868100kHz", ".WAV", wav("i16", false, 0));
    write("killed late_868100kHz", ".wav", wav("i16", false, 1 << 30));
    write("killed and packed_868100kHz", ".wav.gz", gzip(wav("i16", false, 0)));
    write("rf64 extensible auxi", ".wav", wav("i24", true, -1));
  }

  private byte[] wav(String type, boolean elaborate, Integer statedLength) {
    byte[] data = samples(type);
    int size = data.length / COUNT;
    short tag = (short) (type.startsWith("f") ? 3 : 1);
    ByteBuffer file = ByteBuffer.allocate(data.length + 300).order(ByteOrder.LITTLE_ENDIAN);
    file.put(ascii(elaborate ? "RF64" : "RIFF")).putInt(36 + data.length).put(ascii("WAVE"));
    if (elaborate) {
      file.put(ascii("ds64")).putInt(28).putLong(0).putLong(data.length).putLong(COUNT).putInt(0);
      file.put(ascii("auxi")).putInt(36).put(new byte[32]).putInt(868_100_000);
      file.put(ascii("what")).putInt(3).putInt(0);
    }
    file.put(ascii("fmt ")).putInt(elaborate ? 40 : 16).putShort(elaborate ? (short) 0xfffe : tag);
    file.putShort((short) 2).putInt(250_000).putInt(250_000 * size);
    file.putShort((short) size).putShort((short) (4 * size));
    if (elaborate) {
      file.putShort((short) 22).putShort((short) (4 * size)).putInt(3).putShort(tag);
      file.put(new byte[14]);
    }
    file.put(ascii("data")).putInt(statedLength == null ? data.length : statedLength).put(data);
    return Arrays.copyOf(file.array(), file.position());
  }

  /** The samples in a type such as {@code u8} or {@code f32_be}. */
  public byte[] samples(String type) {
    int bits = Integer.parseInt(type.replaceAll("\\D", ""));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (float value : values) {
      long code =
          switch (type.charAt(0)) {
            case 'f' -> bits == 32 ? Float.floatToIntBits(value) : Double.doubleToLongBits(value);
            case 'i' -> Math.round(Math.scalb((double) value, bits - 1));
            default -> (long) Math.scalb(value + 1.0, bits - 1);
          };
      for (int shift = 0; shift < bits; shift += 8) {
        bytes.write((int) (code >> (type.endsWith("_be") ? bits - 8 - shift : shift)));
      }
    }
    return bytes.toByteArray();
  }

  /** Writes a SigMF pair, with more fields for "global" and the first capture after commas. */
  public Path sigMf(String name, String datatype, String global, String capture, byte[] data)
      throws IOException {
    Files.write(folder.resolve(name + ".sigmf-data"), data);
    return write(name, ".sigmf-meta", meta(datatype, global, capture).getBytes(UTF_8));
  }

  private static String meta(String datatype, String global, String capture) {
    return """
        {"global": {"core:datatype": "%s", "core:sample_rate": 250000%s},
         "captures": [{"core:sample_start": 0, "core:frequency": 868100000%s}]}
        """
        .formatted(datatype, global, capture);
  }

  private Path write(String sensor, String extension, byte[] bytes) throws IOException {
    sensors.add(sensor);
    return Files.write(folder.resolve(sensor + extension), bytes);
  }

  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static byte[] ascii(String text) {
    return text.getBytes(US_ASCII);
  }
}
