package io.chirpwatch.radio.phy;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Searches single stretches of air: a burst that the survey found, or what a frame was hiding. */
final class Searcher {
  /** The search under a frame begins this long before it at most: five SF12 symbols at 125 kHz. */
  static final double LOOK_BEHIND_S = 0.17;

  /** A weaker frame raises the noise by less than the detector has to spare. */
  private static final double HIDING_SNR_DB = -3;

  /** A preamble stands being covered for fewer symbols than this. */
  private static final int HIDDEN_SYMBOLS = 3;

  /** How far a hidden preamble may stick out, in symbols. */
  private static final int OVERLAP_SYMBOLS = 5;

  private static final int RESUMED_SYMBOLS = 32;
  private static final int PIECE_CHIPS = 1024;

  private final Tuners tuners;
  private final PreambleDetector.Scratch scratch;
  private final Consumer<Task> next;
  private final float[] re = new float[PIECE_CHIPS];
  private final float[] im = new float[PIECE_CHIPS];

  Searcher(Tuners tuners, PreambleDetector.Scratch scratch, Consumer<Task> next) {
    this.tuners = tuners;
    this.scratch = scratch;
    this.next = next;
  }

  /** The search for the preambles that a frame may have hidden, if it is strong enough to. */
  static Optional<Task.Search> under(Reception frame, double rateHz) {
    if (frame.snrDb() < HIDING_SNR_DB) {
      return Optional.empty();
    }
    Modulation slowest = new Modulation(rateHz, frame.bandwidthHz(), Modulation.MAX_SF, false);
    while (slowest.samples(HIDDEN_SYMBOLS) > frame.endSample() - frame.startSample()) {
      slowest = slowest.with(slowest.sf() - 1, false);
    }
    long overlap = slowest.samples(OVERLAP_SYMBOLS);
    long earliest = frame.startSample() - (long) (LOOK_BEHIND_S * rateHz);
    long from = Math.max(earliest, frame.startSample() - overlap);
    return Optional.of(
        new Task.Search(
            slowest,
            Modulation.MIN_SF,
            frame.offsetHz(),
            earliest,
            from,
            frame.endSample() + overlap,
            false));
  }

  void run(Task.Search task) {
    Modulation widest = task.modulation();
    double samplesPerChip = widest.samplesPerChip();
    Patch patch =
        new Patch(
            task.from() - widest.leadSamples(), task.to(), task.offsetHz(), widest.bandwidthHz());
    Baseband baseband = tuners.tune(widest, patch);
    boolean goesOn = task.to() < tuners.samples().end();
    Map<Integer, Candidate> unfinishedBySf = new TreeMap<>();
    PreambleDetector.Listener listener =
        (sf, inverted, firstChip, lastChip, unfinished) -> {
          long first = task.from() + (long) (firstChip * samplesPerChip);
          Candidate candidate =
              new Candidate(
                  widest.with(sf, inverted),
                  baseband.centerHz(),
                  task.resumed() ? task.earliest() : Math.max(first, task.earliest()),
                  task.from() + Math.round(lastChip * samplesPerChip));
          if (unfinished && goesOn) {
            unfinishedBySf.putIfAbsent(sf, candidate);
          } else {
            next.accept(new Task.Synchronize(candidate, 0));
          }
        };
    PreambleSearch search = new PreambleSearch(task.lowestSf(), widest.sf(), 0, scratch, listener);
    long end = Math.min(task.to(), tuners.samples().end());
    // The last chips of a patch are left to the interpolator.
    long chips = (long) ((double) (end - task.from()) / samplesPerChip) - 16;
    while (search.end() < chips) {
      int count = (int) Math.min(PIECE_CHIPS, chips - search.end());
      double start =
          (double) (task.from() - baseband.origin()) + (double) search.end() * samplesPerChip;
      baseband.chips(start, samplesPerChip, count, re, im);
      search.append(re, im, count);
    }
    search.finish();
    unfinishedBySf.values().forEach(candidate -> next.accept(resumption(candidate, task.to())));
  }

  private static Task.Search resumption(Candidate candidate, long reached) {
    Modulation modulation = candidate.modulation();
    long from =
        Math.max(candidate.anchor(), reached - modulation.samples(PreambleDetector.LEAD_WINDOWS));
    return new Task.Search(
        modulation.with(modulation.sf(), false),
        modulation.sf(),
        candidate.offsetHz(),
        candidate.earliest(),
        Math.max(candidate.earliest(), from - modulation.samples(PreambleDetector.WINDOWS + 1)),
        reached + modulation.samples(RESUMED_SYMBOLS),
        true);
  }
}
