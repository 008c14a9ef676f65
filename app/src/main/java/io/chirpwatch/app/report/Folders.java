package io.chirpwatch.app.report;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folders above a replay's input, which are no business of those who are sent its report. */
final class Folders {
  private final @Nullable Pattern atAPathsStart;

  /** Those of the files and folders that the user named, in each way that a message spells them. */
  Folders(List<Path> inputs) {
    String longestFirst =
        inputs.stream()
            .flatMap(input -> Stream.of(input, input.toAbsolutePath(), real(input)))
            .map(Path::getParent)
            .filter(Objects::nonNull)
            .map(folder -> folder + File.separator)
            .distinct()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    atAPathsStart =
        longestFirst.isEmpty() ? null : Pattern.compile("(?<![^\\s('])(?:" + longestFirst + ")");
  }

  private static Path real(Path input) {
    try {
      return input.toRealPath();
    } catch (IOException missing) {
      return input;
    }
  }

  String removeFrom(String text) {
    return atAPathsStart == null ? text : atAPathsStart.matcher(text).replaceAll("");
  }

  Overview removeFrom(Overview all) {
    return new Overview(
        removeFrom(all.inputs()),
        all.tallies(),
        removeFrom(all.assumptions()),
        removeFrom(all.warnings()));
  }

  private List<String> removeFrom(List<String> lines) {
    return lines.stream().map(this::removeFrom).toList();
  }
}
