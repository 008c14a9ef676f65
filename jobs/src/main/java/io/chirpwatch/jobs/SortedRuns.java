package io.chirpwatch.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chirpwatch.schemas.JsonLines;
import io.chirpwatch.schemas.TrustedClasses;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.util.IOUtils;

/**
 * A sink that puts results in time order in bounded memory, by merge sort: each subtask writes
 * sorted runs to a folder, and {@link #merge} reads them back as one. The subtasks also render the
 * JSON lines, which would otherwise take one core while the others idle.
 *
 * @param <T> a frame, spectrum or alert
 */
final class SortedRuns<T extends SpecificRecordBase> implements Sink<T> {
  static {
    TrustedClasses.install();
  }

  /** Time first; the rest makes the order total, so that it is the same in every run. */
  private static final Comparator<Entry> ORDER =
      Comparator.comparingLong(Entry::timeUs).thenComparing(Entry::sensor).thenComparing(Entry::id);

  private static final int RUN_BYTES = 16 << 20;
  private static final long serialVersionUID = 1L;

  private final Class<T> type;
  private final File folder;
  private final boolean keepsRecords;
  private final int runBytes;

  private SortedRuns(Class<T> type, File folder, boolean keepsRecords, int runBytes) {
    this.type = type;
    this.folder = folder;
    this.keepsRecords = keepsRecords;
    this.runBytes = runBytes;
  }

  SortedRuns(Class<T> type, Path folder) {
    this(type, folder.toAbsolutePath().toFile(), /* keepsRecords= */ true, RUN_BYTES);
  }

  /** The same, but {@link #merge} gives only the lines. */
  SortedRuns<T> linesOnly() {
    return new SortedRuns<>(type, folder, /* keepsRecords= */ false, runBytes);
  }

  /** The same, but each subtask holds about this much at most. */
  SortedRuns<T> withRunBytes(int bytes) {
    return new SortedRuns<>(type, folder, keepsRecords, bytes);
  }

  @Override
  public SinkWriter<T> createWriter(WriterInitContext context) {
    return new Writer();
  }

  /** Gives out every line and record written, in order. */
  void merge(OutputStream lines, Consumer<T> records) throws IOException {
    SpecificDatumReader<T> reader = new SpecificDatumReader<>(type);
    List<InputStream> runs = new ArrayList<>();
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::entry, ORDER));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder.toPath(), prefix() + "*")) {
      for (Path file : files) {
        InputStream in = Files.newInputStream(file);
        runs.add(in);
        BinaryDecoder run = DecoderFactory.get().binaryDecoder(in, null);
        heads.add(new Head(Entry.read(run), run));
      }
      while (!heads.isEmpty()) {
        Head head = heads.remove();
        lines.write(head.entry.line);
        if (keepsRecords) {
          records.accept(
              reader.read(null, DecoderFactory.get().binaryDecoder(head.entry.avro, null)));
        }
        if (!head.run.isEnd()) {
          heads.add(new Head(Entry.read(head.run), head.run));
        }
      }
    } finally {
      IOUtils.closeAllQuietly(runs);
    }
  }

  private String prefix() {
    return type.getSimpleName() + "-";
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared whole.
  private record Entry(long timeUs, String sensor, String id, byte[] line, byte[] avro) {
    static Entry read(Decoder in) throws IOException {
      return new Entry(in.readLong(), in.readString(), in.readString(), bytes(in), bytes(in));
    }

    private static byte[] bytes(Decoder in) throws IOException {
      byte[] bytes = new byte[in.readInt()];
      in.readFixed(bytes);
      return bytes;
    }

    void write(Encoder out) throws IOException {
      out.writeLong(timeUs);
      out.writeString(sensor);
      out.writeString(id);
      for (byte[] bytes : List.of(line, avro)) {
        out.writeInt(bytes.length);
        out.writeFixed(bytes);
      }
    }
  }

  private record Head(Entry entry, BinaryDecoder run) {}

  private final class Writer implements SinkWriter<T> {
    private final SpecificDatumWriter<T> writer = new SpecificDatumWriter<>(type);
    private final List<Entry> held = new ArrayList<>();
    private long heldBytes;

    @Override
    public void write(T value, Context context) throws IOException {
      ByteArrayOutputStream avro = new ByteArrayOutputStream();
      if (keepsRecords) {
        writer.write(value, EncoderFactory.get().directBinaryEncoder(avro, null));
      }
      Entry entry =
          new Entry(
              Micros.of((Instant) value.get("time")),
              (String) value.get("sensor"),
              value.hasField("id") ? (String) value.get("id") : "",
              (JsonLines.render(value) + "\n").getBytes(UTF_8),
              avro.toByteArray());
      held.add(entry);
      heldBytes += entry.line.length + entry.avro.length;
      if (heldBytes >= runBytes) {
        flush(false);
      }
    }

    @Override
    public void flush(boolean endOfInput) throws IOException {
      if (held.isEmpty()) {
        return;
      }
      held.sort(ORDER);
      Path file = Files.createTempFile(folder.toPath(), prefix(), ".run");
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
        Encoder run = EncoderFactory.get().directBinaryEncoder(out, null);
        for (Entry entry : held) {
          entry.write(run);
        }
      }
      held.clear();
      heldBytes = 0;
    }

    @Override
    public void close() {}
  }
}
