package io.chirpwatch.radio.capture;

import io.chirpwatch.radio.capture.CapturePath.Kind;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The captures in some files and folders. A file that cannot be used costs the others nothing. */
public final class Batch {
  private final CaptureOptions options;
  private final Predicate<CapturePath> unwanted;
  private final List<Opened> opened = new ArrayList<>();
  private final Set<URI> visited = new HashSet<>();
  private final List<Capture> captures = new ArrayList<>();
  private final Map<String, CaptureException> refusals = new LinkedHashMap<>();
  private final Set<CapturePath> skipped = new LinkedHashSet<>();

  /** The real paths of the files, filled in when first asked for. */
  private final Set<URI> read = new HashSet<>();

  /** What one path gave. */
  private record Opened(
      CapturePath path, List<Capture> captures, List<CaptureException> refusals) {}

  private Batch(List<CapturePath> paths, CaptureOptions options, Predicate<CapturePath> unwanted) {
    this.options = options;
    this.unwanted = unwanted;
    paths.forEach(this::add);
    settle();
  }

  /** Opens files, pipes, {@code -} for standard input, and all that lies in and below folders. */
  public static Batch open(List<Path> paths, CaptureOptions options) {
    return open(paths, options, file -> false);
  }

  /** The same, but a search of a folder skips the files that are unwanted. */
  public static Batch open(List<Path> paths, CaptureOptions options, Predicate<Path> unwanted) {
    return new Batch(
        paths.stream().map(CapturePath::of).toList(),
        options,
        file -> unwanted.test(Path.of(file.uri())));
  }

  /** Opens files and folders in any file system. */
  public static Batch of(List<CapturePath> paths, CaptureOptions options) {
    return new Batch(paths, options, file -> false);
  }

  /** Those that can be read, each once, and each with a name of its own. */
  public List<Capture> captures() {
    return List.copyOf(captures);
  }

  /** One for each file or recording that cannot. */
  public List<CaptureException> refusals() {
    return List.copyOf(refusals.values());
  }

  /** The files in folders that are unwanted, or whose names are not those of captures. */
  public List<CapturePath> skipped() {
    return List.copyOf(skipped);
  }

  /** Whether this file was opened for the batch, whatever came of it. */
  public boolean reads(Path file) {
    if (read.isEmpty()) {
      for (Opened each : opened) {
        location(each.path).ifPresent(read::add);
        for (Capture capture : each.captures) {
          read.add(location(capture));
          Optional.ofNullable(capture.metadata())
              .ifPresent(own -> read.add(own.source().location()));
        }
      }
    }
    return isAmong(read, CapturePath.of(file));
  }

  private void add(CapturePath path) {
    if (!visited.add(path.uri())) {
      return;
    }
    Opened result = new Opened(path, new ArrayList<>(), new ArrayList<>());
    try {
      if (path.kind() == Kind.FOLDER && addFolder(path)) {
        return;
      } else if (FileName.of(path).extension().equals(SigMfFiles.COLLECTION)
          && path.kind() != Kind.MISSING) {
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
  private boolean addFolder(CapturePath folder) throws IOException {
    boolean any = false;
    for (CapturePath file : folder.list()) {
      if (file.name().startsWith(".")) {
        continue;
      }
      Kind kind = file.kind();
      if (kind == Kind.FOLDER && !file.isLink()) {
        any |= addSubfolder(file);
      } else if (mayBeCapture(file, kind) && !unwanted.test(file)) {
        add(file);
        any = true;
      } else {
        skipped.add(file);
      }
    }
    return any;
  }

  private static boolean mayBeCapture(CapturePath file, Kind kind) {
    return switch (kind) {
      case FILE, MISSING -> FileName.of(file).suggestsCapture();
      // Whatever its name, it may be a folder of them.
      case FORBIDDEN -> !file.isLink() || FileName.of(file).suggestsCapture();
      case FOLDER, PIPE -> false;
    };
  }

  /** One that cannot be listed may hold captures, so it is refused and not passed over. */
  private boolean addSubfolder(CapturePath folder) {
    try {
      return addFolder(folder);
    } catch (IOException e) {
      opened.add(new Opened(folder, List.of(), List.of(refusal(folder, e))));
      return true;
    }
  }

  private static CaptureException refusal(CapturePath path, Exception cause) {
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

  private static Optional<URI> location(CapturePath file) {
    try {
      return Optional.of(file.real().uri());
    } catch (IOException missing) {
      return Optional.empty();
    }
  }

  private static boolean isAmong(Set<URI> locations, CapturePath file) {
    return location(file).filter(locations::contains).isPresent();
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
