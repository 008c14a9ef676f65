package io.chirpwatch.app.replay;

import io.chirpwatch.app.cli.CaptureMixin;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The files that the user named, opened.
 *
 * @param all those that can be replayed, each once, and each with a sensor name of its own
 * @param refusals a line for each of the others
 */
record Inputs(List<Input> all, List<String> refusals) {
  /** A capture, and the path by which the user knows it. */
  record Input(Path path, Capture capture) {}

  static Inputs open(List<Path> paths, CaptureMixin options) {
    List<Input> opened = new ArrayList<>();
    List<String> refusals = new ArrayList<>();
    Set<Path> seen = new HashSet<>();
    for (Path path : paths) {
      try {
        Capture capture = options.open(path);
        // A shell's * names both files of a SigMF pair.
        if (seen.add(Path.of(capture.data()).normalize())) {
          opened.add(new Input(path, capture));
        }
      } catch (CaptureException e) {
        refusals.add(String.valueOf(e.getMessage()));
      }
    }
    return new Inputs(namedApart(opened), refusals);
  }

  List<Capture> captures() {
    return all.stream().map(Input::capture).toList();
  }

  double seconds() {
    return captures().stream().mapToDouble(Capture::seconds).sum();
  }

  List<String> warnings() {
    return all.stream()
        .flatMap(input -> input.capture().warnings().stream().map(w -> input.path() + ": " + w))
        .toList();
  }

  /** The second {@code roof} becomes {@code roof-2}, or the next such name that no file has. */
  private static List<Input> namedApart(List<Input> inputs) {
    Set<String> taken = new HashSet<>();
    inputs.forEach(input -> taken.add(input.capture().name()));
    Set<String> given = new HashSet<>();
    List<Input> named = new ArrayList<>();
    for (Input input : inputs) {
      String base = input.capture().name();
      if (given.add(base)) {
        named.add(input);
      } else {
        int number = 2;
        while (!taken.add(base + "-" + number)) {
          number++;
        }
        named.add(new Input(input.path(), renamed(input.capture(), base + "-" + number)));
      }
    }
    return named;
  }

  private static Capture renamed(Capture capture, String name) {
    return new Capture(
        name,
        capture.data(),
        capture.format(),
        capture.rateHz(),
        capture.centerHz(),
        capture.start(),
        capture.dataOffset(),
        capture.sampleCount(),
        capture.assumptions(),
        capture.warnings());
  }
}
