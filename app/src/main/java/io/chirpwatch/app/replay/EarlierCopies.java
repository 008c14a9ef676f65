package io.chirpwatch.app.replay;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Tells the recordings that earlier replays exported, for a search of folders to skip. They copy
 * captures that the search also finds, whose every frame would then count twice.
 */
final class EarlierCopies implements Predicate<Path> {
  private final List<Path> named;
  private final Path out;
  private final Map<Path, Manifest> manifests = new HashMap<>();

  /** Those that lie in a named folder itself are wanted, unless this replay writes there too. */
  EarlierCopies(List<Path> named, Path out) {
    this.named = named;
    this.out = out;
  }

  @Override
  public boolean test(Path file) {
    return manifests.computeIfAbsent(file.resolveSibling(""), this::unwantedIn).names(file);
  }

  private Manifest unwantedIn(Path folder) {
    try {
      Manifest manifest = Manifest.in(folder);
      boolean wanted =
          manifest != null
              && named.stream().anyMatch(each -> isSame(each, folder))
              && !isSame(out, folder);
      return wanted ? Manifest.EMPTY : Objects.requireNonNullElse(manifest, Manifest.EMPTY);
    } catch (IOException unreadable) {
      return Manifest.EMPTY;
    }
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException missing) {
      return false;
    }
  }
}
