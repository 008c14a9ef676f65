package io.chirpwatch.app.bench;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing;
import io.chirpwatch.app.cli.Listing.Column;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chirpwatch bench sensitivity}. */
@Command(
    name = "sensitivity",
    description = "Frame loss against SNR, for lone 16-byte frames from ordinary crystals.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class SensitivityCommand implements Callable<Integer> {
  private static final List<Column<Loss>> COLUMNS =
      List.of(
          new Column<>("sf", "SF", "%d", Loss::sf),
          new Column<>("snr_db", "SNR, dB", "%.2f", Loss::snrDb),
          new Column<>("frames", "Frames", "%d", Loss::frames),
          new Column<>("lost", "Lost", "%d", Loss::lost),
          new Column<>("loss_percent", "Loss, %", "%.1f", Loss::percent),
          new Column<>("false_frames", "False", "%d", Loss::falseFrames));

  @Spec CommandSpec spec;

  @Option(
      names = "--sf",
      split = ",",
      paramLabel = "N",
      defaultValue = "7,8,9,10,11,12",
      description = "Spreading factors, 7 to 12. Default: all.")
  List<Integer> sfs;

  @Option(
      names = "--frames",
      paramLabel = "N",
      defaultValue = "100",
      description = "Frames at each SNR. Default: ${DEFAULT-VALUE}.")
  int frames;

  @Option(
      names = "--step",
      paramLabel = "DB",
      defaultValue = "1",
      description = "The sweep's step, 0.1 to 5. Default: ${DEFAULT-VALUE}.")
  double stepDb;

  @Option(
      names = "--snr",
      split = ",",
      paramLabel = "DB",
      description = "Measure at these SNRs, -60 to 30, instead of sweeping.")
  List<Double> snrsDb = List.of();

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "Measure nothing: read JSON lines with sf, snr_db, frames and lost.")
  @Nullable Path from;

  @Option(names = "--svg", paramLabel = "FILE", description = "Also draw the curves.")
  @Nullable Path svg;

  @Mixin Listing listing;

  @Override
  public Integer call() throws IOException {
    List<LossCurve> curves = from == null ? measure() : read(from);
    PrintWriter out = spec.commandLine().getOut();
    listing.print(out, COLUMNS, curves.stream().flatMap(c -> c.points().stream()).toList());
    if (!listing.isJson()) {
      out.println();
      curves.forEach(curve -> out.println(curve.summary()));
    }
    if (svg != null) {
      String method =
          "%s-byte frames at rate 4/5 in 125 kHz, crystals within 10 ppm; %s frames a point, seed %s"
              .formatted(WeakFrames.PAYLOAD_BYTES, frames, seed);
      LossCurve.chart(curves, from == null ? method : "From " + from.getFileName()).write(svg);
    }
    return ExitCode.OK;
  }

  private List<LossCurve> read(Path file) {
    for (String option : List.of("--sf", "--frames", "--step", "--snr", "--seed")) {
      require(
          !spec.commandLine().getParseResult().hasMatchedOption(option),
          "--from measures nothing, so it takes no " + option);
    }
    return LossFile.read(file);
  }

  private List<LossCurve> measure() {
    sfs.forEach(sf -> require(sf >= 7 && sf <= 12, "--sf is 7 to 12, not " + sf));
    snrsDb.forEach(db -> require(db >= -60 && db <= 30, "--snr is -60 to 30, not " + db));
    require(frames > 0, "--frames must be positive, not " + frames);
    require(stepDb >= 0.1 && stepDb <= 5, "--step is 0.1 to 5, not " + stepDb);
    return sfs.stream().distinct().sorted().toList().parallelStream().map(this::curve).toList();
  }

  private LossCurve curve(int sf) {
    return snrsDb.isEmpty()
        ? LossCurve.sweep(sf, stepDb, snrDb -> point(sf, snrDb))
        : new LossCurve(sf, snrsDb.stream().distinct().map(snrDb -> point(sf, snrDb)).toList());
  }

  private Loss point(int sf, double snrDb) {
    Loss point = WeakFrames.measure(sf, snrDb, frames, seed);
    PrintWriter err = spec.commandLine().getErr();
    err.println("SF" + sf + " at " + snrDb + " dB: " + point.lost() + " of " + frames + " lost");
    return point;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw CommandException.usage(message);
    }
  }
}
