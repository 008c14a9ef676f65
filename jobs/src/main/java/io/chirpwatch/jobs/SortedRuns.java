package io.chirpwatch.jobs;

import io.chirpwatch.schemas.TrustedClasses;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.util.IOUtils;
import org.apache.flink.util.function.ThrowingConsumer;

/**
 * A sink that puts results in time order in bounded memory, by merge sort: each subtask writes
 * sorted runs to a folder, and {@link #merge} reads them back as one.
 *
 * @param <T> a frame, spectrum or alert
 */
final class SortedRuns<T extends SpecificRecordBase> implements Sink<T> {
  static {
    TrustedClasses.install();
  }

  /** Time first; the rest makes the order total, so that it is the same in every run. */
  private static final Comparator<SpecificRecordBase> ORDER =
      Comparator.comparing((SpecificRecordBase each) -> (Instant) each.get("time"))
          .thenComparing(each -> (String) each.get("sensor"))
          .thenComparing(each -> each.hasField("id") ? (String) each.get("id") : "");

  private static final long serialVersionUID = 1L;

  private final Class<T> type;
  private final File folder;
  private final int runLength;

  /** Makes a sink whose subtasks each hold up to {@code runLength} records. */
  SortedRuns(Class<T> type, Path folder, int runLength) {
    this.type = type;
    this.folder = folder.toAbsolutePath().toFile();
    this.runLength = runLength;
  }

  @Override
  public SinkWriter<T> createWriter(WriterInitContext context) {
    return new Writer();
  }

  /** Gives out every record written, in order. */
  void merge(ThrowingConsumer<T, IOException> out) throws IOException {
    List<DataFileReader<T>> runs = new ArrayList<>();
    PriorityQueue<Head<T>> heads = new PriorityQueue<>(Comparator.comparing(Head::value, ORDER));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder.toPath(), prefix() + "*")) {
      for (Path file : files) {
        DataFileReader<T> run =
            new DataFileReader<>(file.toFile(), new SpecificDatumReader<>(type));
        runs.add(run);
        heads.add(new Head<>(run.next(), run));
      }
      while (!heads.isEmpty()) {
        Head<T> head = heads.remove();
        out.accept(head.value());
        if (head.run().hasNext()) {
          heads.add(new Head<>(head.run().next(), head.run()));
        }
      }
    } finally {
      IOUtils.closeAllQuietly(runs);
    }
  }

  private String prefix() {
    return type.getSimpleName() + "-";
  }

  private record Head<T>(T value, DataFileReader<T> run) {}

  private final class Writer implements SinkWriter<T> {
    private final List<T> held = new ArrayList<>();

    @Override
    public void write(T value, Context context) throws IOException {
      held.add(value);
      if (held.size() >= runLength) {
        flush(false);
      }
    }

    @Override
    public void flush(boolean endOfInput) throws IOException {
      if (held.isEmpty()) {
        return;
      }
      held.sort(ORDER);
      File file = Files.createTempFile(folder.toPath(), prefix(), ".avro").toFile();
      try (DataFileWriter<T> run = new DataFileWriter<>(new SpecificDatumWriter<>(type))) {
        run.create(held.get(0).getSchema(), file);
        for (T value : held) {
          run.append(value);
        }
      }
      held.clear();
    }

    @Override
    public void close() {}
  }
}
