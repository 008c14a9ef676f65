package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/**
 * Hears every LoRa frame in a run of samples that may still be growing: the weakest on a set of
 * channels, and anywhere else in view those that stand out of the noise. Frames come out in about
 * the order of their ends.
 *
 * <p>It works in steps on the absolute sample grid, so its results do not depend on how the samples
 * arrive. Its memory is finite: given the samples from {@link #neededFrom} on, a new receiver finds
 * the same frames as this one from {@link #reportedBefore} on. An instance serves one thread.
 */
public final class Receiver {
  /**
   * When a frame is given out, the samples reach this many seconds to each side, if the run does.
   */
  public static final double CONTEXT_S = 0.1;

  private final Samples samples;
  private final ObjLongConsumer<Rejection> abandoned;
  private final long margin;
  private final Scanner scanner;
  private final Survey survey;
  private final Agenda agenda;
  private final Ledger ledger;
  private final Tuners tuners;
  private final Searcher searcher;
  private final FrameReader reader;
  private long neededFrom;
  private long reportedBefore = Long.MIN_VALUE;
  private boolean finished;

  /** Makes a receiver for frames with headers, which counts no abandoned candidates. */
  public Receiver(Samples samples, List<Channel> channels) {
    this(samples, channels, List.of(), (reason, sample) -> {});
  }

  /**
   * Makes a receiver that starts at the first of the samples.
   *
   * @param profiles what frames with an implicit header leave out
   * @param abandoned told of each candidate that gives no {@link Reception}, with a sample in it,
   *     before {@link #reportedBefore} passes that
   * @throws IllegalArgumentException if a channel does not fit in the capture
   */
  public Receiver(
      Samples samples,
      List<Channel> channels,
      List<Profile> profiles,
      ObjLongConsumer<Rejection> abandoned) {
    double rateHz = samples.rateHz();
    for (Channel channel : channels) {
      if (!channel.fits(rateHz)) {
        throw new IllegalArgumentException(
            channel + " does not fit in " + rateHz + " samples a second");
      }
    }
    this.samples = samples;
    this.abandoned = abandoned;
    neededFrom = samples.start();
    PreambleDetector.Scratch scratch = new PreambleDetector.Scratch();
    scanner = new Scanner(samples, channels, scratch, this::consider);
    survey = new Survey(scanner.waterfall());
    int block = scanner.channelizer().size();
    // A step's worth too, because a new receiver starts with the step that holds its first sample.
    margin = contextSamples(rateHz) + block + scanner.stepSamples();
    agenda = new Agenda(block);
    ledger = new Ledger(rateHz, contextSamples(rateHz) + block, reachSamples(rateHz, channels));
    tuners = new Tuners(samples, scanner.channelizer(), ledger);
    searcher = new Searcher(tuners, scratch, agenda::add);
    reader = new FrameReader(tuners, ledger, agenda, profiles);
  }

  /**
   * How many samples a receiver must read before a span of time to hear the frames that start in it
   * as it would in a longer run: the longest frame that these channels can carry, with its
   * surroundings.
   */
  public static long reachSamples(double rateHz, List<Channel> channels) {
    Modulation slowest =
        new Modulation(rateHz, Scanner.narrowestHz(channels), Modulation.MAX_SF, false);
    Header longest = new Header(Header.MAX_PAYLOAD_BYTES, CodingRate.CR_4_8, true);
    int symbols =
        new FrameCode(slowest.sf(), longest, false, true).symbols()
            + 2 * PreambleDetector.LEAD_WINDOWS;
    return Candidate.longestPreamble(slowest)
        + Math.min(slowest.samples(symbols), slowest.longestFrame())
        + 2 * contextSamples(rateHz);
  }

  /** Works through the samples that have arrived, and gives out the frames that are complete. */
  public void advance(Consumer<Reception> out) {
    if (finished) {
      throw new IllegalStateException("this receiver has finished");
    }
    while (scanner.nextStepEnd() <= samples.end()) {
      scanner.step();
      long now = scanner.position();
      work(now, false);
      List<Patch> busy = new ArrayList<>(agenda.patches());
      busy.addAll(survey.unsurveyed());
      List<Patch> open = new ArrayList<>(busy);
      open.addAll(scanner.unsearched());
      ledger.settle(now, open, busy, outcome -> report(outcome, out));
      reportedBefore = Math.max(reportedBefore, Math.min(now, ledger.firstUnsettled(open)));
      neededFrom =
          Math.max(neededFrom, Math.min(survey.neededFrom(), ledger.firstNeeded(open)) - margin);
    }
  }

  /**
   * Ends the run at the last sample, and gives out all that remains, frames that were cut off
   * included.
   */
  public void finish(Consumer<Reception> out) {
    finish(out, Rejection.CUT_OFF);
  }

  /** Like {@link #finish}, for a run that ends because the next samples were lost. */
  public void finishAtGap(Consumer<Reception> out) {
    finish(out, Rejection.GAP);
  }

  /** Every frame that starts before this sample has been given out. It never falls. */
  public long reportedBefore() {
    return reportedBefore;
  }

  /** The samples before this one may be dropped. It never falls. */
  public long neededFrom() {
    return neededFrom;
  }

  private void finish(Consumer<Reception> out, Rejection ending) {
    advance(out);
    finished = true;
    reader.samplesEndIn(ending);
    while (scanner.position() < samples.end()) {
      scanner.step();
    }
    scanner.finish();
    work(Long.MAX_VALUE, true);
    ledger.settle(Long.MAX_VALUE, List.of(), List.of(), outcome -> report(outcome, out));
    neededFrom = samples.end();
    reportedBefore = Long.MAX_VALUE;
  }

  private void report(Outcome outcome, Consumer<Reception> out) {
    if (outcome instanceof Outcome.Decoded decoded) {
      out.accept(amongOthers(decoded));
    } else if (outcome instanceof Outcome.Undecoded undecoded) {
      out.accept(undecoded.reception());
    } else if (outcome instanceof Outcome.Abandoned given) {
      abandoned.accept(given.reason(), given.sync().delimiter());
    }
  }

  /** Frames that were decoded after this one counted as its noise, so that is measured again. */
  private Reception amongOthers(Outcome.Decoded frame) {
    List<Waveform> others = ledger.overlapping(frame);
    if (others.isEmpty()) {
      return frame.reception();
    }
    Modulation modulation = frame.sync().modulation();
    double snrDb =
        Meter.snrDb(modulation, frame.waveform(), tuners.tune(modulation, frame.patch()));
    Arena.clear();
    return frame.reception().among(others, snrDb);
  }

  private void consider(Candidate candidate) {
    agenda.add(new Task.Synchronize(candidate, 0));
  }

  private void work(long now, boolean last) {
    runTasksDueBy(now);
    survey.advance(last, this::knownFrames, agenda::add);
    runTasksDueBy(now);
  }

  private void runTasksDueBy(long now) {
    for (Optional<Task> due = agenda.take(now); due.isPresent(); due = agenda.take(now)) {
      Task task = due.get();
      if (task instanceof Task.Search search) {
        searcher.run(search);
      } else if (task instanceof Task.Synchronize synchronize) {
        reader.synchronize(synchronize);
      } else if (task instanceof Task.ReadHeader header) {
        reader.readHeader(header);
      } else if (task instanceof Task.ReadBody body) {
        reader.readBody(body);
      } else if (task instanceof Task.FindEnd end) {
        reader.findEnd(end);
      }
      Arena.clear();
    }
  }

  private List<Footprint> knownFrames() {
    List<Footprint> known = new ArrayList<>(ledger.footprints());
    known.addAll(agenda.footprints());
    return known;
  }

  private static long contextSamples(double rateHz) {
    return (long) Math.ceil(CONTEXT_S * rateHz);
  }
}
