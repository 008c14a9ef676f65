package io.chirpwatch.radio.capture;

import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The captures in some files and folders. A file that cannot be used costs the others nothing. */
public final class Batch {
  private final CaptureOptions options;
  private final List<Opened> opened = new ArrayList<>();
  private final Set<Path> visited = new HashSet<>();
  private final List<Capture> captures = new ArrayList<>();
  private final Map<String, CaptureException> refusals = new LinkedHashMap<>();
  private final Set<Path> skipped = new LinkedHashSet<>();

  /** What one path gave. */
  private record Opened(Path path, List<Capture> captures, List<CaptureException> refusals) {}

  private Batch(CaptureOptions options) {
    this.options = options;
  }

  /** Opens files, pipes, {@code -} for standard input, and all that lies in and below folders. */
  public static Batch open(List<Path> paths, CaptureOptions options) {
    Batch batch = new Batch(options);
    paths.forEach(batch::add);
    batch.settle();
    return batch;
  }

  /** Those that can be read, each once, and each with a name of its own. */
  public List<Capture> captures() {
    return List.copyOf(captures);
  }

  /** One for each file or recording that cannot. */
  public List<CaptureException> refusals() {
    return List.copyOf(refusals.values());
  }

  /** The files in folders whose names are not those of captures. */
  public List<Path> skipped() {
    return List.copyOf(skipped);
  }

  private void add(Path path) {
    if (!visited.add(path.toAbsolutePath())) {
      return;
    }
    Opened result = new Opened(path, new ArrayList<>(), new ArrayList<>());
    try {
      if (Files.isDirectory(path) && addFolder(path)) {
        return;
      } else if (FileName.of(path).extension().equals(SigMfFiles.COLLECTION)
          && Files.exists(path)) {
        SigMfFiles.collection(path).forEach(this::add);
        return;
      }
      for (Container container : Containers.read(path, options, result.refusals::add)) {
        try {
          result.captures.addAll(Describer.captures(container, options));
        } catch (CaptureException e) {
          result.refusals.add(e);
        }
      }
    } catch (IOException | InvalidPathException e) {
      result.refusals.add(refusal(path, e));
    }
    opened.add(result);
  }

  /** Says whether anything in it is meant as a capture. Links to folders are not followed. */
  private boolean addFolder(Path folder) throws IOException {
    List<Path> files;
    try (Stream<Path> listed = Files.list(folder)) {
      files = listed.sorted().toList();
    }
    boolean any = false;
    for (Path file : files) {
      if (String.valueOf(file.getFileName()).startsWith(".")) {
        continue;
      }
      if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS) && Files.isReadable(file)) {
        any |= addFolder(file);
      } else if (FileName.of(file).suggestsCapture()
          && (Files.isRegularFile(file) || !Files.exists(file))) {
        add(file);
        any = true;
      } else {
        skipped.add(file);
      }
    }
    return any;
  }

  private static CaptureException refusal(Path path, Exception cause) {
    if (cause instanceof CaptureException refusal) {
      return refusal;
    } else if (cause instanceof AccessDeniedException denied) {
      return new CaptureException(denied.getFile(), "permission denied; make it readable", cause);
    }
    String reason = cause.getMessage() == null ? "it ends too soon" : cause.getMessage();
    return new CaptureException(
        path.toString(), "cannot be read (" + reason + "); check the file", cause);
  }

  /** A shell's * and a folder name both the metadata and the samples of a SigMF recording. */
  private void settle() {
    Set<URI> described = new HashSet<>();
    for (Opened each : opened) {
      each.captures.stream().filter(Batch::isSigMf).forEach(one -> described.add(location(one)));
    }
    skipped.removeIf(file -> isAmong(described, file));
    Set<List<Object>> seen = new HashSet<>();
    for (Opened each : opened) {
      if (each.captures.stream().anyMatch(Batch::isSigMf) || !isAmong(described, each.path)) {
        each.refusals.forEach(
            refusal -> refusals.putIfAbsent(String.valueOf(refusal.getMessage()), refusal));
        for (Capture capture : each.captures) {
          if (seen.add(
              List.of(location(capture), capture.segments(), capture.layout().channel()))) {
            captures.add(capture);
          }
        }
      }
    }
    nameApart();
  }

  private static boolean isSigMf(Capture capture) {
    return capture.container().startsWith("SigMF");
  }

  private static URI location(Capture capture) {
    return capture.layout().source().location();
  }

  private static boolean isAmong(Set<URI> locations, Path file) {
    try {
      return locations.contains(file.toRealPath().toUri());
    } catch (IOException missing) {
      return false;
    }
  }

  /** The second {@code roof} becomes {@code roof-2}, or the next such name that no file has. */
  private void nameApart() {
    Set<String> taken = new HashSet<>();
    captures.forEach(capture -> taken.add(capture.name()));
    Set<String> given = new HashSet<>();
    captures.replaceAll(
        capture -> {
          Capture named = capture;
          boolean free = given.add(capture.name());
          for (int number = 2; !free; number++) {
            named = capture.renamed(capture.baseName() + "-" + number);
            free = taken.add(named.name());
          }
          return named;
        });
  }
}
