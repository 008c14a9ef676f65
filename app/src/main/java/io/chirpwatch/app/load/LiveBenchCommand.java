package io.chirpwatch.app.load;

import io.chirpwatch.app.cli.Listing;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.app.load.LiveRun.Reading;
import io.chirpwatch.schemas.Topics;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chirpwatch bench live}: the real broker and job under a fleet of sensors. */
@Command(
    name = "live",
    description = "Load 'serve' with sensors that loop a capture; measure lag, delay and memory.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class LiveBenchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private LoadOptions load;

  @Option(names = "--sensors", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int sensors = 10;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "How long they send, by the wall clock. Default: ${DEFAULT-VALUE}.")
  private double seconds = 600;

  @Option(
      names = "--speed",
      paramLabel = "X",
      description = "Their pace; 1 is real time. Default: ${DEFAULT-VALUE}.")
  private double speed = 1;

  @Option(
      names = "--every",
      paramLabel = "S",
      description = "The time between readings. Default: ${DEFAULT-VALUE}.")
  private double intervalS = 30;

  @Option(
      names = "--weigh",
      description = "Force a full collection at each reading. It spoils the delays.")
  private boolean weigh;

  @Option(names = "--parallelism", paramLabel = "N", description = "Passed to serve.")
  private @Nullable Integer parallelism;

  @Mixin private Listing listing;

  private final List<Reading> readings = new ArrayList<>();

  @Override
  public Integer call() throws Exception {
    LoadOptions.requireAtLeast(1, sensors, "--sensors");
    LoadOptions.requireAtLeast(1, seconds, "--seconds");
    LoadOptions.requireAtLeast(0.001, speed, "--speed");
    LoadOptions.requireAtLeast(1, intervalS, "--every");
    Loop loop = load.loop();
    List<Figure> figures;
    try (Workbench bench = load.workbench()) {
      say("Replaying the capture, to know its frames...");
      Path turn = loop.write(bench.file("turn"), loop.length());
      List<Heard> oneTurn =
          Heard.read(new Replays(bench, loop).run(Workbench.Jvm.USUAL, List.of(turn)).frames());
      say("Starting serve...");
      ServeProcess serve =
          new ServeProcess(
              bench, parallelism == null ? List.of() : List.of("--parallelism=" + parallelism));
      figures = measure(Fleet.running(loop, sensors, seconds, speed), serve, oneTurn);
    }
    PrintWriter out = spec.commandLine().getOut();
    listing.print(out, Reading.COLUMNS, readings);
    listing.print(out, Figure.COLUMNS, figures);
    return ExitCode.OK;
  }

  private List<Figure> measure(Fleet fleet, ServeProcess serve, List<Heard> oneTurn)
      throws Exception {
    double idleMib = serve.liveHeapMib();
    List<String> topics = List.of(Topics.FRAMES, Topics.SPECTRA);
    try (TopicReader results = new TopicReader(serve.broker(), topics, /* fromStart= */ true);
        Feeder feeder = new Feeder(fleet, serve.broker(), this::say)) {
      LiveRun run = new LiveRun(fleet, serve, results, feeder);
      run.play(intervalS, weigh, this::note);
      double checkpointMib = serve.checkpointMib();
      double loadedMib = serve.liveHeapMib();
      List<Figure> figures = new ArrayList<>(run.finish(oneTurn));
      figures.add(new Figure("live_heap_idle_mib", idleMib));
      figures.add(new Figure("live_heap_loaded_mib", loadedMib));
      figures.add(new Figure("live_heap_per_sensor_mib", (loadedMib - idleMib) / sensors));
      figures.add(new Figure("checkpoint_per_sensor_mib", checkpointMib / sensors));
      return figures;
    }
  }

  private void note(Reading reading) {
    readings.add(reading);
    say(
        String.format(
            Locale.ROOT,
            "%.0f s: lag %.1f s, %.2f cores, heap %.0f MiB",
            reading.timeS(),
            reading.lagS(),
            reading.serveCores(),
            reading.heapMib()));
  }

  private void say(String line) {
    spec.commandLine().getErr().println(Terminal.text(line));
  }
}
