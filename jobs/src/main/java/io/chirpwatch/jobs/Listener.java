package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.radio.capture.BlockBuffer;
import io.chirpwatch.radio.compliance.Finding;
import io.chirpwatch.radio.compliance.Judge;
import io.chirpwatch.radio.compliance.Judgement;
import io.chirpwatch.radio.compliance.ListeningPlan;
import io.chirpwatch.radio.compliance.Rule;
import io.chirpwatch.radio.compliance.Sender;
import io.chirpwatch.radio.dsp.SpectrumWindow;
import io.chirpwatch.radio.dsp.SpectrumWindows;
import io.chirpwatch.radio.phy.Channel;
import io.chirpwatch.radio.phy.Receiver;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Rejection;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;

/** Runs the receiver, the judge and the spectrum windows over one unbroken run of samples. */
final class Listener {
  private static final int SPECTRUM_BINS = 1024;

  /** One whole plan. Rules that change again and again would otherwise pile theirs up. */
  private static final int MAX_OLD_CHANNELS = 256;

  private final Span span;
  private final Overloads overloads;
  private final BlockBuffer samples;
  private SpectrumWindows windows;
  private final Reported reported;

  /** Why the receiver gave up on candidates that it made no frame of, since the last step. */
  private final List<Rejection> abandoned = new ArrayList<>();

  private Setup setup;
  private ListeningPlan plan;
  private Judge judge;
  private Receiver receiver;

  /** The plan's, and for a while after it changes, the old plan's too. */
  private List<Channel> channels;

  /** The old plan's channels are dropped once every frame before this sample is reported. */
  private long handoverEnd = Long.MAX_VALUE;

  /** The latest block, for its description of the stream. */
  private IqBlock stream;

  Listener(Setup setup, Span span, Overloads overloads, Saved.Run saved) {
    this.span = span;
    this.overloads = overloads;
    stream = saved.stream();

    double rateHz = stream.getRateHz();
    samples = new BlockBuffer(Blocks.format(stream), rateHz, stream.getFirstSample());
    saved.blocks().forEach(block -> samples.append(block.getSamples()));
    this.setup = setup;
    plan = setup.plan(stream.getCenterHz(), rateHz);
    judge = new Judge(plan);
    channels =
        handOver(
            saved.channels().stream()
                .map(each -> new Channel(each.offsetHz(), each.bandwidthHz()))
                .toList());
    receiver = newReceiver(this::abandon);
    reported = new Reported(rateHz, saved.reportedBefore(), saved.sightings());
    windows = newWindows(saved.windowCursor());
  }

  /** The length of a spectrum's window: a second. */
  static long windowSamples(double rateHz) {
    return Math.max(SPECTRUM_BINS, Math.round(rateHz));
  }

  Saved.Run save() {
    List<IqBlock> blocks = new ArrayList<>();
    for (BlockBuffer.Block held : samples.blocks()) {
      ByteBuffer bytes = ByteBuffer.wrap(held.bytes(), held.offset(), held.length());
      blocks.add(Blocks.with(stream, held.start(), bytes));
    }
    return new Saved.Run(
        Blocks.empty(stream, samples.start()),
        blocks,
        reported.mark(),
        windows.cursor(),
        reported.sightings(),
        new ArrayList<>(
            channels.stream()
                .map(each -> new Saved.Tuning(each.offsetHz(), each.bandwidthHz()))
                .toList()));
  }

  /** Judges by other rules from the next frame on. Frames in flight are heard to their ends. */
  void follow(Setup next) {
    setup = next;
    plan = next.plan(stream.getCenterHz(), stream.getRateHz());
    judge = new Judge(plan);
    windows = newWindows(windows.cursor());
    tune(handOver(channels));
  }

  /** Takes the samples that follow the last ones. */
  void accept(IqBlock block, Results out) {
    if (hasReportedAllBefore(span.to())) {
      return;
    }
    stream = block;
    samples.append(block.getSamples());
    advance(out);
  }

  /** Reports what the samples so far allow. */
  void advance(Results out) {
    receiver.advance(heard -> report(heard, out));
    reportAbandoned(out);
    reported.moveMarkTo(receiver.reportedBefore());
    if (reported.mark() >= handoverEnd) {
      tune(handOver(List.of()));
    }
    windows.advance(window -> report(window, out));
    overloads.release(stream, this::hasReportedAllBefore, out);
    samples.dropBefore(Math.min(receiver.neededFrom(), windows.neededFrom()));
  }

  /** Reports all that is left. The run is over, perhaps because the next samples were lost. */
  void finish(boolean atGap, Results out) {
    if (atGap) {
      receiver.finishAtGap(heard -> report(heard, out));
    } else {
      receiver.finish(heard -> report(heard, out));
    }
    reportAbandoned(out);
    windows.finish(window -> report(window, out));
  }

  /**
   * Reports the decoded frames that the receiver is holding back for want of later samples. A spare
   * receiver finds them, so the others may still decode if the samples resume.
   */
  void preview(Results out) {
    newReceiver((reason, sample) -> {})
        .finish(
            heard -> {
              if (heard.payloadHex() != null) {
                report(heard, out);
              }
            });
  }

  /** The size of the samples that it holds. */
  long heldBytes() {
    return (samples.end() - samples.start()) * samples.format().bytesPerSample();
  }

  int heldBlocks() {
    return samples.blockCount();
  }

  /**
   * Roughly what its filters and transforms take on the heap, as measured from 62.5 kS/s to 250
   * MS/s.
   */
  long workingBytes() {
    return channels.size() * (512L << 10) + 4 * (long) Math.min(samples.rateHz(), 8e6);
  }

  /** The channels to listen on, given those on which frames may be in flight. */
  private List<Channel> handOver(List<Channel> old) {
    List<Channel> both =
        Stream.concat(plan.channels().stream(), old.stream())
            .distinct()
            .limit(plan.channels().size() + (long) MAX_OLD_CHANNELS)
            .toList();
    handoverEnd = both.size() > plan.channels().size() ? samples.end() : Long.MAX_VALUE;
    return both;
  }

  /** A new receiver finds the frames in flight again, in the samples that are held. */
  private void tune(List<Channel> next) {
    if (!next.equals(channels)) {
      channels = next;
      receiver = newReceiver(this::abandon);
    }
  }

  /** Windows that measure occupancy on the plan's channels, which their records then name. */
  private SpectrumWindows newWindows(long cursor) {
    double rateHz = samples.rateHz();
    return new SpectrumWindows(
        samples,
        SPECTRUM_BINS,
        windowSamples(rateHz),
        cursor,
        Measurements.bands(plan.channels(), rateHz));
  }

  private Receiver newReceiver(ObjLongConsumer<Rejection> onAbandoned) {
    return new Receiver(
        samples, channels, setup.profiles().around(stream.getCenterHz()), onAbandoned);
  }

  private void abandon(Rejection reason, long sample) {
    if (span.contains(sample) && sample >= reported.mark()) {
      abandoned.add(reason);
    }
  }

  private void reportAbandoned(Results out) {
    out.undecoded().addAll(abandoned);
    abandoned.clear();
  }

  boolean hasReportedAllBefore(long sample) {
    return windows.cursor() >= sample && reported.mark() >= sample;
  }

  private void report(Reception heard, Results out) {
    if (!span.contains(heard.startSample()) || !reported.add(heard)) {
      return;
    }
    Judgement judgement = judge.judge(heard, samples, stream.getFullScaleDbm());
    Sender sender = Sender.of(heard);
    Frame frame = Measurements.frame(stream, plan.regionName(), heard, sender, judgement);
    out.frames().add(frame);
    Optional.ofNullable(heard.rejection()).ifPresent(out.undecoded()::add);
    List<Alert> offences = new ArrayList<>();
    for (Finding finding : judgement.findings()) {
      Alert alert = Alerts.about(frame, finding);
      if (finding.rule() == Rule.OVERLOAD) {
        overloads.offer(stream, heard.startSample(), alert);
      } else {
        offences.add(alert);
      }
    }
    Hearings.of(stream, frame, sender, offences, setup.rules()).ifPresent(out.hearings()::add);
  }

  private void report(SpectrumWindow window, Results out) {
    long start = window.startSample();
    if (span.contains(start)) {
      out.spectra().add(Measurements.spectrum(stream, plan.channels(), window));
      judge
          .overload(window)
          .ifPresent(found -> overloads.offer(stream, start, Alerts.about(stream, start, found)));
    }
  }
}
