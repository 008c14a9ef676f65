package io.chirpwatch.jobs;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.commons.io.IOUtils;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.connector.sink2.SupportsPreWriteTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.FileUtils;
import org.apache.flink.util.function.ThrowingConsumer;

/**
 * A sink that writes one file of JSON lines, in time order, to any of Flink's file systems.
 *
 * <p>All records go to one subtask, which sorts them on its own disk. So an attempt that fails
 * leaves nothing for the next to count twice, and the file appears whole or not at all.
 *
 * @param <T> a frame, spectrum or alert
 */
final class ResultFile<T extends SpecificRecordBase>
    implements Sink<T>, SupportsPreWriteTopology<T> {
  private static final long serialVersionUID = 1L;

  private final Class<T> type;
  private final Path file;

  /** Tells this job's drafts from any other's. */
  private final UUID job = UUID.randomUUID();

  ResultFile(Class<T> type, Path file) {
    this.type = type;
    this.file = file;
  }

  /** The error for a file that is in the way. */
  static IOException inTheWay(Path file) {
    return new IOException(file + " exists already; move it, or give another --out");
  }

  /**
   * Writes a file under a hidden name, and then renames it. A file that has the name already is
   * never replaced. If it has the same bytes, as an earlier attempt's has, all is well.
   */
  static void publish(Path file, String draftId, ThrowingConsumer<OutputStream, IOException> bytes)
      throws IOException {
    FileSystem system = file.getFileSystem();
    Path draft = draft(file, draftId);
    try {
      try (OutputStream out =
          new BufferedOutputStream(system.create(draft, FileSystem.WriteMode.NO_OVERWRITE))) {
        bytes.accept(out);
      }
      if (system.exists(file)) {
        try (InputStream ours = system.open(draft);
            InputStream theirs = system.open(file)) {
          if (!IOUtils.contentEquals(ours, theirs)) {
            throw new SuppressRestartsException(inTheWay(file));
          }
        }
      } else if (!system.rename(draft, file)) {
        throw new IOException("cannot rename " + draft + " to " + file);
      }
    } finally {
      system.delete(draft, false);
    }
  }

  private static Path draft(Path file, String id) {
    return new Path(file.getParent(), "." + file.getName() + "." + id);
  }

  @Override
  public DataStream<T> addPreWriteTopology(DataStream<T> records) {
    return records.global();
  }

  @Override
  public SinkWriter<T> createWriter(WriterInitContext context) throws IOException {
    return context.getTaskInfo().getIndexOfThisSubtask() == 0
        ? new Writer(context)
        : new DiscardingSink<T>().createWriter(context);
  }

  private final class Writer implements SinkWriter<T> {
    private final int attempt;
    private final java.nio.file.Path scratch;
    private final SortedRuns<T> runs;
    private final SinkWriter<T> sorter;

    Writer(WriterInitContext context) throws IOException {
      attempt = context.getTaskInfo().getAttemptNumber();
      scratch = Files.createTempDirectory("chirpwatch-replay-");
      runs = new SortedRuns<>(type, scratch).linesOnly();
      sorter = runs.createWriter(context);
    }

    @Override
    public void write(T value, Context context) throws IOException, InterruptedException {
      sorter.write(value, context);
    }

    @Override
    public void flush(boolean endOfInput) throws IOException, InterruptedException {
      if (endOfInput) {
        sorter.flush(true);
        for (int lost = 0; lost < attempt; lost++) {
          file.getFileSystem().delete(draft(file, job + "-" + lost), false);
        }
        publish(file, job + "-" + attempt, lines -> runs.merge(lines, value -> {}));
      }
    }

    @Override
    public void close() throws IOException {
      FileUtils.deleteDirectory(scratch.toFile());
    }
  }
}
