package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.dsp.Samples;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Hears every LoRa frame on a set of channels, at SF7 to SF12 and in both polarities, in a run of
 * samples that may still be growing. Frames come out in about the order of their ends.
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

  private final long overhang;
  private final List<Task> tasks = new ArrayList<>();
  private final Scanner scanner;
  private final Ledger ledger;
  private final FrameReader reader;
  private long neededFrom;
  private long reportedBefore = Long.MIN_VALUE;
  private boolean finished;

  /**
   * Makes a receiver that starts at the first of the samples.
   *
   * @throws IllegalArgumentException if a channel does not fit in the capture
   */
  public Receiver(Samples samples, List<Channel> channels) {
    double rateHz = samples.rateHz();
    for (Channel channel : channels) {
      if (!channel.fits(rateHz)) {
        throw new IllegalArgumentException(
            channel + " does not fit in " + rateHz + " samples a second");
      }
    }
    this.samples = samples;

    this.neededFrom = samples.start();
    this.overhang = Tuner.overhang(slowest(rateHz, channels));
    this.scanner =
        new Scanner(samples, channels, candidate -> schedule(new Task.Synchronize(candidate, 0)));
    this.ledger = new Ledger(contextSamples(rateHz) + overhang, reachSamples(rateHz, channels));
    this.reader = new FrameReader(samples, ledger, this::schedule);
  }

  /**
   * How many samples a receiver must read before and after a span of time to hear the frames that
   * start in it: the longest frame that these channels can carry, with its surroundings.
   */
  public static long reachSamples(double rateHz, List<Channel> channels) {
    Modulation slowest = slowest(rateHz, channels);
    Header longest = new Header(Header.MAX_PAYLOAD_BYTES, CodingRate.CR_4_8, true);
    int symbols =
        new FrameCode(slowest.sf(), longest, false, true).symbols()
            + 2 * PreambleDetector.LEAD_WINDOWS;
    return Candidate.longestPreamble(slowest)
        + slowest.samples(symbols)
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
      runTasksDueBy(now);
      List<Patch> open = open();
      ledger.settle(now, open, out);
      reportedBefore = Math.max(reportedBefore, Math.min(now, ledger.firstUnsettled(open)));
      long first = Math.min(now, ledger.firstNeeded(open));
      // A step's worth more, because a new receiver starts with the step that holds its first
      // sample.
      neededFrom =
          Math.max(
              neededFrom,
              first - contextSamples(samples.rateHz()) - overhang - scanner.stepSamples());
    }
  }

  /**
   * Ends the run at the last sample, and gives out all that remains, frames that were cut off
   * included.
   */
  public void finish(Consumer<Reception> out) {
    advance(out);
    finished = true;
    while (scanner.position() < samples.end()) {
      scanner.step();
    }
    scanner.flush();
    runTasksDueBy(Long.MAX_VALUE);
    ledger.settle(Long.MAX_VALUE, List.of(), out);
    neededFrom = samples.end();
    reportedBefore = Long.MAX_VALUE;
  }

  /** Every frame that starts before this sample has been given out. It never falls. */
  public long reportedBefore() {
    return reportedBefore;
  }

  /** The samples before this one may be dropped. It never falls. */
  public long neededFrom() {
    return neededFrom;
  }

  private void schedule(Task task) {
    tasks.add(task);
    tasks.sort(Comparator.comparingLong(pending -> pending.patch().to()));
  }

  private void runTasksDueBy(long now) {
    while (!tasks.isEmpty() && tasks.get(0).patch().to() + overhang <= now) {
      reader.run(tasks.remove(0));
    }
  }

  private List<Patch> open() {
    List<Patch> open = new ArrayList<>(scanner.unsearched());
    tasks.forEach(task -> open.add(task.patch()));
    return open;
  }

  private static long contextSamples(double rateHz) {
    return (long) Math.ceil(CONTEXT_S * rateHz);
  }

  private static Modulation slowest(double rateHz, List<Channel> channels) {
    double narrowestHz = channels.stream().mapToDouble(Channel::bandwidthHz).min().orElse(rateHz);
    return new Modulation(rateHz, narrowestHz, Modulation.MAX_SF, false);
  }
}
