package io.chirpwatch.radio.phy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Takes candidates through to their outcomes. What each step finds depends only on the raw samples
 * and on the frames already decoded.
 */
final class FrameReader {
  private static final double CLEARLY_STRONGER = 1.3;
  private static final int MAX_RETUNES = 2;

  // The end of a frame with no header is sought within the first of these, doubled up to the
  // second.
  private static final int FIRST_SOUGHT_SYMBOLS = 32;
  private static final int MOST_SOUGHT_SYMBOLS = 2048;

  private final Tuners tuners;
  private final Ledger ledger;
  private final Agenda agenda;
  private final List<Profile> profiles;

  /** What stopped the samples, once they have stopped. */
  private Rejection ending = Rejection.CUT_OFF;

  FrameReader(Tuners tuners, Ledger ledger, Agenda agenda, List<Profile> profiles) {
    this.tuners = tuners;
    this.ledger = ledger;
    this.agenda = agenda;
    this.profiles = profiles.stream().sorted(Profile.ORDER_OF_TRYING).toList();
  }

  void samplesEndIn(Rejection reason) {
    ending = reason;
  }

  void synchronize(Task.Synchronize task) {
    Candidate candidate = task.candidate();
    Baseband baseband = tuners.tune(candidate.modulation(), Synchronizer.patch(candidate));
    Synchronizer synchronizer = new Synchronizer(candidate, baseband);
    List<Sync> guesses = synchronizer.guesses().stream().filter(Sync::isInView).toList();
    if (!guesses.isEmpty() && !isKnown(guesses.get(0))) {
      agenda.add(new Task.ReadHeader(guesses, task.retunes()));
    }
    synchronizer
        .preambleRunningInto(tuners.samples().end())
        .ifPresent(
            powerDbfs -> {
              Sync vague =
                  new Sync(
                      candidate.modulation(),
                      candidate.earliest(),
                      candidate.anchor(),
                      0,
                      candidate.offsetHz());
              record(new Outcome.Abandoned(vague, task.patch(), powerDbfs, ending));
            });
  }

  void readHeader(Task.ReadHeader task) {
    List<OpenFrame> opened = new ArrayList<>();
    for (Sync sync : task.guesses()) {
      OpenFrame.at(tuners, sync, sync.headerPatch()).ifPresent(opened::add);
    }
    opened.sort(
        Comparator.comparingDouble((OpenFrame each) -> each.opening().strength()).reversed());
    if (opened.isEmpty() || isKnown(opened.get(0).sync())) {
      return;
    }
    Sync original = opened.get(0).sync().mirrored();
    if (isStronger(original, opened.get(0))
        && OpenFrame.at(tuners, original, original.headerPatch()).isPresent()) {
      // This is its mirror image, through the sensor's IQ imbalance.
      if (task.retunes() <= MAX_RETUNES && !isKnown(original)) {
        agenda.add(new Task.ReadHeader(List.of(original), MAX_RETUNES + 1));
      }
      return;
    }
    Optional<Sync> real = strongerAlias(opened.get(0));
    if (real.isPresent()) {
      if (task.retunes() < MAX_RETUNES) {
        agenda.add(new Task.Synchronize(real.get().asCandidate(), task.retunes() + 1));
      }
      return;
    }
    for (OpenFrame frame : opened) {
      Optional<Header> header = frame.decoder().readHeader();
      if (header.isPresent()) {
        List<FrameCode> codes = implicitCodes(frame);
        // Implicit data pass for a header now and then. Without a CRC of its own, it yields to one.
        long refutable =
            header.get().hasCrc()
                ? 0
                : codes.stream().filter(code -> code.header().hasCrc()).count();
        codes.add(
            (int) refutable, new FrameCode(task.modulation().sf(), header.get(), false, true));
        tryCodes(frame, codes);
        return;
      }
    }
    tryCodes(opened.get(0), implicitCodes(opened.get(0)));
  }

  void readBody(Task.ReadBody task) {
    Sync sync = task.sync();
    Optional<OpenFrame> opened =
        ledger.hasDecoded(sync) ? Optional.empty() : OpenFrame.at(tuners, sync, task.patch());
    if (opened.isEmpty()) {
      // It was found twice, or was a shadow of a frame that has been subtracted since.
      return;
    }
    OpenFrame frame = opened.get();
    FrameCode code = task.codes().get(0);
    Optional<FrameDecoder.Body> body = frame.decoder().readBody(code);
    if (body.isPresent()) {
      Outcome.Decoded decoded = frame.decoded(body.get());
      boolean echo = ledger.hasOriginalOf(decoded);
      record(decoded);
      if (!echo) {
        Searcher.under(decoded.reception(), sync.modulation().rateHz()).ifPresent(agenda::add);
      }
      return;
    }
    List<FrameCode> others = new ArrayList<>(task.codes().subList(1, task.codes().size()));
    Optional<FrameCode> likeliest =
        code.implicit() ? Optional.empty() : frame.decoder().likeliestCode(code);
    if (likeliest.isEmpty()) {
      tryCodes(frame, others);
      return;
    }
    long end = sync.sampleAfter(likeliest.get().airSymbols());
    record(frame.undecoded(likeliest.get(), end, reason(end, task.patch(), Rejection.BAD_CRC)));
    // It takes a CRC to overrule a header.
    others.removeIf(other -> !other.header().hasCrc());
    if (!others.isEmpty()) {
      tryCodes(frame, others);
    }
  }

  void findEnd(Task.FindEnd task) {
    Sync sync = task.sync();
    Optional<OpenFrame> opened =
        isKnown(sync) ? Optional.empty() : OpenFrame.at(tuners, sync, task.patch());
    if (opened.isEmpty()) {
      return;
    }
    int symbols = opened.get().countSymbols(task.symbols());
    if (symbols == task.symbols() && symbols < MOST_SOUGHT_SYMBOLS) {
      agenda.add(new Task.FindEnd(sync, 2 * symbols));
      return;
    }
    boolean profiled = !implicitCodes(opened.get()).isEmpty();
    long end = sync.sampleAfter(symbols);
    Rejection reason =
        profiled
            ? reason(sync.sampleAfter(symbols + 1), task.patch(), Rejection.BAD_CRC)
            : headerFailure(sync);
    record(opened.get().undecoded(null, end, reason));
  }

  private void tryCodes(OpenFrame frame, List<FrameCode> codes) {
    Sync sync = frame.sync();
    if (!codes.isEmpty()) {
      agenda.add(new Task.ReadBody(sync, codes, frame.footprint(codes.get(0))));
    } else if (frame.opening().certain()) {
      agenda.add(new Task.FindEnd(sync, FIRST_SOUGHT_SYMBOLS));
    } else {
      record(new Outcome.Abandoned(sync, frame.patch(), frame.powerDbfs(), headerFailure(sync)));
    }
  }

  private List<FrameCode> implicitCodes(OpenFrame frame) {
    List<FrameCode> codes = new ArrayList<>();
    profiles.forEach(profile -> codes.addAll(profile.codes(frame.sync(), frame.opening())));
    return codes;
  }

  private Rejection headerFailure(Sync sync) {
    Patch header = sync.headerPatch();
    return reason(header.to() - sync.modulation().samples(1), header, Rejection.BAD_HEADER);
  }

  /** Why a reading failed that needed the samples up to {@code end}. */
  private Rejection reason(long end, Patch read, Rejection otherwise) {
    return end > tuners.samples().end() ? ending : end > read.to() ? Rejection.CUT_OFF : otherwise;
  }

  private boolean isKnown(Sync sync) {
    return ledger.hasDecoded(sync) || agenda.isReading(sync);
  }

  /**
   * A frame that is half a bandwidth away still opens, and may even give a header, but more weakly.
   */
  private Optional<Sync> strongerAlias(OpenFrame frame) {
    for (int side = -1; side <= 1; side += 2) {
      Sync alias = frame.sync().alias(side);
      if (isStronger(alias, frame)) {
        return Optional.of(alias);
      }
    }
    return Optional.empty();
  }

  private boolean isStronger(Sync other, OpenFrame frame) {
    return Opening.isStrongerThan(
        tuners.reader(other, other.patch(0)), CLEARLY_STRONGER * frame.opening().amplitude());
  }

  private void record(Outcome outcome) {
    for (Sync retry : ledger.add(outcome)) {
      agenda.add(new Task.ReadHeader(List.of(retry), MAX_RETUNES));
    }
  }
}
