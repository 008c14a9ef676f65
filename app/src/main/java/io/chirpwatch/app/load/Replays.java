package io.chirpwatch.app.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs {@code replay} on files cut from a loop, and times it from outside. */
final class Replays {
  /** One whole run, with the launcher and the JVM's start and exit. */
  record Run(double wallS, double cpuS, Path results) {
    Path frames() {
      return results.resolve("frames.jsonl");
    }
  }

  private final Workbench bench;
  private final Loop loop;
  private int runs;

  Replays(Workbench bench, Loop loop) {
    this.bench = bench;
    this.loop = loop;
  }

  Run run(Workbench.Jvm jvm, List<Path> files, String... options)
      throws IOException, InterruptedException {
    Path results = bench.file("results-" + ++runs);
    List<String> args = new ArrayList<>(List.of("replay", "--out", results.toString()));
    args.addAll(loop.options());
    args.addAll(List.of(options));
    files.forEach(file -> args.add(file.toString()));
    Path log = bench.file("replay.txt");
    double cpuBefore = Cpu.ofEndedChildren();
    long began = System.nanoTime();
    if (bench.start(jvm, log, args).waitFor() != 0) {
      throw Workbench.failure("replay failed", log);
    }
    return new Run(1e-9 * (System.nanoTime() - began), Cpu.ofEndedChildren() - cpuBefore, results);
  }
}
