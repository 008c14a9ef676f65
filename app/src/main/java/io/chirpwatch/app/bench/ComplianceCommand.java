package io.chirpwatch.app.bench;

import io.chirpwatch.app.bench.FaultyFrames.Fault;
import io.chirpwatch.app.bench.SoundFrame.Result;
import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing;
import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.radio.compliance.Judgement;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.radio.compliance.Verdict;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chirpwatch bench compliance}. */
@Command(
    name = "compliance",
    description = "How often sound transmitters are blamed, and the weakest faults caught.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ComplianceCommand implements Callable<Integer> {
  private static final int SNR_STEP_DB = 10;
  private static final int PROGRESS_FRAMES = 500;

  /** The sound frames in a range of SNRs. */
  private record Tally(int fromDb, int toDb, List<Result> results) {
    long count(Predicate<Judgement> test) {
      return results.stream().map(Result::judgement).filter(j -> j != null && test.test(j)).count();
    }

    long blamed() {
      return results.stream().filter(result -> !result.falseAlerts().isEmpty()).count();
    }
  }

  private record Weakest(
      double snrDb, @Nullable Integer spur, @Nullable Integer skirts, @Nullable Integer leak) {}

  private static final List<Column<Tally>> SOUND_COLUMNS =
      List.of(
          new Column<>("snr_from_db", "SNR, dB", "%d", Tally::fromDb),
          new Column<>("snr_to_db", "To", "%d", Tally::toDb),
          new Column<>("frames", "Sound frames", "%d", row -> row.results().size()),
          new Column<>("decoded", "Decoded", "%d", row -> row.count(j -> true)),
          new Column<>(
              "measured", "Measured", "%d", row -> row.count(j -> j.spectrumDistanceDb() != null)),
          new Column<>(
              "mask_pass",
              "Mask pass",
              "%d",
              row -> row.count(j -> j.mask().verdict() == Verdict.PASS)),
          new Column<>(
              "shape_pass",
              "Shape pass",
              "%d",
              row -> row.count(j -> j.shape().verdict() == Verdict.PASS)),
          new Column<>("blamed", "Blamed", "%d", Tally::blamed),
          new Column<>(
              "blamed_percent",
              "Blamed, %",
              "%.3f",
              row -> 100.0 * (double) row.blamed() / row.results().size()));

  private static final List<Column<Weakest>> FAULT_COLUMNS =
      List.of(
          new Column<>("snr_db", "SNR, dB", "%.0f", Weakest::snrDb),
          new Column<>("spur_dbc", "Weakest spur, dBc", "%d", Weakest::spur),
          new Column<>("skirts_dbc", "Skirts, dBc", "%d", Weakest::skirts),
          new Column<>("carrier_leak_dbc", "Carrier leak, dBc", "%d", Weakest::leak));

  @Spec CommandSpec spec;

  @Option(
      names = "--frames",
      paramLabel = "N",
      description = "Sound frames; 0 for none. Default: ${DEFAULT-VALUE}.")
  int frames = 5000;

  @Option(
      names = "--first",
      paramLabel = "N",
      description = "The first sound frame's number, to repeat one or to run in pieces.")
  int first;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Faulty frames at each level tried; 0 for none. Default: ${DEFAULT-VALUE}.")
  int trials = 20;

  @Option(
      names = "--snr",
      split = ",",
      paramLabel = "DB",
      defaultValue = "10,17,20,25,30,35,40,50",
      description = "The faulty frames' SNRs, 0 to 70. Default: ${DEFAULT-VALUE}.")
  List<Double> snrsDb;

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  int seed = 1;

  @Option(names = "--rules", paramLabel = "FILE", description = "Judge by this rule file.")
  @Nullable Path ruleFile;

  @Mixin Listing listing;

  private final AtomicInteger sent = new AtomicInteger();

  @Override
  public Integer call() {
    if (frames < 0 || trials < 0 || first < 0 || frames + first < 0) {
      throw CommandException.usage("--frames, --first and --trials are counts, from 0");
    }
    if (!snrsDb.stream().allMatch(db -> db >= 0 && db <= 70)) {
      throw CommandException.usage("--snr is 0 to 70, not " + snrsDb);
    }
    Rules rules = rules();
    PrintWriter out = spec.commandLine().getOut();
    if (frames > 0) {
      listing.print(out, SOUND_COLUMNS, tallies(sendSound(rules)));
    }
    if (frames > 0 && trials > 0 && !listing.isJson()) {
      out.println();
    }
    if (trials > 0) {
      FaultyFrames faulty = new FaultyFrames(rules, seed, trials);
      listing.print(
          out, FAULT_COLUMNS, snrsDb.parallelStream().map(db -> weakest(faulty, db)).toList());
    }
    return ExitCode.OK;
  }

  private Rules rules() {
    try {
      return ruleFile == null ? Rules.builtIn() : Rules.read(ruleFile);
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
  }

  private List<Result> sendSound(Rules rules) {
    return IntStream.range(first, first + frames)
        .parallel()
        .mapToObj(number -> report(number, SoundFrame.run(rules, seed, number)))
        .toList();
  }

  private Result report(int number, Result result) {
    PrintWriter err = spec.commandLine().getErr();
    result.falseAlerts().forEach(alert -> err.println("Frame " + number + " blamed: " + alert));
    int count = sent.incrementAndGet();
    if (count % PROGRESS_FRAMES == 0) {
      err.println(count + " of " + frames + " sound frames judged");
    }
    return result;
  }

  /** A row for each range of SNRs that has frames, and one for them all. */
  private static List<Tally> tallies(List<Result> results) {
    List<Tally> rows = new ArrayList<>();
    for (int db = SoundFrame.LEAST_SNR_DB; db < SoundFrame.MOST_SNR_DB; db += SNR_STEP_DB) {
      int from = db;
      int to = db + SNR_STEP_DB;
      rows.add(
          new Tally(
              from,
              to,
              results.stream().filter(r -> r.snrDb() >= from && r.snrDb() < to).toList()));
    }
    rows.removeIf(row -> row.results().isEmpty());
    rows.add(new Tally(SoundFrame.LEAST_SNR_DB, SoundFrame.MOST_SNR_DB, results));
    return rows;
  }

  private Weakest weakest(FaultyFrames faulty, double snrDb) {
    spec.commandLine().getErr().println("Trying faults at an SNR of " + snrDb + " dB");
    return new Weakest(
        snrDb,
        faulty.weakestDbc(Fault.SPUR, snrDb),
        faulty.weakestDbc(Fault.SKIRTS, snrDb),
        faulty.weakestDbc(Fault.CARRIER_LEAK, snrDb));
  }
}
