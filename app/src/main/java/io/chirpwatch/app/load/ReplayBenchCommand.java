package io.chirpwatch.app.load;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing;
import io.chirpwatch.app.load.Replays.Run;
import io.chirpwatch.app.load.Workbench.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chirpwatch bench replay}: the whole batch job, timed from outside. */
@Command(
    name = "replay",
    description = "Time whole replays of a capture: start-up, CPU for each file, and scaling.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills some fields, and call() the others.
public final class ReplayBenchCommand implements Callable<Integer> {
  enum Part {
    SECOND,
    FILE,
    FURTHER,
    SCALAR,
    LENGTH,
    PARALLEL
  }

  private static final Jvm SMALL_HEAP = new Jvm("-Xmx1g", /* scalar= */ false);

  @Spec private CommandSpec spec;
  @Mixin private LoadOptions load;

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description = "Of second, file, further, scalar, length and parallel. Default: all.")
  private Set<Part> parts = EnumSet.allOf(Part.class);

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Give the median of this many runs. Default: ${DEFAULT-VALUE}.")
  private int repeat = 3;

  @Option(
      names = "--times",
      paramLabel = "N",
      description =
          "How many files the batch has, and how many captures long the long file is."
              + " Default: ${DEFAULT-VALUE}.")
  private int times = 10;

  @Mixin private Listing listing;

  private final List<Figure> figures = new ArrayList<>();
  private final Map<String, Run> medians = new HashMap<>();
  private final Map<Long, Path> files = new HashMap<>();
  private Loop loop;
  private Workbench bench;
  private Replays replays;
  private boolean differ;

  @Override
  public Integer call() throws IOException, InterruptedException {
    LoadOptions.requireAtLeast(1, repeat, "--repeat");
    LoadOptions.requireAtLeast(2, times, "--times");
    loop = load.loop();
    try (Workbench workbench = load.workbench()) {
      bench = workbench;
      replays = new Replays(bench, loop);
      replays.run(Jvm.USUAL, second()); // Lets the launcher make its archive.
      figures.add(new Figure("capture_s", loop.seconds()));
      for (Part part : EnumSet.copyOf(parts)) {
        switch (part) {
          case SECOND -> measure("second", Jvm.USUAL, second());
          case FILE -> oneFile();
          case FURTHER -> furtherFiles();
          case SCALAR -> scalar();
          case LENGTH -> length();
          case PARALLEL -> parallel();
        }
      }
    } finally {
      if (!figures.isEmpty()) {
        listing.print(spec.commandLine().getOut(), Figure.COLUMNS, figures);
      }
    }
    if (differ) {
      throw CommandException.failed("runs that should agree gave different results", null);
    }
    return ExitCode.OK;
  }

  private Run oneFile() throws IOException, InterruptedException {
    return measure("file", Jvm.USUAL, turns(1));
  }

  private void furtherFiles() throws IOException, InterruptedException {
    Path file = turns(1).get(0);
    List<Path> batch = new ArrayList<>();
    for (int i = 0; i < times; i++) {
      batch.add(Files.createLink(bench.file("copy" + i + "of" + file.getFileName()), file));
    }
    double oneS = oneFile().cpuS();
    double allS = measure("batch", Jvm.USUAL, batch).cpuS();
    figures.add(new Figure("further_file_cpu_s", (allS - oneS) / (times - 1)));
  }

  private void scalar() throws IOException, InterruptedException {
    List<Heard> vector = Heard.read(oneFile().frames());
    List<Heard> scalar =
        Heard.read(measure("scalar", new Jvm("", /* scalar= */ true), turns(1)).frames());
    int common = Heard.common(vector, scalar, loop.tuning().rateHz());
    figures.add(new Figure("vector_frames", vector.size()));
    compared("scalar_frames_differing", vector.size() + scalar.size() - 2 * common);
  }

  private void length() throws IOException, InterruptedException {
    double shortS = measure("file_in_1_gib", SMALL_HEAP, turns(1)).wallS();
    double longS = measure("long_in_1_gib", SMALL_HEAP, turns(times)).wallS();
    figures.add(new Figure("long_over_file_wall", longS / shortS));
  }

  private void parallel() throws IOException, InterruptedException {
    Run one = measure("long_on_1", Jvm.USUAL, turns(times), "--parallelism", "1");
    Run two = measure("long_on_2", Jvm.USUAL, turns(times), "--parallelism", "2");
    figures.add(new Figure("speed_up_on_2", one.wallS() / two.wallS()));
    figures.add(new Figure("long_frames", Heard.read(one.frames()).size()));
    int differing = 0;
    for (String name : List.of("frames.jsonl", "alerts.jsonl", "spectra.jsonl")) {
      differing +=
          Files.mismatch(one.results().resolve(name), two.results().resolve(name)) < 0 ? 0 : 1;
    }
    compared("result_files_differing_on_2", differing);
  }

  private void compared(String name, int differing) {
    figures.add(new Figure(name, differing));
    differ |= differing > 0;
  }

  private List<Path> second() throws IOException {
    return fileOf(Math.round(loop.tuning().rateHz()));
  }

  private List<Path> turns(int turns) throws IOException {
    return fileOf((long) turns * loop.length());
  }

  private List<Path> fileOf(long samples) throws IOException {
    Path file = files.get(samples);
    if (file == null) {
      file = loop.write(bench.file("cut" + files.size()), samples);
      files.put(samples, file);
    }
    return List.of(file);
  }

  /** Runs a case, unless another part has, and returns its median times. */
  private Run measure(String name, Jvm jvm, List<Path> captures, String... options)
      throws IOException, InterruptedException {
    Run known = medians.get(name);
    if (known != null) {
      return known;
    }
    List<Run> runs = new ArrayList<>();
    while (runs.size() < repeat) {
      Run run = replays.run(jvm, captures, options);
      runs.add(run);
      spec.commandLine()
          .getErr()
          .printf(Locale.ROOT, "%s: %.2f s, and %.2f s of CPU%n", name, run.wallS(), run.cpuS());
    }
    Run median =
        new Run(
            Figure.percentile(runs.stream().mapToDouble(Run::wallS).toArray(), 50),
            Figure.percentile(runs.stream().mapToDouble(Run::cpuS).toArray(), 50),
            runs.get(0).results());
    medians.put(name, median);
    figures.add(new Figure(name + "_wall_s", median.wallS()));
    figures.add(new Figure(name + "_cpu_s", median.cpuS()));
    return median;
  }
}
