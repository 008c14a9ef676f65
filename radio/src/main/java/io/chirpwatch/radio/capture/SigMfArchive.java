package io.chirpwatch.radio.capture;

import io.chirpwatch.radio.capture.Container.Data;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.tar.TarFile;

/** Reads the recordings of a tar archive where they lie. It unpacks nothing and follows no link. */
final class SigMfArchive {
  static final String EXTENSION = "sigmf";

  /** Enough for 10,000 files with extended headers. */
  private static final int MAX_HEADER_BYTES = 16 << 20;

  private final ByteReader bytes;
  private final String shown;
  private final Map<String, TarArchiveEntry> members = new LinkedHashMap<>();

  /** Lists the archive. */
  SigMfArchive(ByteReader bytes) throws IOException {
    this.bytes = bytes;
    this.shown = bytes.source().shown();
    if (bytes.source().isPipe()) {
      throw new CaptureException(shown, "an archive cannot be read from a pipe; save it to a file");
    }
    try (TarFile tar =
        new TarFile(
            new Headers(),
            TarConstants.DEFAULT_BLKSIZE,
            TarConstants.DEFAULT_RCDSIZE,
            "UTF-8",
            /* lenient= */ true)) {
      for (TarArchiveEntry entry : tar.getEntries()) {
        if (entry.isFile() && !entry.isLink() && !entry.isSymbolicLink()) {
          members.put(entry.getName(), entry);
        }
      }
    } catch (CaptureException | UncheckedIOException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new CaptureException(shown, "it is not a sound tar archive; copy or pack it again", e);
    }
  }

  /** Reads its recordings. One that is alone goes by the archive's name. */
  List<Container> read(FileName archive, CaptureOptions options, Consumer<CaptureException> refused)
      throws IOException {
    List<String> paths = recordings();
    List<Container> containers = new ArrayList<>();
    for (String path : paths) {
      try {
        containers.add(read(path, archive, paths.size() == 1, options));
      } catch (CaptureException e) {
        refused.accept(e);
      }
    }
    return containers;
  }

  private List<String> recordings() throws IOException {
    List<String> recordings = new ArrayList<>();
    for (String path : members.keySet()) {
      // macOS packs a file's attributes as another, with this prefix.
      if (FileName.of(leaf(path)).extension().equals(SigMf.META) && !leaf(path).startsWith("._")) {
        recordings.add(path);
      }
    }
    if (recordings.isEmpty()) {
      bytes.checkIntact();
      throw new CaptureException(
          shown, "the archive holds no .sigmf-meta, or is cut short; unpack it, or copy it again");
    }
    return recordings;
  }

  private Container read(String path, FileName archive, boolean alone, CaptureOptions options)
      throws IOException {
    String within = alone ? shown : shown + ":" + path;
    Data meta = data(path, within);
    SigMf metadata = SigMf.read(new ByteArrayInputStream(SigMf.bytes(bytes, meta)), within);
    String base = FileName.of(leaf(path)).base();
    String dataset = metadata.dataset();
    String wanted =
        path.substring(0, path.lastIndexOf('/') + 1)
            + (dataset != null ? dataset : base + "." + SigMf.DATA);
    String found =
        members.containsKey(wanted)
            ? wanted
            : members.keySet().stream()
                .filter(wanted::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> metadata.samplesMissing(leaf(wanted)));
    Data data = data(found, within);
    long held = data.source().length() - data.offset();
    if (held < data.length()) {
      metadata.remarks().warn("the archive is cut short within the samples; reading to its end");
      data = new Data(data.source(), data.offset(), held);
    }
    return metadata.describe("SigMF archive", alone ? archive.base() : base, meta, data, options);
  }

  private Data data(String path, String within) throws CaptureException {
    TarArchiveEntry entry = members.get(path);
    if (entry == null || entry.isSparse()) {
      throw new CaptureException(within, "tar stored it as a sparse file; unpack it first");
    }
    return new Data(
        bytes.source(), entry.getDataOffset(), Math.min(entry.getSize(), ByteSource.UNKNOWN - 1));
  }

  private static String leaf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /**
   * The archive as a channel, for listing. It claims to have no end, so that one which is
   * compressed need not be measured first, and one which is cut short is listed as far as it goes.
   */
  private final class Headers implements SeekableByteChannel {
    private long position;
    private long allowance = MAX_HEADER_BYTES;

    @Override
    public int read(ByteBuffer into) throws IOException {
      allowance -= into.remaining();
      if (allowance < 0) {
        throw new CaptureException(shown, "the archive's headers are over 16 MiB; unpack it first");
      }
      byte[] read = bytes.peek(position, into.remaining());
      into.put(read);
      position += read.length;
      return read.length == 0 ? -1 : read.length;
    }

    @Override
    public long position() {
      return position;
    }

    @Override
    public SeekableByteChannel position(long newPosition) {
      position = newPosition;
      return this;
    }

    @Override
    public long size() {
      return ByteSource.UNKNOWN;
    }

    @Override
    public int write(ByteBuffer from) {
      throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
      throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {}
  }
}
