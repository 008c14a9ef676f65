package io.chirpwatch.app.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.SigMfCopy;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The files that a replay writes for other tools. */
public final class Exports implements Closeable {
  /** What the user may ask for. */
  public enum Format {
    PCAP,
    SIGMF,
    CSV
  }

  private static final String PCAP = "frames.pcap";
  private static final String FRAMES_CSV = "frames.csv";
  private static final String ALERTS_CSV = "alerts.csv";
  private static final String META = ".sigmf-meta";
  private static final String DATA = ".sigmf-data";

  /** Leaves room for the endings within the 255 bytes of a file's name. */
  private static final int MAX_NAME_BYTES = 220;

  private record Copy(String base, SigMfCopy recording) {}

  private final Set<Format> formats;
  private final Map<String, Copy> copies = new LinkedHashMap<>();
  private final List<RecordWriter<Frame>> frames = new ArrayList<>();
  private final List<RecordWriter<Alert>> alerts = new ArrayList<>();
  private final List<Closeable> files = new ArrayList<>();

  /** Plans the exports of a replay of these captures, or with none, of the IQ topic. */
  public Exports(Set<Format> formats, List<Capture> captures) {
    this.formats = formats;
    if (formats.contains(Format.SIGMF)) {
      if (captures.isEmpty() || captures.stream().anyMatch(Capture::isPipe)) {
        throw CommandException.usage(
            "--export sigmf annotates files, not a pipe or the IQ topic; leave it out");
      }
      Set<String> taken = new HashSet<>();
      captures.forEach(
          each -> copies.put(each.name(), new Copy(base(each, taken), new SigMfCopy(each))));
    }
  }

  /** An archive may name a recording anything, and some file systems ignore letter case. */
  private static String base(Capture capture, Set<String> taken) {
    String name = capture.name().replaceAll("[\\p{Cntrl}/\\\\]|^\\.", "_");
    while (name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
      name = name.substring(0, name.offsetByCodePoints(name.length(), -1));
    }
    String base = name + "-annotated";
    for (int number = 2; !taken.add(base.toLowerCase(Locale.ROOT)); number++) {
      base = name + "-annotated-" + number;
    }
    return base;
  }

  /** The names of the files. */
  public List<String> names() {
    List<String> names = new ArrayList<>();
    if (formats.contains(Format.PCAP)) {
      names.add(PCAP);
    }
    if (formats.contains(Format.CSV)) {
      names.addAll(List.of(FRAMES_CSV, ALERTS_CSV));
    }
    copies.values().forEach(copy -> names.addAll(List.of(copy.base + META, copy.base + DATA)));
    return names;
  }

  /** Whether a file that a replay wrote is part of an annotated recording. */
  public static boolean isRecording(String name) {
    return name.endsWith(META) || name.endsWith(DATA);
  }

  /** Begins the files, in a folder that has none of them. */
  public void begin(Path folder) throws IOException {
    requireRoom(folder.toFile());
    if (formats.contains(Format.PCAP)) {
      frames.add(new LoRaTap(closedLater(create(folder.resolve(PCAP)))));
    }
    if (formats.contains(Format.CSV)) {
      frames.add(Csv.frames(closedLater(text(folder.resolve(FRAMES_CSV)))));
      alerts.add(Csv.alerts(closedLater(text(folder.resolve(ALERTS_CSV)))));
    }
  }

  /** The samples are copied last, and a full disk would then cost the whole replay. */
  private void requireRoom(File folder) {
    long bytes = copies.values().stream().mapToLong(copy -> copy.recording.knownBytes()).sum();
    // A size of zero means that it is not known.
    if (folder.getTotalSpace() > 0 && folder.getUsableSpace() < bytes) {
      throw CommandException.failed(
          "--export sigmf copies %d MiB of samples, and %s has %d MiB free; make room, or give another --out"
              .formatted(
                  1 + ((bytes - 1) >> 20), folder.getParent(), folder.getUsableSpace() >> 20),
          null);
    }
  }

  /** Adds a frame. */
  public void add(Frame frame) {
    write(frames, frame);
    Copy copy = copies.get(frame.getSensor());
    if (copy != null) {
      copy.recording.mark(Annotations.of(frame));
    }
  }

  /** Adds an alert. */
  public void add(Alert alert) {
    write(alerts, alert);
  }

  /** Completes the files. */
  public void finish(Path folder) throws IOException {
    close();
    for (Copy copy : copies.values()) {
      copy.recording.write(folder.resolve(copy.base + META), folder.resolve(copy.base + DATA));
    }
  }

  @Override
  public void close() throws IOException {
    while (!files.isEmpty()) {
      files.remove(0).close();
    }
  }

  private <T extends Closeable> T closedLater(T file) {
    files.add(file);
    return file;
  }

  private static OutputStream create(Path file) throws IOException {
    return new BufferedOutputStream(Files.newOutputStream(file, CREATE_NEW));
  }

  private static Writer text(Path file) throws IOException {
    return new OutputStreamWriter(create(file), UTF_8);
  }

  private static <T> void write(List<RecordWriter<T>> writers, T value) {
    try {
      for (RecordWriter<T> writer : writers) {
        writer.write(value);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
