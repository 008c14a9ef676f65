package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.radio.capture.BlockBuffer;
import io.chirpwatch.radio.compliance.Finding;
import io.chirpwatch.radio.compliance.Judge;
import io.chirpwatch.radio.compliance.Judgement;
import io.chirpwatch.radio.compliance.ListeningPlan;
import io.chirpwatch.radio.compliance.Rule;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.radio.dsp.SpectrumWindow;
import io.chirpwatch.radio.dsp.SpectrumWindows;
import io.chirpwatch.radio.phy.Receiver;
import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.IqBlock;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the receiver, the judge and the spectrum windows over one unbroken run of samples. */
final class Listener {
  private static final int SPECTRUM_BINS = 1024;

  private final Span span;
  private final Overloads overloads;
  private final BlockBuffer samples;
  private final ListeningPlan plan;
  private final Judge judge;
  private final Receiver receiver;
  private final SpectrumWindows windows;

  private final Reported reported;

  /** The latest block, for its description of the stream. */
  private IqBlock stream;

  /** Starts a run at this block, which must then be given to {@link #accept}. */
  Listener(@Nullable String region, Span span, Overloads overloads, IqBlock first) {
    this(
        region,
        span,
        overloads,
        new Saved.Run(
            first,
            List.of(),
            Long.MIN_VALUE,
            span.from() > first.getFirstSample() ? span.from() : Long.MIN_VALUE,
            List.of()));
  }

  Listener(@Nullable String region, Span span, Overloads overloads, Saved.Run saved) {
    this.span = span;
    this.overloads = overloads;
    stream = saved.stream();

    double rateHz = stream.getRateHz();
    samples = new BlockBuffer(Blocks.format(stream), rateHz, stream.getFirstSample());
    saved.blocks().forEach(block -> samples.append(block.getSamples()));
    plan = Rules.builtIn().plan(region, stream.getCenterHz(), rateHz);
    judge = new Judge(plan);
    receiver = new Receiver(samples, plan.channels());
    reported = new Reported(rateHz, saved.reportedBefore(), saved.sightings());
    windows =
        new SpectrumWindows(samples, SPECTRUM_BINS, windowSamples(rateHz), saved.windowCursor());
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
        reported.sightings());
  }

  /** An empty block where the samples end. */
  IqBlock position() {
    return Blocks.empty(stream, samples.end());
  }

  /** Takes the samples that follow the last ones. */
  void accept(IqBlock block, Results out) {
    if (hasReportedAllBefore(span.to())) {
      return;
    }
    stream = block;
    samples.append(block.getSamples());
    receiver.advance(heard -> report(heard, out));
    reported.moveMarkTo(receiver.reportedBefore());
    windows.advance(window -> report(window, out));
    overloads.release(stream, this::hasReportedAllBefore, out);
    samples.dropBefore(Math.min(receiver.neededFrom(), windows.neededFrom()));
  }

  /** Reports all that is left. The run is over. */
  void finish(Results out) {
    receiver.finish(heard -> report(heard, out));
    windows.finish(window -> report(window, out));
  }

  /**
   * Reports the decoded frames that the receiver is holding back for want of later samples. A spare
   * receiver finds them, so the others may still decode if the samples resume.
   */
  void preview(Results out) {
    new Receiver(samples, plan.channels())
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

  private boolean hasReportedAllBefore(long sample) {
    return windows.cursor() >= sample && reported.mark() >= sample;
  }

  private void report(Reception heard, Results out) {
    if (!span.contains(heard.startSample()) || !reported.add(heard)) {
      return;
    }
    Judgement judgement = judge.judge(heard, samples);
    Frame frame = Measurements.frame(stream, plan.regionName(), heard, judgement);
    out.frames().add(frame);
    for (Finding finding : judgement.findings()) {
      Alert alert = Alerts.about(frame, finding);
      if (finding.rule() == Rule.OVERLOAD) {
        overloads.offer(stream, heard.startSample(), alert);
      } else {
        out.alerts().add(alert);
      }
    }
  }

  private void report(SpectrumWindow window, Results out) {
    long start = window.startSample();
    if (span.contains(start)) {
      out.spectra().add(Measurements.spectrum(stream, window));
      judge
          .overload(window)
          .ifPresent(found -> overloads.offer(stream, start, Alerts.about(stream, start, found)));
    }
  }
}
